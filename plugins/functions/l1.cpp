// f(u) = Σ |u|
#include <halfspace/plugin.hpp>

#include "common/vectors.hpp"

namespace hs {
namespace {

struct L1 {
  static double resolvent(double step, double u) { return soft_threshold(u, step); }
  static double value(double u) { return std::abs(u); }
  static Term conjugate(double v) { return {0, at_most(std::abs(v), 1)}; }
};

const bool l1 = add_entrywise<L1>({
    .name = "l1",
    .group = "Norms",
    .summary = "‖u‖₁, the sum of magnitudes",
    .examples = R"({ type = "l1", weight = 0.5 }
{ type = "l1", weight = [1, 0, 2.5, 1] })",
});

}  // namespace
}  // namespace hs
