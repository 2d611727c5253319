#pragma once

#include <QIcon>
#include <QString>

namespace halfspace::gui {

// One of the icons named in icons.cpp. They are sharp at any size, and follow the theme.
[[nodiscard]] QIcon icon(const QString& name);
// The same from SVG elements on a 24 × 24 grid. They are stroked; `currentColor` fills.
[[nodiscard]] QIcon drawn_icon(const QString& elements);

}  // namespace halfspace::gui
