#pragma once

#include <QColor>

namespace halfspace::gui {

struct Appearance {
  bool dark = false;
  double text_scale = 1;  // every size in the window follows the text
};

// What a QPalette has no role for.
struct Tones {
  QColor line;
  QColor quiet;
  QColor good;
  QColor warning;
  QColor error;
};

// Restyles the whole application.
void set_appearance(const Appearance& appearance);
[[nodiscard]] const Appearance& appearance();
[[nodiscard]] const Tones& tones();
// The desktop's choice of light or dark, and larger text on a dense screen that it does not scale.
[[nodiscard]] Appearance system_appearance();

// `share` of the way from one colour to the other.
[[nodiscard]] QColor blend(const QColor& from, const QColor& to, double share);

}  // namespace halfspace::gui
