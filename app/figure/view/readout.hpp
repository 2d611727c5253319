#pragma once

#include <optional>
#include <vector>

#include "app/figure/draw/canvas.hpp"
#include "app/figure/draw/frame.hpp"

// The values under a crosshair.
namespace halfspace::figure {

struct Reading {
  Label name{};
  Label value{};
  std::optional<Colour> colour{};
  std::optional<QPointF> place{};  // on its curve
};

// Of each series that reaches `x`, after one of x itself, and before any edits made there.
[[nodiscard]] std::vector<Reading> series_readings(const Panel& panel, const Frame& frame,
                                                   const Theme& theme, double x);
[[nodiscard]] std::vector<Reading> cell_readings(const Panel& panel, const Frame& frame,
                                                 QPointF place);
[[nodiscard]] std::vector<Reading> bar_readings(const Panel& panel, const Frame& frame,
                                                QPointF place);
// The series that passes nearest `place`, or null.
[[nodiscard]] const Series* series_near(const Panel& panel, const Frame& frame, QPointF place);

// The cell at `place`; on a plot against named positions, the nearest series and position.
[[nodiscard]] std::optional<CellIndex> cell_near(const Panel& panel, const Frame& frame,
                                                 QPointF place);

// In a box beside `place`.
void draw_readings(PainterCanvas& canvas, const Frame& frame, const std::vector<Reading>& readings,
                   QPointF place);
// The plot that the pointer is in names its values; those linked to it give them more briefly.
void draw_crosshair(PainterCanvas& canvas, const Panel& panel, const Frame& frame, double x,
                    bool has_pointer);

}  // namespace halfspace::figure
