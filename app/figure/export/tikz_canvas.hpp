#pragma once

#include <map>
#include <string>

#include "app/figure/draw/canvas.hpp"
#include "app/figure/export/paper.hpp"

namespace halfspace::figure {

// For text mode.
[[nodiscard]] std::string latex_of(const Label& label);

// Writes the body of a TikZ picture whose unit is 1 mm, with the origin at the page's top left.
class TikzCanvas final : public Canvas {
 public:
  explicit TikzCanvas(const Paper& paper);

  void rules(const QList<QLineF>& lines, Colour colour) override;
  void fill(const QList<QRectF>& boxes, Colour colour) override;
  void polygon(const QPolygonF& corners, Colour colour) override;
  void text(const Label& label, QPointF at, const TextStyle& look) override;
  void picture(const Raster& raster, const QRectF& box) override;

  void write(const std::string& code) { body_ += code; }
  [[nodiscard]] std::string colour_name(Colour colour);
  [[nodiscard]] std::string length(double units) const;
  [[nodiscard]] std::string point(QPointF at) const;
  [[nodiscard]] std::string font(double scale) const;

  // All that was drawn, after the definitions that it needs.
  [[nodiscard]] std::string code() const;

 private:
  double millimetres_;
  std::map<Colour, std::string> colours_;
  std::string body_;
};

}  // namespace halfspace::figure
