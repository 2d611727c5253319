#pragma once

#include <string>
#include <string_view>

#include "core/base/value.hpp"

namespace halfspace {

// A whole document, in UTF-8. Errors carry the line but no file.
[[nodiscard]] Value parse_toml(std::string_view text);
// One value, such as `{ type = "l1", weight = 2 }`. A bare word is taken as a string.
[[nodiscard]] Value parse_toml_value(std::string_view text);

// The position just past the string or comment that opens at `at`.
[[nodiscard]] std::size_t past_string_or_comment(std::string_view text, std::size_t at);

// On one line; numbers read back exactly.
[[nodiscard]] std::string to_toml(const Value& value);
// Quoted where TOML needs it.
[[nodiscard]] std::string to_toml_key(std::string_view key);

}  // namespace halfspace
