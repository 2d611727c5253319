#pragma once

#include <memory>

#include "app/gui/workbench/workbench.hpp"

namespace halfspace::gui {

// The workbench with every feature, not yet shown, and with nothing open.
[[nodiscard]] std::unique_ptr<Workbench> make_window(Catalogue catalogue);

void add_help(Workbench& workbench);
void add_key_handling(Workbench& workbench);

}  // namespace halfspace::gui
