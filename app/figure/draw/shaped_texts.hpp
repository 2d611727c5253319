#pragma once

#include <QHash>
#include <QPainter>
#include <QStaticText>

namespace halfspace::figure {

// Texts already shaped, for a widget that draws much the same labels in every frame.
class ShapedTexts {
 public:
  // As QPainter::drawText, in the painter's font.
  void draw(QPainter& painter, QPointF baseline, const QString& text);

 private:
  struct Shaped {
    QStaticText text;
    double ascent = 0;
  };

  QHash<std::pair<std::size_t, QString>, Shaped> known_;  // by font and text
};

}  // namespace halfspace::figure
