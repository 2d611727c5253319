#pragma once

#include <halfspace/plugin.hpp>

#include "common/vectors.hpp"

namespace hs {

// lower ≤ u ≤ upper, for one number.
struct Interval {
  static constexpr hs_trait traits = HS_INDICATOR;
  static constexpr Parameter lower_parameter{"lower", "the lower bound", HS_ENTRIES,
                                             HS_MAY_BE_INFINITE, "-inf"};
  static constexpr Parameter upper_parameter{"upper", "the upper bound", HS_ENTRIES,
                                             HS_MAY_BE_INFINITE, "inf"};

  static void check(double lower, double upper) {
    require(lower <= upper, "lower exceeds upper, so the set is empty");
    require(lower < infinity && upper > -infinity, "lower cannot be inf, nor upper -inf");
  }
  static double resolvent(double /*step*/, double u, double lower, double upper) {
    return clip(u, lower, upper);
  }
  static Term value(double u, double lower, double upper) {
    return {0, at_most(u, upper) && at_most(-u, -lower)};
  }
  static Term conjugate(double v, double lower, double upper) {
    const double bound = v > 0 ? upper : lower;
    if (std::isfinite(bound)) {
      return v * bound;
    }
    return {0, at_most(std::abs(v), 0)};
  }
};

}  // namespace hs
