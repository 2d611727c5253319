#include "app/figure/model/label.hpp"

#include <algorithm>

#include "core/base/utf8.hpp"

namespace halfspace::figure {
namespace {

// Takes one character of UTF-8, or a group in braces, off the front of `rest`.
std::string_view take_symbol(std::string_view& rest) {
  std::size_t length = 1;
  if (rest.starts_with('{')) {
    length = std::min(rest.find('}'), rest.size());
    const std::string_view group = rest.substr(1, length - 1);
    rest.remove_prefix(std::min(length + 1, rest.size()));
    return group;
  }
  while (length < rest.size() && is_continuation_byte(rest[length])) {
    ++length;
  }
  const std::string_view symbol = rest.substr(0, length);
  rest.remove_prefix(symbol.size());
  return symbol;
}

}  // namespace

Label::Label(std::string_view text) {
  if (!text.empty()) {
    runs_.push_back({.text = std::string(text)});
    std::ranges::replace_if(runs_.back().text, [](unsigned char c) { return c < ' '; }, ' ');
  }
}

Label Label::typeset(std::string_view markup) {
  Label label;
  bool maths = false;
  while (!markup.empty()) {
    const std::size_t stop = markup.find_first_of(maths ? "$_^" : "$");
    if (stop > 0) {
      label.runs_.push_back({.text = std::string(markup.substr(0, stop)), .maths = maths});
    }
    if (stop == std::string_view::npos) {
      break;
    }
    const char sign = markup[stop];
    markup.remove_prefix(stop + 1);
    if (sign == '$') {
      maths = !maths;
    } else {
      label.runs_.push_back({.text = std::string(take_symbol(markup)),
                             .level = sign == '_' ? Level::subscript : Level::superscript,
                             .maths = true});
    }
  }
  return label;
}

std::string Label::plain() const {
  std::string text;
  for (const Run& run : runs_) {
    if (run.level != Level::base) {
      text += run.level == Level::subscript ? '_' : '^';
    }
    text += run.text;
  }
  return text;
}

Label Label::operator+(const Label& more) const {
  Label joined = *this;
  joined.runs_.insert(joined.runs_.end(), more.runs_.begin(), more.runs_.end());
  return joined;
}

}  // namespace halfspace::figure
