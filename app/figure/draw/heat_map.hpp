#pragma once

#include "app/figure/draw/canvas.hpp"
#include "app/figure/draw/frame.hpp"

namespace halfspace::figure {

// The panel's cells, with their texts and colour bar.
void draw_cells(Canvas& canvas, const Panel& panel, const Frame& frame);

}  // namespace halfspace::figure
