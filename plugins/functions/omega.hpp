#pragma once

#include <halfspace/plugin.hpp>

#include <cmath>

namespace hs {

// Wright's ω: the w > 0 with w + log w = z. The left side is concave, so Newton's method rises to
// it.
inline double wright_omega(double z) {
  if (z < -40 || z > 1e18) {
    return z < 0 ? std::exp(z) : z;
  }
  double w = z > 1 ? z - std::log(z) : 1 / (1 + std::exp(-z));
  for (double change = 1; change > 1e-8;) {
    const double ratio = (1 + z - std::log(w)) / (1 + w);
    w *= ratio;
    change = std::abs(ratio - 1);
  }
  return w;
}

}  // namespace hs
