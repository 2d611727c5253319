#include "core/control/settings.hpp"

#include <fmt/format.h>

#include <cmath>

#include "core/base/error.hpp"
#include "core/base/limits.hpp"
#include "core/base/memory.hpp"
#include "core/control/by_block.hpp"
#include "core/control/lags.hpp"
#include "core/control/schedule.hpp"

namespace halfspace {
namespace {

Sequence read_positive_sequence(const Value& value, const std::string& what) {
  if (!value.is_text()) {
    return Sequence(as_positive(value, what));
  }
  Sequence sequence = within(what, value.line(), [&] { return Sequence(value.text()); });
  if (const double first = sequence.at(0); !std::isfinite(first) || first <= 0) {
    refuse(value, fmt::format("{} must be positive, but is {} at n = 0", what, first));
  }
  return sequence;
}

void read_steps(const Value& table, const std::string& key, Side side, const Problem& problem,
                Settings& settings) {
  if (const Value* steps = table.find(key)) {
    read_by_block(*steps, key, problem, side, [&](Range blocks, const Value& value) {
      fill_blocks(settings.steps, blocks, read_positive_sequence(value, key));
    });
  }
}

// One name for all blocks asks for forward steps only where the operator has them.
void read_evaluations(const Value& setting, const Problem& problem, Settings& settings) {
  read_by_block(setting, "evaluation", problem, {}, [&](Range blocks, const Value& value) {
    fill_blocks(settings.evaluations, blocks,
                static_cast<Evaluation>(as_choice(value, "evaluation", evaluation_names())));
  });
  for (std::size_t index = 0; index < problem.terms.size(); ++index) {
    const Term& term = problem.terms[index];
    const auto own = std::span(settings.evaluations).subspan(term.blocks.first, term.blocks.count);
    if (std::ranges::count(own, Evaluation::forward) == 0 ||
        problem.make_operator(index).has_forward()) {
      continue;
    }
    if (setting.is_table()) {
      refuse(setting, term.label() +
                          " cannot take forward steps: its operator is not a "
                          "single-valued map defined everywhere");
    }
    std::ranges::fill(own, Evaluation::exact);
  }
}

void read_errors(const Value& table, Settings& settings) {
  if (const Value* sigma = table.find("sigma")) {
    settings.sigma = as_non_negative(*sigma, "sigma");
  }
  if (const Value* zeta = table.find("zeta")) {
    settings.zeta = as_non_negative(*zeta, "zeta");
  }
  if (const Value* bound = table.find("error_bound")) {
    settings.error_bound = as_positive(*bound, "error_bound");
  }
}

std::size_t read_memory(const Value& table, const Problem& problem) {
  constexpr std::size_t most_cuts = 1000;
  const std::size_t fitting = limits::history_entries / 2 / problem.size();
  const std::size_t cuts =
      integer_or(table, "memory", 0, 0, static_cast<std::int64_t>(std::min(most_cuts, fitting)));
  if (cuts > 0) {
    require_memory(cuts * problem.size() * sizeof(double),
                   fmt::format("the {} half-spaces of `memory`", cuts),
                   table.find("memory")->line());
  }
  return cuts;
}

}  // namespace

const Names& method_names() {
  static const Names names{"auto",      "fejer",
                           "haugazeau", "chambolle_pock",
                           "condat_vu", "douglas_rachford",
                           "admm",      "forward_backward",
                           "fista",     "tseng",
                           "davis_yin", "stochastic_pdhg"};
  return names;
}

const Names& evaluation_names() {
  static const Names names{"exact", "inexact", "perturbed", "forward"};
  return names;
}

const Names& setting_keys() {
  static const Names keys{
      "method",       "gamma",   "mu",         "relaxation",   "schedule", "lag",    "subspace",
      "evaluation",   "sigma",   "zeta",       "error_bound",  "seed",     "memory", "equilibrate",
      "adapt_weight", "restart", "accelerate", "precondition", "execution"};
  return keys;
}

Settings read_settings(const Value& table, const Problem& problem) {
  allow_keys(table, "a strategy", setting_keys());
  Settings settings{.steps = std::vector<Sequence>(problem.blocks.size()),
                    .evaluations = std::vector<Evaluation>(problem.blocks.size()),
                    .written = table};
  if (const Value* method = table.find("method")) {
    settings.method = static_cast<MethodType>(as_choice(*method, "method", method_names()));
  }
  read_steps(table, "gamma", Side::primal, problem, settings);
  read_steps(table, "mu", Side::dual, problem, settings);
  if (const Value* relaxation = table.find("relaxation")) {
    settings.relaxation = read_positive_sequence(*relaxation, "relaxation");
  } else if (settings.method == MethodType::automatic) {
    settings.relaxation = Sequence(automatic_relaxation);
  }
  if (const Value* schedule = table.find("schedule")) {
    settings.schedule = read_schedule(*schedule, problem);
  }
  const Value* lag = table.find("lag");
  settings.lag = read_lag(lag != nullptr ? *lag : Value(0), problem);
  if (const Value* subspace = table.find("subspace")) {
    settings.linear_subspace = as_choice(*subspace, "subspace", {"full", "linear"}) == 1;
  }
  if (const Value* evaluation = table.find("evaluation")) {
    read_evaluations(*evaluation, problem, settings);
  }
  if (const Value* execution = table.find("execution")) {
    settings.execution = read_execution(*execution, problem);
  }
  read_errors(table, settings);
  settings.seed = integer_or(table, "seed", 0);
  settings.memory = read_memory(table, problem);
  settings.tuning = {.equilibrate = flag_or(table, "equilibrate", true),
                     .adapt_weight = flag_or(table, "adapt_weight", true),
                     .restart = flag_or(table, "restart", true),
                     .accelerate = flag_or(table, "accelerate", true),
                     .precondition = flag_or(table, "precondition", true)};
  return settings;
}

}  // namespace halfspace
