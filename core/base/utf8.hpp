#pragma once

#include <string>
#include <string_view>

namespace halfspace {

// Whether this byte of UTF-8 goes on with a character, rather than starting one.
[[nodiscard]] inline bool is_continuation_byte(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U;
}

// At most `bytes` of UTF-8, cut between characters.
[[nodiscard]] inline std::string_view leading_characters(std::string_view text, std::size_t bytes) {
  while (bytes > 0 && bytes < text.size() && is_continuation_byte(text[bytes])) {
    --bytes;
  }
  return text.substr(0, bytes);
}

// The same, with an ellipsis if anything was cut.
[[nodiscard]] inline std::string shortened(std::string_view text, std::size_t bytes) {
  return std::string(leading_characters(text, bytes)) + (text.size() > bytes ? "…" : "");
}

}  // namespace halfspace
