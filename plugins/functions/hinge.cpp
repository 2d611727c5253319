// f(u) = Σ max(0, 1 − yu)
#include <halfspace/plugin.hpp>

#include "common/vectors.hpp"
#include "functions/labels.hpp"

namespace hs {
namespace {

struct Hinge : Labelled {
  static double resolvent(double step, double u, double y) {
    return y * clip(1, y * u, (y * u) + step);
  }
  static double value(double u, double y) { return positive_part(1 - (y * u)); }
  static Term conjugate(double v, double y) {
    return {y * v, at_most(y * v, 0) && at_most(-y * v, 1)};
  }
};

const bool hinge = add_entrywise<Hinge>({
    .name = "hinge",
    .group = "Losses",
    .summary = "Σ max(0, 1 − yu)",
    .parameters = {labels_parameter},
    .examples = R"({ type = "hinge", labels = [1, -1, -1, 1] }
{ type = "hinge", labels = [2, 4, 4], weight = 0.3 })",
});

}  // namespace
}  // namespace hs
