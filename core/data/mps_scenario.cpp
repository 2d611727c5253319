#include "core/base/error.hpp"
#include "core/data/data.hpp"

namespace halfspace {

std::string mps_scenario(const std::filesystem::path& path) {
  throw InputError({.file = path.string()}, "this build cannot read MPS files");
}

}  // namespace halfspace
