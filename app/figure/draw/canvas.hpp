#pragma once

#include <QLineF>
#include <QList>
#include <QPainter>
#include <QPolygonF>
#include <QRectF>

#include "app/figure/draw/lettering.hpp"
#include "app/figure/draw/shaped_texts.hpp"
#include "app/figure/draw/style.hpp"
#include "app/figure/model/raster.hpp"

namespace halfspace::figure {

// What everything but the curves is drawn on: a QPainter, or a TikZ picture. y runs downwards.
class Canvas {
 public:
  explicit Canvas(Style style) : style_(std::move(style)) {}
  Canvas(const Canvas&) = delete;
  Canvas& operator=(const Canvas&) = delete;
  virtual ~Canvas() = default;

  [[nodiscard]] const Style& style() const { return style_; }

  // Hairlines.
  virtual void rules(const QList<QLineF>& lines, Colour colour) = 0;
  virtual void fill(const QList<QRectF>& boxes, Colour colour) = 0;
  virtual void polygon(const QPolygonF& corners, Colour colour) = 0;
  // `at` is level with the middle of a capital letter.
  virtual void text(const Label& label, QPointF at, const TextStyle& look) = 0;
  // The first row at the top.
  virtual void picture(const Raster& raster, const QRectF& box) = 0;

  // In smaller type if it is wider than `room`; on the screen it is then cut short too.
  void fitted_text(const Label& label, QPointF at, TextStyle look, double room);
  void outline(const QRectF& box, Colour colour);
  void marker(Marker shape, QPointF at, double radius, Colour colour);

 private:
  Style style_;
};

class PainterCanvas final : public Canvas {
 public:
  PainterCanvas(QPainter& painter, Style style, ShapedTexts* texts = nullptr);

  [[nodiscard]] QPainter& painter() const { return *painter_; }

  void rules(const QList<QLineF>& lines, Colour colour) override;
  void fill(const QList<QRectF>& boxes, Colour colour) override;
  void polygon(const QPolygonF& corners, Colour colour) override;
  void text(const Label& label, QPointF at, const TextStyle& look) override;
  void picture(const Raster& raster, const QRectF& box) override;

 private:
  QPainter* painter_;
  ShapedTexts* texts_;
};

[[nodiscard]] QColor translucent(Colour colour, double opacity);

}  // namespace halfspace::figure
