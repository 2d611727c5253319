#include "app/figure/draw/panel_painter.hpp"

#include "app/figure/draw/axes.hpp"
#include "app/figure/draw/heat_map.hpp"
#include "app/figure/draw/marks.hpp"

namespace halfspace::figure {

void draw_panel(PainterCanvas& canvas, const Panel& panel, const Frame& frame, LineChart& chart) {
  if (!frame.has_room(canvas.style())) {
    return;
  }
  draw_heading(canvas, panel, frame);
  if (frame.ranges.is_empty) {
    return;
  }
  const std::vector<Stroke> strokes = strokes_of(panel, frame, canvas.style());
  draw_grid(canvas, panel, frame);
  if (panel.cells) {
    draw_cells(canvas, panel, frame);
  }
  draw_marks(canvas, panel, frame, strokes);
  draw_axes(canvas, panel, frame);
  chart.draw(canvas, frame.area, strokes);
  draw_points(canvas, frame, strokes);
}

}  // namespace halfspace::figure
