#pragma once

#include "app/gui/workbench/workbench.hpp"

// Features that edit the problem itself.
namespace halfspace::gui {

void add_problem_forms(Workbench& workbench);
void add_scenario_text(Workbench& workbench);

}  // namespace halfspace::gui
