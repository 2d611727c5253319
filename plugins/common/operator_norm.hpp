#pragma once

#include <halfspace/plugin.hpp>

#include "common/probe.hpp"
#include "common/vectors.hpp"

namespace hs {

// ‖M‖², given normal(in, out) for out = MᵀM in, and a bound that is certain but may be loose. The
// power method approaches from below, so its estimate gets a margin.
template <class Normal>
double squared_norm(std::size_t columns, double bound, Normal normal) {
  constexpr double margin = 1.1;
  Vector u = Probe().vector(columns);
  Vector image(columns);
  double estimate = norm(u);
  for (int round = 0; round < 40 && estimate > 0; ++round) {
    multiply(1 / estimate, u, u);
    normal(In(u), Out(image));
    u.swap(image);
    estimate = norm(u);
    if (margin * estimate >= bound) {
      return bound;
    }
  }
  return margin * estimate;
}

}  // namespace hs
