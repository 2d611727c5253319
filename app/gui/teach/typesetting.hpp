#pragma once

#include <QString>

#include <string>
#include <string_view>

#include "core/base/types.hpp"

class QLabel;

// Text with formulas, as HTML. Every character of the source is escaped, so a stranger's lesson
// cannot name an image, a link or a style sheet.
namespace halfspace::gui {

// Paragraphs, with **bold** and $formulas$ as figure::Label::typeset reads them.
[[nodiscard]] QString typeset(std::string_view markup);
// One line that ends in a built-up fraction.
[[nodiscard]] QString typeset_fraction(std::string_view before, std::string_view above,
                                       std::string_view below);
// For what those two return.
[[nodiscard]] QLabel* typeset_label(const QString& name = {});

// To four figures, as markup for a formula: "−1.25", "3.1×10^{−7}".
[[nodiscard]] std::string number_markup(double number);
// The first entries of a long one.
[[nodiscard]] std::string vector_markup(ConstSpan entries);

}  // namespace halfspace::gui
