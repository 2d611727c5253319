#pragma once

#include <optional>
#include <vector>

#include "app/figure/model/panel.hpp"
#include "app/figure/model/ranges.hpp"
#include "app/figure/model/scale.hpp"

namespace halfspace::figure {

struct CellIndex {
  std::size_t row = 0;
  std::size_t column = 0;
};

[[nodiscard]] std::optional<CellIndex> cell_at(const Cells& cells, double x, double y);
// The colour of a value, `share` of the way along the key.
[[nodiscard]] Colour cell_colour(const Cells& cells, double share, const Theme& theme);

// The cells that are in view, in colour.
struct Raster {
  std::size_t rows = 0;
  std::size_t columns = 0;
  Interval x{};
  Interval y{};
  std::vector<Colour> colours{};  // row by row; the background where empty
  bool is_merged = false;
};

// Merges neighbours to stay within the given size: an image's by their mean, a heat map's by their
// greatest value, which is drawn paler the fewer of them are filled.
[[nodiscard]] Raster raster_of(const Cells& cells, const Ranges& ranges, const Theme& theme,
                               std::size_t most_rows, std::size_t most_columns);

}  // namespace halfspace::figure
