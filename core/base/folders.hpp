#pragma once

#include <filesystem>

// Where the program's own files are. A build tree is laid out as an installed one.
namespace halfspace {

[[nodiscard]] std::filesystem::path program_file();
[[nodiscard]] std::filesystem::path install_prefix();  // the folder above the program's
[[nodiscard]] std::filesystem::path plugin_folder(
    const std::filesystem::path& prefix = install_prefix());
[[nodiscard]] std::filesystem::path scenario_folder();
[[nodiscard]] std::filesystem::path user_data_folder();  // $XDG_DATA_HOME/halfspace

}  // namespace halfspace
