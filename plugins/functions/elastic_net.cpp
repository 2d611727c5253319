// f(u) = Σ l1·|u| + l2·u²/2
#include <halfspace/plugin.hpp>

#include "common/vectors.hpp"

namespace hs {
namespace {

struct ElasticNet {
  static double resolvent(double step, double u, double sparse, double ridge) {
    return soft_threshold(u, step * sparse) / (1 + (step * ridge));
  }
  static double value(double u, double sparse, double ridge) {
    return (sparse * std::abs(u)) + (ridge * square(u) / 2);
  }
  static Term conjugate(double v, double sparse, double ridge) {
    return ridge > 0 ? Term(square(soft_threshold(v, sparse)) / (2 * ridge))
                     : Term(0, at_most(std::abs(v), sparse));
  }
};

const bool elastic_net = add_entrywise<ElasticNet>({
    .name = "elastic_net",
    .group = "Norms",
    .summary = "l1·‖u‖₁ + l2·½‖u‖²",
    .parameters = {{"l1", "multiplies ‖u‖₁", HS_ENTRIES, HS_NON_NEGATIVE, "1"},
                   {"l2", "multiplies ½‖u‖²", HS_ENTRIES, HS_NON_NEGATIVE, "1"}},
    .examples = R"({ type = "elastic_net", l1 = 0.5, l2 = 2 }
{ type = "elastic_net", l1 = [1, 0, 2], l2 = [0, 1, 3] })",
});

}  // namespace
}  // namespace hs
