// f(u) = ½‖u‖²
#include <halfspace/plugin.hpp>

#include "common/vectors.hpp"

namespace hs {
namespace {

struct SquaredL2 {
  static constexpr hs_trait traits = HS_LINEAR;

  static double resolvent(double step, double u) { return u / (1 + step); }
  static double value(double u) { return square(u) / 2; }
  static double conjugate(double v) { return value(v); }
  static double derivative(double u) { return u; }
  static double lipschitz() { return 1; }
};

const bool squared_l2 = add_entrywise<SquaredL2>({
    .name = "squared_l2",
    .group = "Norms",
    .summary = "½‖u‖²",
    .examples = R"("squared_l2"
{ type = "squared_l2", weight = [3, 0, 0.5] })",
});

}  // namespace
}  // namespace hs
