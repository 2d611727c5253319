#pragma once

#include <halfspace/plugin.hpp>

#include <cstdint>

namespace hs {

// Fixed, evenly spread points at which to try out a property of an argument.
class Probe {
 public:
  // In (0, 1), by Knuth's linear congruence.
  double next() {
    state_ = (state_ * 6364136223846793005U) + 1442695040888963407U;
    return (static_cast<double>(state_ >> 12U) + 0.5) * 0x1p-52;
  }

  // Entries in (−scale, scale).
  Vector vector(std::size_t size, double scale = 1) {
    Vector u(size);
    for (double& entry : u) {
      entry = scale * ((2 * next()) - 1);
    }
    return u;
  }

 private:
  std::uint64_t state_ = 1;
};

}  // namespace hs
