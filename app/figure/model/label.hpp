#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace halfspace::figure {

// One line of lettering. A string converts to a label that shows it letter for letter, so no name
// is ever read as markup; only typeset() makes symbols and indices.
class Label {
 public:
  enum class Level : std::uint8_t { base, subscript, superscript };

  struct Run {
    std::string text;
    Level level = Level::base;
    bool maths = false;

    bool operator==(const Run&) const = default;
  };

  Label() = default;
  Label(std::string_view text);
  Label(const std::string& text) : Label(std::string_view(text)) {}
  Label(const char* text) : Label(std::string_view(text)) {}

  // Between dollar signs, letters slant and _ and ^ lower or raise one character or a {group}:
  // "distance $‖z_{n+1} − z_n‖$".
  [[nodiscard]] static Label typeset(std::string_view markup);

  [[nodiscard]] const std::vector<Run>& runs() const { return runs_; }
  [[nodiscard]] bool empty() const { return runs_.empty(); }
  [[nodiscard]] std::string plain() const;
  [[nodiscard]] Label operator+(const Label& more) const;

  bool operator==(const Label&) const = default;

 private:
  std::vector<Run> runs_;
};

}  // namespace halfspace::figure
