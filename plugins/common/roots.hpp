#pragma once

#include <bit>
#include <cmath>
#include <cstdint>

namespace hs {

// The double with as many doubles between it and `low` as between it and `high`.
inline double median_double(double low, double high) {
  if (low < 0 && high > 0) {
    return 0;
  }
  const auto a = std::bit_cast<std::uint64_t>(std::abs(low));
  const auto b = std::bit_cast<std::uint64_t>(std::abs(high));
  return std::copysign(std::bit_cast<double>((a + b) / 2), low + high);
}

// Where the increasing f changes sign in [low, high], to the last bit; the nearer end if it does
// not. Secant steps, with bisection whenever they stall, so f may have kinks, jumps and infinities.
template <class Function>
[[gnu::noinline]] double find_root(Function f, double low, double high) {
  double f_low = f(low);
  double f_high = f_low < 0 ? f(high) : 0;
  const bool crosses = f_low < 0 && f_high > 0;
  if (!crosses) {
    return f_low < 0 ? high : low;
  }
  double previous = low;
  double f_previous = f_low;
  double x = high;
  double f_x = f_high;
  bool stalled = false;
  for (int round = 0; std::nextafter(low, high) < high; ++round) {
    const double middle = round < 20 ? (low / 2) + (high / 2) : median_double(low, high);
    double next = x - ((x - previous) * (f_x / (f_x - f_previous)));
    if (next == x) {
      next = std::nextafter(x, middle);
    }
    if (stalled || round > 60 || std::isnan(next) || next <= low || next >= high) {
      next = middle;
    }
    const double f_next = f(next);
    if (f_next == 0) {
      return next;
    }
    stalled = next != middle && 2 * std::abs(f_next) > std::abs(f_previous);
    (f_next < 0 ? low : high) = next;
    (f_next < 0 ? f_low : f_high) = f_next;
    previous = x;
    f_previous = f_x;
    x = next;
    f_x = f_next;
  }
  return -f_low < f_high ? low : high;
}

}  // namespace hs
