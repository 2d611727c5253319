#include "app/figure/draw/shaped_texts.hpp"

#include <QFontMetricsF>

namespace halfspace::figure {

void ShapedTexts::draw(QPainter& painter, QPointF baseline, const QString& text) {
  constexpr qsizetype most = 256;
  if (known_.size() >= most) {
    known_.clear();
  }
  Shaped& shaped = known_[{qHash(painter.font()), text}];
  if (shaped.ascent == 0) {
    shaped.text.setTextFormat(Qt::PlainText);
    shaped.text.setText(text);
    shaped.ascent = QFontMetricsF(painter.font()).ascent();
  }
  painter.drawStaticText(baseline - QPointF(0, shaped.ascent), shaped.text);
}

}  // namespace halfspace::figure
