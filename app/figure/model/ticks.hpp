#pragma once

#include <string>
#include <vector>

#include "app/figure/model/panel.hpp"

namespace halfspace::figure {

struct Tick {
  double value = 0;
  Label label{};  // empty for a minor tick
};

// Round values within `range`, of which at most about `most` have labels.
[[nodiscard]] std::vector<Tick> ticks_of(const PlotAxis& axis, Interval range, double most);

// A value for reading: four digits, whole numbers in full, and 3.2×10⁻⁷ for the very small or
// large.
[[nodiscard]] Label number_label(double value);

}  // namespace halfspace::figure
