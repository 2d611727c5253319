#pragma once

#include <filesystem>
#include <optional>

#include "app/gui/workbench/workbench.hpp"

namespace halfspace::gui {

// A menu and a toolbar button that list the shipped lessons, and then the user's own.
void add_lesson_menu(Workbench& workbench);
// The one that follows `file` in that list, within its folder.
[[nodiscard]] std::optional<std::filesystem::path> lesson_after(const std::filesystem::path& file);

}  // namespace halfspace::gui
