#include "core/control/lags.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/base/error.hpp"
#include "core/base/limits.hpp"
#include "core/base/memory.hpp"
#include "core/base/random.hpp"
#include "core/control/by_block.hpp"

namespace halfspace {
namespace {

std::vector<Iteration> read_lag_bounds(const Value& setting, const Problem& problem) {
  std::vector<Iteration> bounds(problem.blocks.size(), 0);
  read_by_block(setting, "lag", problem, {}, [&](Range blocks, const Value& value) {
    fill_blocks(bounds, blocks, as_integer(value, "lag", 0, limits::lag));
  });
  const std::size_t entries = history_entries(bounds, problem);
  if (entries > limits::history_entries) {
    refuse(setting, fmt::format("this lag needs a history of {} numbers; the limit is {}", entries,
                                limits::history_entries));
  }
  require_memory(entries * sizeof(double), "the history that this lag needs", setting.line());
  return bounds;
}

std::vector<Sequence> read_lag_formulas(const Value& setting, const Problem& problem) {
  std::vector<Sequence> formulas(problem.blocks.size(), Sequence(0.0));
  read_by_block(setting, "lag", problem, {}, [&](Range blocks, const Value& value) {
    fill_blocks(formulas, blocks,
                value.is_text()
                    ? within("lag", value.line(), [&] { return Sequence(value.text()); })
                    : Sequence(static_cast<double>(as_integer(value, "lag"))));
  });
  return formulas;
}

}  // namespace

LagSettings read_lag(const Value& setting, const Problem& problem) {
  if (!setting.is_text() && setting.find("type") == nullptr) {
    return {.bounds = read_lag_bounds(setting, problem)};
  }
  const Value table = as_typed(setting, "lag");
  LagSettings lag{.type = static_cast<LagType>(as_choice(*table.find("type"), "type of lag",
                                                         {"constant", "random", "formula"}))};
  switch (lag.type) {
    case LagType::constant:
      allow_keys(table, "lag", {"type", "value"});
      lag.bounds = read_lag_bounds(required(table, "value"), problem);
      break;
    case LagType::random:
      allow_keys(table, "lag", {"type", "max", "seed"});
      lag.bounds = read_lag_bounds(required(table, "max"), problem);
      lag.seed = integer_or(table, "seed", 0);
      break;
    case LagType::formula:
      allow_keys(table, "lag", {"type", "value", "max"});
      lag.bounds = read_lag_bounds(required(table, "max"), problem);
      lag.formulas = read_lag_formulas(required(table, "value"), problem);
      break;
  }
  return lag;
}

Iteration lag_at(const LagSettings& lag, std::size_t block, Iteration n) {
  const Iteration bound = lag.bounds[block];
  if (bound == 0 || lag.type == LagType::constant) {
    return bound;
  }
  if (lag.type == LagType::random) {
    // Its own stream, apart from that of a schedule with the same seed.
    return static_cast<Iteration>(Random(lag.seed, n, ~block).below(bound + 1));
  }
  const double value = lag.formulas[block].at(n);
  if (std::isnan(value) || value < 0) {
    throw RunError(fmt::format("the formula for lag gives {}", value));
  }
  return static_cast<Iteration>(std::min(value, static_cast<double>(bound)));
}

std::vector<Iteration> history_depths(const std::vector<Iteration>& lags, const Problem& problem) {
  std::vector<Iteration> longest(problem.terms.size(), 0);
  for (std::size_t block = 0; block < lags.size(); ++block) {
    Iteration& of_term = longest[problem.blocks[block].term];
    of_term = std::max(of_term, lags[block]);
  }
  std::vector<Iteration> by_neighbours(problem.terms.size(), 0);
  for (const auto& [dual, primal, map] : problem.couplings) {
    by_neighbours[dual] = std::max(by_neighbours[dual], longest[primal]);
    by_neighbours[primal] = std::max(by_neighbours[primal], longest[dual]);
  }
  std::vector<Iteration> depths = lags;
  for (std::size_t block = 0; block < lags.size(); ++block) {
    depths[block] = std::max(depths[block], by_neighbours[problem.blocks[block].term]);
  }
  return depths;
}

std::size_t history_entries(const std::vector<Iteration>& lags, const Problem& problem) {
  const std::vector<Iteration> depths = history_depths(lags, problem);
  std::size_t entries = 0;
  for (std::size_t block = 0; block < depths.size(); ++block) {
    entries += depths[block] * (problem.blocks[block].entries.count + 1);
  }
  return entries;
}

}  // namespace halfspace
