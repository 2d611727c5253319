#include "app/figure/model/page.hpp"

namespace halfspace::figure {

const Names& preset_names() {
  static const Names names{"one_column", "two_column", "slide"};
  return names;
}

Page Page::of(Preset preset) {
  if (preset == Preset::slide) {
    return {.width = 254, .height = 143, .font_size = 13, .dpi = 192, .dashes = false};
  }
  return preset == Preset::one_column ? Page{.width = 86} : Page{};
}

}  // namespace halfspace::figure
