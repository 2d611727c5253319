// f(u) = Σ max(0, 1 − yu)²
#include <halfspace/plugin.hpp>

#include "common/vectors.hpp"
#include "functions/labels.hpp"

namespace hs {
namespace {

struct SquaredHinge : Labelled {
  static double resolvent(double step, double u, double y) {
    return y * u >= 1 ? u : (u + (2 * step * y)) / (1 + (2 * step));
  }
  static double value(double u, double y) { return square(positive_part(1 - (y * u))); }
  static Term conjugate(double v, double y) {
    return {(y * v) + (square(v) / 4), at_most(y * v, 0)};
  }
  static double derivative(double u, double y) { return -2 * y * positive_part(1 - (y * u)); }
  static double lipschitz(double /*y*/) { return 2; }
};

const bool squared_hinge = add_entrywise<SquaredHinge>({
    .name = "squared_hinge",
    .group = "Losses",
    .summary = "Σ max(0, 1 − yu)²",
    .parameters = {labels_parameter},
    .examples = R"({ type = "squared_hinge", labels = [1, -1, -1, 1] })",
});

}  // namespace
}  // namespace hs
