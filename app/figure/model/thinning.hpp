#pragma once

#include <span>
#include <vector>

#include "app/figure/model/panel.hpp"
#include "app/figure/model/scale.hpp"

// From any number of points to the few points that a drawing can show.
namespace halfspace::figure {

struct Point {
  double x = 0;
  double y = 0;

  bool operator==(const Point&) const = default;
};

using Polyline = std::vector<Point>;

// Those within `range`, and the nearest on either side.
[[nodiscard]] std::span<const DataPoint> points_within(std::span<const DataPoint> points,
                                                       Interval range);
// Null if there are none.
[[nodiscard]] const DataPoint* nearest_point(std::span<const DataPoint> points, double x);

// In a drawing's places.
struct Thinned {
  Polyline line;                         // the ends, and each column's lowest and highest point
  std::vector<Interval> zeros;           // stretches of columns with a zero that `y` cannot show
  std::vector<std::size_t> resumptions;  // the points of `line` that follow many zeros in a row
};

[[nodiscard]] Thinned thinned(std::span<const DataPoint> points, const Scale& x, const Scale& y,
                              double column_width);

// Without the points that lie within `tolerance`, vertically, of the line that remains.
[[nodiscard]] Polyline simplified(const Polyline& line, double tolerance);
// The pieces of a line that lie within a rectangle.
[[nodiscard]] std::vector<Polyline> clipped(const Polyline& line, Interval x, Interval y);
[[nodiscard]] double length_of(const Polyline& line);

}  // namespace halfspace::figure
