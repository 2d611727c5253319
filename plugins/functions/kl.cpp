// f(u) = Σ u − d + d·log(d/u), u ≥ 0
#include <halfspace/plugin.hpp>

#include "common/vectors.hpp"

namespace hs {
namespace {

struct KullbackLeibler {
  static double resolvent(double step, double u, double d) {
    return positive_root(u - step, step * d);
  }
  static Term value(double u, double d) {
    if (d == 0) {
      return {u, at_most(-u, 0)};
    }
    return u > 0 ? u - d + (d * std::log(d / u)) : infinity;
  }
  static Term conjugate(double v, double d) {
    if (d == 0) {
      return {0, at_most(v, 1)};
    }
    return v < 1 ? -d * std::log1p(-v) : infinity;
  }
};

const bool kl = add_entrywise<KullbackLeibler>({
    .name = "kl",
    .group = "Losses",
    .summary = "Σ u − d + d·log(d/u), u ≥ 0: the Poisson likelihood",
    .parameters = {{"counts", "d", HS_ENTRIES, HS_NON_NEGATIVE}},
    .examples = R"({ type = "kl", counts = [3, 0, 1, 12] })",
});

}  // namespace
}  // namespace hs
