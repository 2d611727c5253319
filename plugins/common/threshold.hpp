// Projections that cut every entry at one level: the simplex, the ℓ₁ ball and their relatives.
#pragma once

#include <algorithm>
#include <cmath>

#include "common/vectors.hpp"

namespace hs {

// The level t at which Σ max(0, u − t) = total + slope·t. Reorders `u`. This is Michelot's method:
// each round drops the entries below the level that the rest would give.
inline double cut_level(Out u, double total, double slope = 0) {
  while (true) {
    const double level = (sum(u) - total) / (static_cast<double>(u.size()) + slope);
    const auto kept = static_cast<std::size_t>(
        std::remove_if(u.begin(), u.end(), [&](double entry) { return entry < level; }) -
        u.begin());
    if (kept == u.size() || kept == 0) {
      return level;
    }
    u = u.first(kept);
  }
}

// Onto {x ≥ 0, Σx = total}, of the entries after `change`. They are measured from the largest, so
// that huge ones do not swamp the total.
template <class Change>
void project_onto_simplex(In in, double total, Out out, Change change) {
  std::transform(in.begin(), in.end(), out.begin(), change);
  const double top = largest(out);
  for (double& entry : out) {
    entry -= top;
  }
  const double level = cut_level(out, total);
  for (std::size_t j = 0; j < in.size(); ++j) {
    out[j] = positive_part((change(in[j]) - top) - level);
  }
}

inline void project_onto_simplex(In in, double total, Out out) {
  project_onto_simplex(in, total, out, [](double u) { return u; });
}

inline void project_onto_l1_ball(In in, double radius, Out out) {
  if (sum_of_magnitudes(in) <= radius) {
    copy(in, out);
    return;
  }
  project_onto_simplex(in, radius, out, [](double u) { return std::abs(u); });
  for (std::size_t j = 0; j < in.size(); ++j) {
    out[j] = std::copysign(out[j], in[j]);
  }
}

// The resolvent of ‖·‖∞, by Moreau's identity.
inline void clip_largest(In in, double step, Out out) {
  project_onto_l1_ball(in, step, out);
  combine(in, -1, out, out);
}

}  // namespace hs
