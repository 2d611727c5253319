#pragma once

#include <string>

#include "app/figure/export/sheet.hpp"

namespace halfspace::figure {

// A TikZ picture with a pgfplots axis for each panel, its curves in the data's own units. The file
// can be \input into a document that loads pgfplots, or compiled by itself.
[[nodiscard]] std::string pgfplots_text(const Figure& figure, const Sheet& sheet);

}  // namespace halfspace::figure
