// lower ≤ u ≤ upper
#include <halfspace/plugin.hpp>

#include "common/interval.hpp"

namespace hs {
namespace {

const bool box = add_entrywise<Interval>({
    .name = "box",
    .group = "Sets",
    .summary = "lower ≤ u ≤ upper; either bound may be absent or infinite",
    .parameters = {Interval::lower_parameter, Interval::upper_parameter},
    .examples = R"({ type = "box", lower = 0, upper = 1 }
{ type = "box", lower = 0 }
{ type = "box", lower = [-1, -inf, 2, -inf], upper = [1, 0, 2, inf] })",
});

}  // namespace
}  // namespace hs
