#include "app/figure/view/timeline_editing.hpp"

#include <algorithm>
#include <cmath>

#include "core/base/limits.hpp"

namespace halfspace::figure {
namespace {

std::size_t row_at(const Frame& frame, double place, std::size_t rows) {
  const double row = std::round(frame.ranges.y.clamp(frame.y.value(place)));
  return static_cast<std::size_t>(std::clamp(row, 0.0, static_cast<double>(rows - 1)));
}

Interval about(double middle) { return {.low = middle - 0.5, .high = middle + 0.5}; }

// The track of the lag handles, which leaves room for their numbers.
struct LagTrack {
  LagTrack(const Panel& panel, const Frame& frame, double em)
      : left(frame.lags.left() + (0.3 * em)), length(frame.lags.width() - (2.4 * em)) {
    longest = std::max(longest, std::ranges::max(panel.rows, {}, &RowState::lag).lag);
  }
  [[nodiscard]] double place(Iteration lag) const {
    return left + (length * std::min(1.0, static_cast<double>(lag) / static_cast<double>(longest)));
  }

  double left;
  double length;
  Iteration longest = 5;
};

}  // namespace

Brush::Brush(const Panel& panel, const Frame& frame, QPointF place)
    : blocks_(panel.rows.size()), place_(place) {
  const Cells& cells = *panel.cells;
  if (const auto cell = cell_at(cells, frame.x.value(place.x()), frame.y.value(place.y()))) {
    activates_ = std::isnan(cells.values[(cell->row * cells.columns) + cell->column]);
  }
  add(frame, place);
}

void Brush::add(const Frame& frame, QPointF place) {
  const Interval inside{.low = frame.ranges.x.low + 0.5, .high = frame.ranges.x.high - 0.5};
  const PaintedCell cell{.block = row_at(frame, place.y(), blocks_),
                         .iteration = std::llround(inside.clamp(frame.x.value(place.x())))};
  if (std::find(cells_.rbegin(), cells_.rend(), cell) == cells_.rend()) {
    cells_.push_back(cell);
  }
}

void Brush::move_to(const Frame& frame, QPointF place) {
  const QLineF way(place_, place);
  const double cells = std::abs(frame.x.value(place.x()) - frame.x.value(place_.x())) +
                       std::abs(frame.y.value(place.y()) - frame.y.value(place_.y()));
  const int steps = 1 + static_cast<int>(std::min(2 * cells, 1e4));
  for (int step = 1; step <= steps; ++step) {
    add(frame, way.pointAt(static_cast<double>(step) / steps));
  }
  place_ = place;
}

void Brush::draw(Canvas& canvas, const Frame& frame) const {
  const Theme& theme = canvas.style().theme;
  for (const PaintedCell& cell : cells_) {
    const QRectF box = frame.box(about(static_cast<double>(cell.iteration)),
                                 about(static_cast<double>(cell.block)));
    canvas.fill({box}, activates_ ? theme.colour({.slot = 2}) : theme.background);
    canvas.outline(box, theme.muted());
  }
}

LagDrag::LagDrag(const Panel& panel, const Frame& frame, QPointF place)
    : block(row_at(frame, place.y(), panel.rows.size())),
      before(panel.rows[block].lag),
      lag(before),
      start(place.x()) {}

void LagDrag::move_to(QPointF place, double em) {
  const double steps = (place.x() - start) / (0.6 * em);
  const double change = steps * std::max(1.0, std::abs(steps) / 6);
  lag = std::clamp<Iteration>(before + std::llround(change), 0, limits::lag);
}

QPointF lag_handle_place(const Panel& panel, const Frame& frame, std::size_t block, double em) {
  return {LagTrack(panel, frame, em).place(panel.rows.at(block).lag),
          frame.y.place(static_cast<double>(block))};
}

void draw_row_states(Canvas& canvas, const Panel& panel, const Frame& frame,
                     const std::optional<LagDrag>& drag) {
  const Theme& theme = canvas.style().theme;
  const double em = canvas.style().em;
  const double pitch = frame.y.length() / frame.ranges.y.length();
  const LagTrack track(panel, frame, em);
  const std::size_t last = row_at(frame, frame.area.bottom() - 0.01, panel.rows.size());
  canvas.text("lag", {track.left + (track.length / 2), frame.area.bottom() + (0.98 * em)},
              {.colour = theme.muted(), .align = 0.5, .scale = TextStyle::small});
  for (std::size_t row = row_at(frame, frame.area.top(), panel.rows.size()); row <= last; ++row) {
    const bool is_dragged = drag && drag->block == row;
    const Iteration lag = is_dragged ? drag->lag : panel.rows[row].lag;
    const QPointF handle(track.place(lag), frame.y.place(static_cast<double>(row)));
    const Colour colour = is_dragged ? theme.colour({}) : theme.muted();
    if (panel.rows[row].starved) {
      canvas.outline(frame.box(frame.ranges.x, about(static_cast<double>(row))), theme.warning());
    }
    canvas.rules({{track.left, handle.y(), track.left + track.length, handle.y()}}, theme.grid());
    canvas.rules({{{track.left, handle.y()}, handle}}, colour);
    if (pitch >= 0.3 * em || is_dragged) {
      canvas.marker(Marker::circle, handle, std::clamp(0.4 * pitch, 0.15 * em, 0.33 * em), colour);
    }
    if (pitch >= 0.7 * em || is_dragged) {
      canvas.text(std::to_string(lag), {frame.lags.right(), handle.y()},
                  {.colour = colour, .align = 1, .scale = 0.8, .bold = is_dragged});
    }
  }
}

}  // namespace halfspace::figure
