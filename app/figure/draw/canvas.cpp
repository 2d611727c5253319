#include "app/figure/draw/canvas.hpp"

#include <QFontMetricsF>
#include <QImage>
#include <QPainterPath>

#include <cmath>
#include <numbers>

namespace halfspace::figure {
namespace {

QPolygonF regular_polygon(QPointF centre, double radius, int corners, double turns) {
  QPolygonF polygon;
  for (int corner = 0; corner < corners; ++corner) {
    const double angle = 2 * std::numbers::pi * (turns + (static_cast<double>(corner) / corners));
    polygon << centre + (radius * QPointF(std::sin(angle), -std::cos(angle)));
  }
  return polygon;
}

}  // namespace

QColor translucent(Colour colour, double opacity) {
  QColor result(colour);
  result.setAlphaF(static_cast<float>(opacity));
  return result;
}

void Canvas::fitted_text(const Label& label, QPointF at, TextStyle look, double room) {
  const Lettering whole(label, style_, look);
  if (whole.width <= room) {
    text(label, at, look);
    return;
  }
  const double least_scale = style_.on_paper ? 0.05 : 0.8;
  look.scale *= std::max(0.97 * room / whole.width, least_scale);
  const Lettering smaller(label, style_, look);
  if (style_.on_paper || smaller.width <= room) {
    text(label, at, look);
    return;
  }
  const QFontMetricsF metrics(smaller.pieces.front().font);
  text(metrics.elidedText(QString::fromStdString(label.plain()), Qt::ElideMiddle, room)
           .toStdString(),
       at, look);
}

void Canvas::outline(const QRectF& box, Colour colour) {
  rules({{box.topLeft(), box.topRight()},
         {box.topRight(), box.bottomRight()},
         {box.bottomRight(), box.bottomLeft()},
         {box.bottomLeft(), box.topLeft()}},
        colour);
}

// The radii give the shapes about equal weight.
void Canvas::marker(Marker shape, QPointF at, double radius, Colour colour) {
  switch (shape) {
    case Marker::circle:
      polygon(regular_polygon(at, radius, 14, 0), colour);
      break;
    case Marker::square:
      polygon(regular_polygon(at, 1.25 * radius, 4, 0.125), colour);
      break;
    case Marker::diamond:
      polygon(regular_polygon(at, 1.25 * radius, 4, 0), colour);
      break;
    case Marker::triangle:
    case Marker::wedge:
      polygon(regular_polygon(at, 1.4 * radius, 3, shape == Marker::wedge ? 0.5 : 0), colour);
      break;
  }
}

PainterCanvas::PainterCanvas(QPainter& painter, Style style, ShapedTexts* texts)
    : Canvas(std::move(style)), painter_(&painter), texts_(texts) {
  painter.setRenderHints(QPainter::Antialiasing | QPainter::TextAntialiasing |
                         QPainter::LosslessImageRendering);
}

void PainterCanvas::rules(const QList<QLineF>& lines, Colour colour) {
  if (!style().on_paper) {
    for (const QLineF& line : lines) {
      const QRect ends = QRectF(line.p1(), line.p2()).normalized().toRect();
      painter_->fillRect(ends.adjusted(0, 0, 1, 1), QColor(colour));
    }
    return;
  }
  QPainterPath path;
  for (const QLineF& line : lines) {
    path.moveTo(line.p1());
    path.lineTo(line.p2());
  }
  painter_->strokePath(path, QPen(QColor(colour), style().hairline()));
}

void PainterCanvas::fill(const QList<QRectF>& boxes, Colour colour) {
  if (!style().on_paper) {
    for (const QRectF& box : boxes) {
      const QPoint corner = box.topLeft().toPoint();
      const QPoint size = box.bottomRight().toPoint() - corner;
      painter_->fillRect(corner.x(), corner.y(), std::max(size.x(), 1), std::max(size.y(), 1),
                         QColor(colour));
    }
    return;
  }
  QPainterPath path;
  path.setFillRule(Qt::WindingFill);
  for (const QRectF& box : boxes) {
    path.addRect(box);
  }
  painter_->fillPath(path, QColor(colour));
}

void PainterCanvas::polygon(const QPolygonF& corners, Colour colour) {
  painter_->setPen(Qt::NoPen);
  painter_->setBrush(QColor(colour));
  painter_->drawPolygon(corners);
}

void PainterCanvas::text(const Label& label, QPointF at, const TextStyle& look) {
  const Lettering lettering(label, style(), look);
  const QTransform before = painter_->transform();
  if (look.turned) {
    painter_->translate(at);
    painter_->rotate(-90);
    at = {};
  }
  at += QPointF(-look.align * lettering.width, 0.35 * style().em * look.scale);
  painter_->setPen(QColor(look.colour));
  for (const Lettering::Piece& piece : lettering.pieces) {
    painter_->setFont(piece.font);
    const QPointF baseline = at + QPointF(piece.x, -piece.rise);
    if (texts_ != nullptr) {
      texts_->draw(*painter_, baseline, piece.text);
    } else {
      painter_->drawText(baseline, piece.text);
    }
  }
  if (look.turned) {
    painter_->setTransform(before);
  }
}

void PainterCanvas::picture(const Raster& raster, const QRectF& box) {
  QImage image(static_cast<int>(raster.columns), static_cast<int>(raster.rows),
               QImage::Format_RGB32);
  std::ranges::transform(raster.colours, reinterpret_cast<QRgb*>(image.bits()),
                         [](Colour colour) { return colour | 0xFF000000U; });
  if (style().on_paper) {  // viewers blur an image that they enlarge much
    const auto enlarged = [](int length) { return length * std::max(1, 480 / length); };
    image = image.scaled(enlarged(image.width()), enlarged(image.height()));
  }
  painter_->setRenderHint(QPainter::Antialiasing, false);
  painter_->drawImage(box, image);
  painter_->setRenderHint(QPainter::Antialiasing);
}

}  // namespace halfspace::figure
