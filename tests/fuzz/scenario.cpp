#include "core/scenario/scenario.hpp"

#include <algorithm>
#include <cmath>

#include "core/base/folders.hpp"
#include "core/control/settings.hpp"
#include "core/scenario/build.hpp"
#include "tests/fuzz/targets.hpp"

namespace halfspace::fuzz {
namespace {

// Sizes far past the limits are refused at once, but large ones within them take time and memory.
// Files are left alone, since a mutated name could be any file.
bool is_quick_to_build(const Value& value) {
  if (value.is_list()) {
    return std::ranges::all_of(value.list(), is_quick_to_build);
  }
  if (value.is_table()) {
    return std::ranges::all_of(value.table(), [](const auto& entry) {
      return entry.first != "file" && is_quick_to_build(entry.second);
    });
  }
  const bool is_large = value.is_number() && value.number() > 200 && value.number() <= 1e9;
  return !is_large;
}

void load(std::string_view bytes) {
  static const Catalogue catalogue = [] {
    Catalogue plugins;
    plugins.load_folder(plugin_folder());
    return plugins;
  }();
  const Scenario scenario = parse_scenario(std::string(bytes), "fuzz.toml");
  const ProblemDescription& written = scenario.problem;
  if (is_quick_to_build(written.data) && is_quick_to_build(written.primal) &&
      is_quick_to_build(written.dual)) {
    const auto problem = build_problem(scenario, catalogue);
    for (const Strategy& strategy : scenario.strategies) {
      std::ignore = read_settings(strategy.settings_at(100), *problem);
    }
  }
}

}  // namespace

Target scenario_target() {
  return {"scenario",
          load,
          {R"(format = 1
[data.d]
generator = "classification"
rows = 6
columns = 3
[[primal]]
name = "w"
operator = { type = "l1", weight = 2.0 }
[[dual]]
name = "loss"
operator = { type = "logistic", labels = "d.y" }
maps = { w = "d.X" }
split = 3
[stop]
tolerance = 1e-6
[[strategy]]
name = "a"
method = "fejer"
mu = { loss = 0.5 }
schedule = { type = "table", rows = [["w", "loss.1"], ["loss"]] }
lag = { type = "random", max = 3, seed = 1 }
[[strategy.edit]]
at = 10
gamma = '1 + 1/(n + 1)'
)",
           R"(format = 1
title = 'b'
[[primal]]
name = "x"
operator = "zero"
start = [1, 2, 3, 4]
[[dual]]
name = "tv"
operator = { type = "group_l2", group_size = 2 }
maps = { x = { type = "gradient", shape = [2, 2] } }
[[dual]]
name = "set"
operator = { type = "box", lower = -inf, upper = [1] }
maps = { x = [[1, 0, 0, -1]] }
shift = 2
)"}};
}

}  // namespace halfspace::fuzz
