#pragma once

#include <QWidget>

#include "app/figure/geometry/geometry_view.hpp"
#include "app/gui/teach/geometry.hpp"

namespace halfspace::gui {

// The iteration on show, stage by stage. While it is visible, it lights in `view` what the stage
// adds, or what the line under the pointer speaks of.
[[nodiscard]] QWidget* make_inspector(Geometry& geometry, figure::GeometryView& view);

}  // namespace halfspace::gui
