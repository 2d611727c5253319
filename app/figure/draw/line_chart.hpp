#pragma once

#include <memory>
#include <vector>

#include "app/figure/draw/canvas.hpp"
#include "app/figure/draw/stroke.hpp"

namespace halfspace::figure {

// Draws curves and bands with Qt Charts. Keep one from frame to frame: its series are reused.
//
// Its axes and legend are not used. They cannot show 0 or 10⁻¹⁶ on a logarithmic scale, read names
// as HTML, and cut long ones; so the chart is given points that are already placed.
class LineChart {
 public:
  LineChart();
  LineChart(const LineChart&) = delete;
  LineChart& operator=(const LineChart&) = delete;
  ~LineChart();

  void draw(PainterCanvas& canvas, const QRectF& area, const std::vector<Stroke>& strokes);

 private:
  class Chart;
  std::unique_ptr<Chart> chart_;
};

}  // namespace halfspace::figure
