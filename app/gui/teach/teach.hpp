#pragma once

#include "app/gui/workbench/workbench.hpp"

namespace halfspace::gui {

// The Geometry view with its inspector, presentation mode, and lessons.
void add_teaching(Workbench& workbench);

}  // namespace halfspace::gui
