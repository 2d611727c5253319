#pragma once

#include <stdexcept>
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
[[nodiscard]] std::vector<Target> scenario_targets();

// Throws what is no InputError, unless `holds`.
inline void require(bool holds, const char* fault) {
  if (!holds) {
    throw std::logic_error(fault);
  }
}

[[nodiscard]] inline std::vector<Target> targets() {
  std::vector<Target> all = reader_targets();
  for (Target& target : scenario_targets()) {
    all.push_back(std::move(target));
  }
  return all;
}

}  // namespace halfspace::fuzz
