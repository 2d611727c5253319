#pragma once

#include <QPen>

#include <vector>

#include "app/figure/draw/frame.hpp"
#include "app/figure/model/thinning.hpp"

namespace halfspace::figure {

// A series as it is drawn: thinned, clipped, and in the frame's places.
struct Stroke {
  Ink ink{};
  std::vector<Polyline> lines{};
  Polyline band_low{};
  Polyline band_high{};
  Polyline stems{};  // their tips
  Polyline markers{};
  double marker_radius = 0;
  std::vector<Interval> zeros{};
  double width = 1;
  double opacity = 1;
  bool dashed = false;
  bool is_dense = false;  // it zigzags

  [[nodiscard]] QPen pen(const Theme& theme) const;
};

inline constexpr double band_opacity = 0.2;

// One for each of the panel's series.
[[nodiscard]] std::vector<Stroke> strokes_of(const Panel& panel, const Frame& frame,
                                             const Style& style);

}  // namespace halfspace::figure
