#include "core/base/folders.hpp"

#include <cstdlib>
#include <string>

#ifdef __APPLE__
#include <mach-o/dyld.h>
#endif

namespace halfspace {
namespace {

std::string environment(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

}  // namespace

std::filesystem::path program_file() {
  std::string link = "/proc/self/exe";
#ifdef __APPLE__
  std::uint32_t length = PATH_MAX;
  link.resize(length);
  _NSGetExecutablePath(link.data(), &length);
#endif
  std::error_code ignored;
  return std::filesystem::canonical(link.data(), ignored);
}

std::filesystem::path install_prefix() { return program_file().parent_path().parent_path(); }

std::filesystem::path plugin_folder(const std::filesystem::path& prefix) {
  return prefix / "lib/halfspace/plugins";
}

std::filesystem::path scenario_folder() { return install_prefix() / "share/halfspace/scenarios"; }

std::filesystem::path user_data_folder() {
  const std::string chosen = environment("XDG_DATA_HOME");
  return std::filesystem::path(chosen.empty() ? environment("HOME") + "/.local/share" : chosen) /
         "halfspace";
}

}  // namespace halfspace
