#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace halfspace::fuzz {

// A parser under test. On any bytes it must give a sound result or an InputError.
struct Target {
  std::string name;
  void (*parse)(std::string_view bytes);
  std::vector<std::string> seeds;  // inputs that it accepts
};

[[nodiscard]] std::vector<Target> reader_targets();
[[nodiscard]] Target scenario_target();

[[nodiscard]] inline std::vector<Target> targets() {
  std::vector<Target> all = reader_targets();
  all.push_back(scenario_target());
  return all;
}

}  // namespace halfspace::fuzz
