#pragma once

#include <limits>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/value.hpp"

// Checked reading of values. Each function throws an InputError at the value's line that gives the
// field (`what`), the value and the rule.
namespace halfspace {

using Names = std::vector<std::string_view>;

[[noreturn]] void refuse(const Value& value, const std::string& cause);
// "`what` must be `rule`, but is <value>"
[[noreturn]] void refuse_value(const Value& value, std::string_view what, std::string_view rule);
// "unknown `kind` "name"", with the nearest of `known`, or all of them if they are few.
[[nodiscard]] std::string unknown_name(std::string_view kind, std::string_view name,
                                       const Names& known);

[[nodiscard]] bool as_flag(const Value& value, std::string_view what);
[[nodiscard]] double as_number(const Value& value, std::string_view what);  // finite
[[nodiscard]] double as_positive(const Value& value, std::string_view what);
[[nodiscard]] double as_non_negative(const Value& value, std::string_view what);
[[nodiscard]] std::int64_t as_integer(const Value& value, std::string_view what,
                                      std::int64_t least = 0,
                                      std::int64_t most = std::numeric_limits<std::int64_t>::max());
[[nodiscard]] const std::string& as_text(const Value& value, std::string_view what);
[[nodiscard]] const Value::List& as_list(const Value& value, std::string_view what);
[[nodiscard]] const Value::Table& as_table(const Value& value, std::string_view what);
// The position of the value among `choices`.
[[nodiscard]] std::size_t as_choice(const Value& value, std::string_view what,
                                    const Names& choices);

// A table with a `type`, for which a string may stand.
[[nodiscard]] Value as_typed(const Value& value, std::string_view what);

// Refuses anything but a table whose keys are all among `known`.
void allow_keys(const Value& table, std::string_view what, const Names& known);
[[nodiscard]] const Value& required(const Value& table, std::string_view key);

// The optional `key` of a table, or `fallback`.
[[nodiscard]] bool flag_or(const Value& table, std::string_view key, bool fallback);
[[nodiscard]] double number_or(const Value& table, std::string_view key, double fallback);
[[nodiscard]] std::int64_t integer_or(const Value& table, std::string_view key,
                                      std::int64_t fallback, std::int64_t least = 0,
                                      std::int64_t most = std::numeric_limits<std::int64_t>::max());
[[nodiscard]] std::string text_or(const Value& table, std::string_view key,
                                  std::string_view fallback);

}  // namespace halfspace
