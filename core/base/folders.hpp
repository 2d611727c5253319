#pragma once

#include <filesystem>

// Where the program's own files are. A build tree is laid out as an installed one.
namespace halfspace {

[[nodiscard]] std::filesystem::path program_file();
[[nodiscard]] std::filesystem::path plugin_folder();     // ../lib/halfspace/plugins
[[nodiscard]] std::filesystem::path scenario_folder();   // ../share/halfspace/scenarios
[[nodiscard]] std::filesystem::path user_data_folder();  // $XDG_DATA_HOME/halfspace

}  // namespace halfspace
