#include "app/gui/strategy/by_block.hpp"

#include "app/gui/kit/typed_form.hpp"
#include "core/base/fields.hpp"

namespace halfspace::gui {
namespace {

bool has_varying_lag(const Value& lag) { return lag.is_table() && type_of(&lag) != "constant"; }

}  // namespace

Value setting_or(const Value& table, std::string_view key, const Value& fallback) {
  const Value* value = table.find(key);
  return value != nullptr ? *value : fallback;
}

Value entry_for(const Value& setting, const Problem& problem, std::size_t block,
                const Value& fallback) {
  if (!setting.is_table()) {
    return setting;
  }
  const Block& part = problem.blocks[block];
  return setting_or(setting, part.name,
                    setting_or(setting, problem.terms[part.term].name, fallback));
}

Value with_entry(const Value& setting, const Problem& problem, Range scope, std::size_t block,
                 const Value& entry) {
  Value table = setting.is_table() ? setting : Value();
  for (const Term& term : problem.terms) {
    if (!setting.is_table() && scope.first <= term.blocks.first &&
        term.blocks.first < scope.end()) {
      table.set(term.name, setting);
    }
  }
  table.set(problem.blocks[block].name, entry);
  return table;
}

Range all_blocks(const Problem& problem) { return {.first = 0, .count = problem.blocks.size()}; }

Value lag_bound(const Value& lag) {
  if (lag.is_table() && type_of(&lag).empty()) {
    return lag;
  }
  return lag.is_table() ? setting_or(lag, has_varying_lag(lag) ? "max" : "value", 0) : lag;
}

Value with_lag_bound(const Value& lag, const Value& bound) {
  if (has_varying_lag(lag) && !type_of(&lag).empty()) {
    Value changed = lag;
    changed.set("max", bound);
    return changed;
  }
  return bound.is_table() ? Value(Value::Table{{"type", "constant"}, {"value", bound}}) : bound;
}

Value with_block_lag(const Value& settings, const Problem& problem, std::size_t block,
                     const Value& bound) {
  const Value lag = setting_or(settings, "lag", 0);
  return with_lag_bound(lag,
                        with_entry(lag_bound(lag), problem, all_blocks(problem), block, bound));
}

Value schedule_of(const Value& settings) {
  return as_typed(setting_or(settings, "schedule", "full"), "schedule");
}

}  // namespace halfspace::gui
