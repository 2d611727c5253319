// f(u) = Σ w_g ‖u_g‖₂
#include <halfspace/plugin.hpp>

#include "common/radial.hpp"

namespace hs {
namespace {

struct GroupL2 : Radial<Length>, Grouped {
  GroupL2(const Arguments& arguments, std::size_t size)
      : Radial({}, Groups(arguments, size), arguments.list("group_weights")) {}
};

const bool group_l2 = add_function<GroupL2>({
    .name = "group_l2",
    .group = "Norms",
    .summary = "Σ ‖u_g‖₂ over consecutive groups",
    .parameters = Groups::parameters({{"group_weights", "multiplies each group's term", HS_LIST,
                                       HS_NON_NEGATIVE | HS_OPTIONAL}}),
    .examples = R"({ type = "group_l2", group_size = 2 }
{ type = "group_l2", group_size = 3, weight = 0.4 }
{ type = "group_l2", group_sizes = [1, 3, 2], group_weights = [1, 0, 2] })",
});

}  // namespace
}  // namespace hs
