#pragma once

#include "app/gui/teach/course.hpp"

namespace halfspace::gui {

// The text, task and outcome of the course's step, in a dock that is there only during a lesson.
void add_lesson_panel(Workbench& workbench, Course& course);

}  // namespace halfspace::gui
