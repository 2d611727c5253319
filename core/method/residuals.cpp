#include "core/method/residuals.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/linear/multiversion.hpp"
#include "core/linear/vectors.hpp"
#include "core/method/method.hpp"

namespace halfspace {
namespace {

template <bool Weighted>
NormalSums normal_pass(Range entries, double sign, const double* gains, State& state) {
  const double* z = state.iterate.data() + entries.first;
  const double* p = state.point.data() + entries.first;
  const double* q = state.image.data() + entries.first;
  const double* l = state.product.data() + entries.first;
  double* s = state.normal.data() + entries.first;
  double normal = 0;
  double image = 0;
  double product = 0;
  double gap = 0;
  double weighted = 0;
#pragma omp simd reduction(+ : normal, image, product, gap, weighted)
  for (std::size_t j = 0; j < entries.count; ++j) {
    const double entry = q[j] + (sign * l[j]);
    normal += entry * entry;
    image += q[j] * q[j];
    product += l[j] * l[j];
    gap += (z[j] - p[j]) * entry;
    if constexpr (Weighted) {
      weighted += gains[j] * entry * entry;
    }
    s[j] = entry;
  }
  return {normal, image, product, gap, Weighted ? weighted : normal};
}

// The block's own numbers are tried before its products, which any neighbour can spoil.
[[noreturn]] void blame_block(const Problem& problem, const State& state) {
  for (const Vector* numbers : {&state.point, &state.image, &state.product}) {
    for (const Block& block : problem.blocks) {
      const ConstSpan own = block.entries.of(*numbers);
      if (std::ranges::any_of(own, [](double number) { return std::isnan(number); })) {
        throw RunError(fmt::format("block \"{}\": its operator or map gave NaN", block.name));
      }
      if (!std::isfinite(squared_norm(own))) {
        throw RunError(fmt::format("block \"{}\": its numbers overflowed", block.name));
      }
    }
  }
  throw RunError("the iterate overflowed");
}

}  // namespace

HALFSPACE_MULTIVERSION NormalSums form_normal(const Problem& problem, Side side, ConstSpan gains,
                                              State& state) {
  const Range entries = side == Side::primal ? problem.primal() : problem.dual();
  const double sign = side == Side::primal ? 1 : -1;
  return gains.empty() ? normal_pass<false>(entries, sign, nullptr, state)
                       : normal_pass<true>(entries, sign, gains.data(), state);
}

Residuals residuals_from(const NormalSums& primal, const NormalSums& dual, const Problem& problem,
                         const State& state) {
  if (!std::isfinite(primal.normal + primal.image + primal.product + primal.gap + dual.normal +
                     dual.image + dual.product + dual.gap)) {
    blame_block(problem, state);
  }
  // The primal residual lives in the dual space, and the other way round.
  return {.primal = std::sqrt(dual.normal),
          .dual = std::sqrt(primal.normal),
          .primal_scale = std::sqrt(std::max(dual.image, dual.product)),
          .dual_scale = std::sqrt(std::max(primal.image, primal.product))};
}

Residuals measure_residuals(const Problem& problem, State& state) {
  const NormalSums primal = form_normal(problem, Side::primal, {}, state);
  return residuals_from(primal, form_normal(problem, Side::dual, {}, state), problem, state);
}

}  // namespace halfspace
