// f(u) = Σ ½u² where |u| ≤ δ, else δ(|u| − δ/2)
#include <halfspace/plugin.hpp>

#include "common/vectors.hpp"

namespace hs {
namespace {

struct Huber {
  static double resolvent(double step, double u, double delta) {
    return std::abs(u) <= delta * (1 + step) ? u / (1 + step) : u - std::copysign(step * delta, u);
  }
  static double value(double u, double delta) {
    const double slope = derivative(u, delta);
    return slope * (u - (slope / 2));
  }
  static Term conjugate(double v, double delta) {
    return {square(v) / 2, at_most(std::abs(v), delta)};
  }
  static double derivative(double u, double delta) { return clip(u, -delta, delta); }
  static double lipschitz(double /*delta*/) { return 1; }
};

const bool huber = add_entrywise<Huber>({
    .name = "huber",
    .group = "Losses",
    .summary = "Σ ½u² where |u| ≤ δ, else δ(|u| − δ/2)",
    .parameters = {{"delta", "δ, where the square turns into a line", HS_ENTRIES, HS_POSITIVE,
                    "1"}},
    .examples = R"({ type = "huber", delta = 1 }
{ type = "huber", delta = [0.1, 2, 5], weight = 3 })",
});

}  // namespace
}  // namespace hs
