// Exponentials and logarithms without calls or branches, so that loops over them vectorise.
#pragma once

#include <halfspace/plugin.hpp>

#include <array>
#include <bit>
#include <cstdint>
#include <numbers>

namespace hs {

// e^x for x ≤ 0, from a Taylor polynomial of odd degree: 7 gives 8 digits, and 13 all of them.
template <std::size_t Degree>
inline double exp_of_negative(double x) {
  static constexpr auto coefficients = [] {
    std::array<double, Degree + 1> terms{1};
    for (std::size_t k = 1; k <= Degree; ++k) {
      terms[k] = terms[k - 1] / static_cast<double>(k);
    }
    return terms;
  }();
  // ln 2 in two parts, the first short enough that its multiples are exact.
  constexpr double ln2_head = 0x162e42 / 0x1p21;
  constexpr double ln2_tail = 0x1.fdf473de6af28p-22;
  // Adding this rounds to a whole number k, and leaves the exponent of 2^k in the low bits.
  constexpr double rounder = 0x1.8p52 + 1023;

  const double shifted = (x * std::numbers::log2e) + rounder;
  const double k = shifted - rounder;
  const double r = (x - (k * ln2_head)) - (k * ln2_tail);
  double series = coefficients[Degree - 1] + (coefficients[Degree] * r);
  for (std::size_t term = Degree - 1; term > 0; term -= 2) {
    series = (series * (r * r)) + (coefficients[term - 2] + (coefficients[term - 1] * r));
  }
  const double result =
      series * std::bit_cast<double>(std::bit_cast<std::uint64_t>(shifted) << 52U);
  return x < -700 ? 0 : result;
}

// log x within 0.03: read as an integer, a positive double is nearly linear in its logarithm.
inline double rough_log(double x) {
  const std::uint64_t bits = std::bit_cast<std::uint64_t>(x) >> 12U;
  const double whole = std::bit_cast<double>(bits | std::bit_cast<std::uint64_t>(0x1p52)) - 0x1p52;
  return ((whole * 0x1p-40) - 1022.957) * std::numbers::ln2;
}

}  // namespace hs
