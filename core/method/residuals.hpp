#pragma once

#include "core/method/state.hpp"
#include "core/problem/problem.hpp"

namespace halfspace {

// Sums over one side of a state, all taken in the pass that forms that side of s.
struct NormalSums {
  double normal = 0;    // ‖s‖²
  double image = 0;     // ‖a*‖² or ‖b‖²
  double product = 0;   // ‖L*b*‖² or ‖La‖²
  double gap = 0;       // ⟨z − (a, b*), s⟩
  double weighted = 0;  // Σ gains[j]·s[j]², with no gains counting as ones
};

[[nodiscard]] NormalSums form_normal(const Problem& problem, Side side, ConstSpan gains,
                                     State& state);
// RunError, naming the block, if a number is not finite.
[[nodiscard]] Residuals residuals_from(const NormalSums& primal, const NormalSums& dual,
                                       const Problem& problem, const State& state);

}  // namespace halfspace
