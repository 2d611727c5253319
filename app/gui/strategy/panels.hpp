#pragma once

#include "app/gui/workbench/workbench.hpp"

namespace halfspace::gui {

// Features: the list of strategies with its commands, and the selected one's settings.
void add_strategy_list(Workbench& workbench);
void add_strategy_settings(Workbench& workbench);

// A strategy that repeats the first `at` iterations of another, ready for one thing to change.
void fork_strategy(Document& document, std::size_t index, Iteration at);

// Parts of the settings panel.
[[nodiscard]] QWidget* block_table(Workbench& workbench);
[[nodiscard]] QWidget* guarantee_badge(Workbench& workbench);

}  // namespace halfspace::gui
