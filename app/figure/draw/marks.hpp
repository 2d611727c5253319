#pragma once

#include <vector>

#include "app/figure/draw/canvas.hpp"
#include "app/figure/draw/stroke.hpp"

// What is drawn around and over a panel's curves.
namespace halfspace::figure {

// Bars, dividers, events and the lane of zeros.
void draw_marks(Canvas& canvas, const Panel& panel, const Frame& frame,
                const std::vector<Stroke>& strokes);
// Stems and markers.
void draw_points(Canvas& canvas, const Frame& frame, const std::vector<Stroke>& strokes);

}  // namespace halfspace::figure
