#pragma once

#include <QFont>
#include <QString>

#include <string>
#include <vector>

#include "app/figure/draw/style.hpp"
#include "app/figure/model/label.hpp"

namespace halfspace::figure {

struct TextStyle {
  static constexpr double small = 0.9;

  Colour colour = 0;
  double align = 0;  // the share of the text that comes before its anchor
  double scale = 1;
  bool bold = false;
  bool turned = false;  // reads upwards
};

// A label, set in type.
struct Lettering {
  struct Piece {
    QString text;
    QFont font;
    double x = 0;
    double rise = 0;
  };

  Lettering(const Label& label, const Style& style, const TextStyle& text = {});

  std::vector<Piece> pieces;
  double width = 0;
};

// Plain text broken into lines no wider than `room`, between words where it can be.
[[nodiscard]] std::vector<std::string> wrapped(const std::string& text, double room,
                                               const Style& style, const TextStyle& look = {});
// A tooltip that shows `text` letter for letter.
[[nodiscard]] QString plain_tooltip(const std::string& text);

}  // namespace halfspace::figure
