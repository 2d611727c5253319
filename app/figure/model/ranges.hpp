#pragma once

#include <optional>

#include "app/figure/model/panel.hpp"

namespace halfspace::figure {

// Ranges that take the place of a panel's own.
struct Zoom {
  std::optional<Interval> x{};
  std::optional<Interval> y{};
};

// The ranges that a panel is drawn with. Each is finite, has a length, and suits its axis.
struct Ranges {
  Interval x;
  Interval y;
  Interval key;
  bool has_zeros = false;  // on a logarithmic y-axis
  bool is_empty = true;
};

// A y-axis with no range fits what lies within the x-range.
[[nodiscard]] Ranges ranges_of(const Panel& panel, const Zoom& zoom = {});

}  // namespace halfspace::figure
