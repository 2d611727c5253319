#pragma once

#include "app/gui/workbench/workbench.hpp"

namespace halfspace::gui {

// The tab that shows the selected run's workers, and the settings of its execution.
void add_workers(Workbench& workbench);
[[nodiscard]] QWidget* execution_settings(Workbench& workbench);

// The `execution` of some settings, as a table.
[[nodiscard]] Value execution_of(const Value& settings);

}  // namespace halfspace::gui
