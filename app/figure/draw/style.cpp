#include "app/figure/draw/style.hpp"

#include <QFontInfo>

namespace halfspace::figure {

Style Style::of(const QWidget& widget, bool presentation) {
  const auto colour = [&](QPalette::ColorRole role) {
    return widget.palette().color(QPalette::Active, role).rgb() & 0xFFFFFFU;
  };
  const Theme theme{.background = colour(QPalette::Base), .text = colour(QPalette::Text)};
  return {.theme = presentation ? theme.for_presentation() : theme,
          .font = widget.font(),
          .em = static_cast<double>(QFontInfo(widget.font()).pixelSize()),
          .pixel = 1 / widget.devicePixelRatioF()};
}

}  // namespace halfspace::figure
