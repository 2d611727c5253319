// f(u) = ‖u‖₂
#include <halfspace/plugin.hpp>

#include "common/radial.hpp"

namespace hs {
namespace {

struct L2 : Radial<Length> {
  L2(const Arguments& /*arguments*/, std::size_t size) : Radial({}, Groups(size)) {}
};

const bool l2 = add_function<L2>({
    .name = "l2",
    .group = "Norms",
    .summary = "‖u‖₂, the Euclidean length",
    .examples = R"({ type = "l2", weight = 0.7 }
{ type = "l2", weight = 0 })",
});

}  // namespace
}  // namespace hs
