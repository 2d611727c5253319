#include "app/figure/draw/stroke.hpp"

#include <algorithm>
#include <cmath>

#include "app/figure/draw/canvas.hpp"

namespace halfspace::figure {
namespace {

bool is_in(const QRectF& area, Point point) {
  return area.adjusted(-0.01, -0.01, 0.01, 0.01).contains(point.x, point.y);
}

// On the screen the pieces are joined just outside the area, where the painter clips them.
std::vector<Polyline> visible_lines(const Polyline& line, const Frame& frame, const Style& style) {
  const double beyond = style.on_paper ? 0 : style.em;
  const QRectF area = frame.area.adjusted(-beyond, -beyond, beyond, beyond);
  std::vector<Polyline> pieces =
      clipped(line, {area.left(), area.right()}, {area.top(), area.bottom()});
  if (style.on_paper || pieces.size() < 2) {
    return pieces;
  }
  Polyline joined;
  for (const Polyline& piece : pieces) {
    joined.insert(joined.end(), piece.begin(), piece.end());
  }
  return {joined};
}

// A few points along the line, staggered so that those of different runs do not pile up.
Polyline spaced_markers(const Polyline& line, const Ink& ink, const Frame& frame, double em) {
  const double pitch = std::clamp(line.back().x - line.front().x, 1.5 * em, 18 * em) / 3;
  const double stagger = std::fmod(0.3 + (0.382 * static_cast<double>(ink.slot)), 1.0);
  Polyline markers;
  double x = std::max(line.front().x, frame.area.left()) + (stagger * pitch);
  for (std::size_t k = 1; k < line.size(); ++k) {
    for (; x < std::min(line[k].x, frame.area.right()); x += pitch) {
      const double share = (x - line[k - 1].x) / (line[k].x - line[k - 1].x);
      markers.push_back({.x = x, .y = std::lerp(line[k - 1].y, line[k].y, share)});
    }
  }
  return markers;
}

void add_band(Stroke& stroke, const Series& series, const Frame& frame) {
  const auto height = [&](double value) { return frame.y.place(frame.ranges.y.clamp(value)); };
  for (const BandSlice& slice : series.band) {
    if (frame.ranges.x.contains(slice.x) && !std::isnan(slice.low) && !std::isnan(slice.high)) {
      const double x = frame.x.place(slice.x);
      stroke.band_low.push_back({.x = x, .y = height(slice.low)});
      stroke.band_high.push_back({.x = x, .y = height(slice.high)});
    }
  }
}

// The stems of several runs stand side by side.
void add_stems(Stroke& stroke, const Polyline& tips, double order, double runs, const Frame& frame,
               const Style& style) {
  const double pitch = frame.x.length() / frame.ranges.x.length();
  const double step = std::min(0.7 * pitch / runs, 0.45 * style.em);
  const double base = frame.y.place(frame.ranges.y.clamp(0));
  for (Point tip : tips) {
    tip.x += (order - ((runs - 1) / 2)) * step;
    const bool is_zero = std::abs(tip.y - base) < 0.05 * style.em;
    if (pitch > 0.5 * style.em ||
        (!is_zero && tips.size() < 2000 / runs && pitch > 0.03 * style.em)) {
      stroke.markers.push_back(tip);
    }
    tip.y = std::clamp(tip.y, frame.area.top(), frame.area.bottom());
    if (is_in(frame.area, tip) && !is_zero) {
      stroke.stems.push_back(tip);
    }
  }
  stroke.marker_radius *= std::clamp(step / (0.4 * style.em), 0.6, 1.0);
}

void add_line(Stroke& stroke, const Polyline& points, const Frame& frame, const Style& style) {
  const Polyline line = simplified(points, 0.012 * style.em);
  stroke.lines = visible_lines(line, frame, style);
  double length = 0;
  for (const Polyline& piece : stroke.lines) {
    length += length_of(piece);
  }
  // A line that zigzags would blot out the others at full width, and is slow to draw.
  const double reach = std::min(line.back().x - line.front().x, frame.area.width());
  if (length > (4 * reach) + frame.area.height()) {
    stroke.width = style.on_paper ? 0.5 * stroke.width : style.pixel;
    stroke.opacity = style.on_paper || style.pixel == 1 ? 0.8 : 1;
    stroke.dashed = false;
  }
}

Stroke stroke_of(const Panel& panel, std::size_t index, const Frame& frame, const Style& style) {
  const Series& series = panel.series[index];
  Thinned thin = thinned(series.points, frame.x, frame.y, style.column_width);
  Stroke stroke{.ink = series.ink,
                .marker_radius = style.marker_radius(),
                .zeros = std::move(thin.zeros),
                .width = style.line_width(),
                .dashed = style.dashes};
  add_band(stroke, series, frame);
  if (thin.line.empty()) {
    return stroke;
  }
  if (series.form == Series::Form::stems) {
    add_stems(stroke, thin.line, static_cast<double>(index),
              static_cast<double>(panel.series.size()), frame, style);
  } else {
    add_line(stroke, thin.line, frame, style);
    if (series.form == Series::Form::line_with_points || thin.line.size() == 1) {
      stroke.markers = thin.line;
    } else if (style.dashes && !series.name.empty()) {
      stroke.markers = spaced_markers(thin.line, series.ink, frame, style.em);
    }
  }
  std::erase_if(stroke.markers, [&](Point marker) { return !is_in(frame.area, marker); });
  return stroke;
}

}  // namespace

QPen Stroke::pen(const Theme& theme) const {
  QPen pen(translucent(theme.colour(ink), opacity), width, Qt::SolidLine, Qt::FlatCap,
           Qt::RoundJoin);
  if (const auto dashes = dashes_of(ink); dashed && !dashes.empty()) {
    pen.setDashPattern({dashes.begin(), dashes.end()});
  }
  return pen;
}

std::vector<Stroke> strokes_of(const Panel& panel, const Frame& frame, const Style& style) {
  std::vector<Stroke> strokes;
  strokes.reserve(panel.series.size());
  for (std::size_t index = 0; index < panel.series.size(); ++index) {
    strokes.push_back(stroke_of(panel, index, frame, style));
  }
  return strokes;
}

}  // namespace halfspace::figure
