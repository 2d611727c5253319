#pragma once

#include "app/figure/draw/canvas.hpp"
#include "app/figure/draw/frame.hpp"
#include "app/figure/draw/line_chart.hpp"

namespace halfspace::figure {

// Draws nothing in a frame that has no room.
void draw_panel(PainterCanvas& canvas, const Panel& panel, const Frame& frame, LineChart& chart);

}  // namespace halfspace::figure
