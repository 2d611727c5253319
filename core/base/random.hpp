#pragma once

#include <cmath>
#include <cstdint>
#include <numbers>

namespace halfspace {

// SplitMix64. The standard distributions differ between libraries, and a seed must mean the same
// run everywhere. Naming a stream, such as an iteration and a block, makes draws independent of
// what was drawn before, so there is no generator state to save.
class Random {
 public:
  explicit Random(std::uint64_t seed, std::uint64_t stream = 0, std::uint64_t substream = 0)
      : state_(mix(mix(mix(seed + increment) + stream) + substream)) {}

  std::uint64_t bits() { return mix(state_ += increment); }
  // In [0, 1).
  double uniform() { return static_cast<double>(bits() >> 11U) * 0x1p-53; }
  // In [0, count).
  std::uint64_t below(std::uint64_t count) { return bits() % count; }
  // Standard normal, by Box and Muller.
  double normal() {
    const double radius = std::sqrt(-2 * std::log(1 - uniform()));
    return radius * std::cos(2 * std::numbers::pi * uniform());
  }

 private:
  static constexpr std::uint64_t increment = 0x9E3779B97F4A7C15;

  static std::uint64_t mix(std::uint64_t z) {
    z = (z ^ (z >> 30U)) * 0xBF58476D1CE4E5B9;
    z = (z ^ (z >> 27U)) * 0x94D049BB133111EB;
    return z ^ (z >> 31U);
  }

  std::uint64_t state_;
};

}  // namespace halfspace
