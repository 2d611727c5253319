// ‖u‖₂ ≤ radius, for the whole of u or for each group
#include <halfspace/plugin.hpp>

#include "common/radial.hpp"
#include "common/radius.hpp"

namespace hs {
namespace {

struct Balls : Radial<WithinRadius> {
  Balls(const Arguments& arguments, Groups groups) : Radial({arguments.number("radius")}, groups) {}

  void declare(hs_operator& raw) const {
    Radial::declare(raw);
    raw.traits |= HS_INDICATOR;
  }
};

struct Ball : Balls {
  Ball(const Arguments& arguments, std::size_t size) : Balls(arguments, Groups(size)) {}
};

struct GroupBall : Balls, Grouped {
  GroupBall(const Arguments& arguments, std::size_t size)
      : Balls(arguments, Groups(arguments, size)) {}
};

const bool ball = add_operator<Ball>({
    .name = "ball",
    .group = "Sets",
    .summary = "‖u‖₂ ≤ radius",
    .parameters = {radius_parameter},
    .examples = R"({ type = "ball", radius = 2 }
{ type = "ball", radius = 0 })",
});

const bool group_ball = add_operator<GroupBall>({
    .name = "group_ball",
    .group = "Sets",
    .summary = "‖u_g‖₂ ≤ radius for each consecutive group",
    .parameters = Groups::parameters({radius_parameter}),
    .examples = R"({ type = "group_ball", group_size = 2, radius = 0.5 }
{ type = "group_ball", group_sizes = [3, 1, 2] })",
});

}  // namespace
}  // namespace hs
