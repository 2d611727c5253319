#pragma once

#include <optional>
#include <string>
#include <vector>

#include "app/figure/geometry/scene.hpp"
#include "app/figure/geometry/walk.hpp"

// One iteration in words, formulas and numbers. All text is markup for typeset().
namespace halfspace::gui {

struct Line {
  std::string text{};
  std::string value{};                // empty for prose
  std::vector<figure::Role> roles{};  // what it is in the picture
  std::string above{};                // of a fraction that ends the text
  std::string below{};
  std::optional<bool> holds{};  // of a promise
};

// Iteration n of a walk that `strategy` made.
struct Moment {
  const figure::Walk* walk = nullptr;
  const Strategy* strategy = nullptr;
  std::size_t n = 0;
  std::size_t block = 0;  // the one whose graph point is of most interest
};

[[nodiscard]] std::vector<Line> explain(const Moment& moment, figure::Stage stage);
// What the convergence theorem promises of the iteration, and whether each came true.
[[nodiscard]] std::vector<Line> promises(const Moment& moment);

}  // namespace halfspace::gui
