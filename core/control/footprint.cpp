#include "core/control/footprint.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/memory.hpp"
#include "core/control/lags.hpp"

namespace halfspace {

std::string memory_shortage(const Settings& settings, const Problem& problem) {
  constexpr std::size_t usual_vectors = 20;  // of a run with neither lag nor cuts
  const std::size_t history =
      settings.lag.bounds.empty() ? 0 : history_entries(settings.lag.bounds, problem);
  const std::size_t cuts = settings.memory * problem.size();
  if (std::max(history, cuts) > usual_vectors * problem.size()) {
    return beyond_memory(history > cuts
                             ? fmt::format("the history of {} numbers that its lag needs", history)
                             : fmt::format("the {} half-spaces of `memory`", settings.memory));
  }
  const Term& largest = *std::ranges::max_element(
      problem.terms, {}, [](const Term& term) { return term.entries.count; });
  return beyond_memory(fmt::format("a run with {} variables, of which {} has size {}",
                                   problem.size(), largest.label(), largest.entries.count));
}

}  // namespace halfspace
