// lower ≤ u ≤ upper, and its special cases
#include <halfspace/plugin.hpp>

#include "common/interval.hpp"

namespace hs {
namespace {

// The interval that `Bounds` makes of the parameters.
template <class Bounds, class... Parameters>
struct BoxOf {
  static constexpr hs_trait traits = HS_INDICATOR;

  static double resolvent(double /*step*/, double u, Parameters... p) {
    return clip(u, Bounds::lower(p...), Bounds::upper(p...));
  }
  static Term value(double u, Parameters... p) {
    return Interval::value(u, Bounds::lower(p...), Bounds::upper(p...));
  }
  static Term conjugate(double v, Parameters... p) {
    return Interval::conjugate(v, Bounds::lower(p...), Bounds::upper(p...));
  }
};

struct Point {
  static double lower(double at) { return at; }
  static double upper(double at) { return at; }
};

struct Nonnegative {
  static double lower() { return 0; }
  static double upper() { return infinity; }
};

struct LinfBall {
  static double lower(double radius) { return -radius; }
  static double upper(double radius) { return radius; }
};

const bool box = add_entrywise<Interval>({
    .name = "box",
    .group = "Sets",
    .summary = "lower ≤ u ≤ upper; either bound may be absent or infinite",
    .parameters = {Interval::lower_parameter, Interval::upper_parameter},
    .examples = R"({ type = "box", lower = 0, upper = 1 }
{ type = "box", lower = 0 }
{ type = "box", lower = [-1, -inf, 2, -inf], upper = [1, 0, 2, inf] })",
});

const bool single_point = add_entrywise<BoxOf<Point, double>>({
    .name = "point",
    .group = "Sets",
    .summary = "u = at",
    .parameters = {{"at", "the one point of the set", HS_ENTRIES, 0, "0"}},
    .examples = R"({ type = "point", at = [1, 0, -2] })",
});

const bool nonnegative = add_entrywise<BoxOf<Nonnegative>>(
    {.name = "nonnegative", .group = "Cones", .summary = "u ≥ 0", .examples = R"("nonnegative")"});

const bool linf_ball = add_entrywise<BoxOf<LinfBall, double>>({
    .name = "linf_ball",
    .group = "Sets",
    .summary = "‖u‖∞ ≤ radius",
    .parameters = {{"radius", "its radius", HS_ENTRIES, HS_NON_NEGATIVE, "1"}},
    .examples = R"({ type = "linf_ball", radius = 0.5 })",
});

}  // namespace
}  // namespace hs
