#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

// The public C++ interface: solve a scenario, as `halfspace run` does. Later releases only add
// members at the ends of these structs. Bad input throws a std::runtime_error naming its place.
namespace halfspace {

struct SolveOptions {
  std::string strategy;  // by name; the first if empty
  // Each replaces that key of [stop].
  std::optional<double> tolerance;
  std::optional<std::int64_t> iterations;
  std::optional<double> seconds;
  std::size_t threads = 1;
  std::vector<std::filesystem::path> plugin_folders;  // beside the built-in plugins
};

// The members mean what the keys of `halfspace run --json` do.
struct SolveResult {
  std::string status;
  std::string message;
  std::int64_t iterations = 0;
  double primal_residual = 0;
  double dual_residual = 0;
  std::optional<double> objective;
  std::map<std::string, std::vector<double>> solution;
};

// The CMake target says where Halfspace is; without it, pass the prefix yourself.
#ifndef HALFSPACE_PREFIX
#define HALFSPACE_PREFIX "/usr"
#endif

[[nodiscard]] SolveResult solve_file(const std::filesystem::path& scenario,
                                     const SolveOptions& options = {},
                                     const std::filesystem::path& prefix = HALFSPACE_PREFIX);
// Data files are relative to the current folder.
[[nodiscard]] SolveResult solve_text(const std::string& toml, const SolveOptions& options = {},
                                     const std::filesystem::path& prefix = HALFSPACE_PREFIX);

}  // namespace halfspace
