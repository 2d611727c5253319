#pragma once

#include <string_view>

#include "core/base/value.hpp"

namespace halfspace {

// The items under the optional `key` of a table, where one value stands for a list of one.
[[nodiscard]] inline Value::List listed(const Value& table, std::string_view key) {
  const Value* value = table.find(key);
  if (value == nullptr) {
    return {};
  }
  return value->is_list() ? value->list() : Value::List(1, *value);
}

}  // namespace halfspace
