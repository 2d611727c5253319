#pragma once

#include <QWidget>

#include <chrono>
#include <functional>

#include "app/gui/document/document.hpp"

namespace halfspace::gui {

// Calls `refresh` while `widget` is in view: at once for a change of the document, and no more
// often than `least_gap` as its runs advance.
void follow_document(QWidget* widget, const Document& document, std::chrono::milliseconds least_gap,
                     std::function<void()> refresh);

}  // namespace halfspace::gui
