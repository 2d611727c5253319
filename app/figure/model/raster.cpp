#include "app/figure/model/raster.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace halfspace::figure {
namespace {

// The cells, of `count` that share `span`, that lie in `range`.
Range cells_within(Interval span, std::size_t count, Interval range) {
  const auto index = [&](double at) {
    return static_cast<std::size_t>(
        std::round((span.clamp(at) - span.low) / span.length() * static_cast<double>(count)));
  };
  return {.first = index(range.low), .count = index(range.high) - index(range.low)};
}

Range share_of(Range whole, std::size_t part, std::size_t parts) {
  const std::size_t first = whole.count * part / parts;
  return {.first = whole.first + first, .count = (whole.count * (part + 1) / parts) - first};
}

Interval row_span(const Cells& cells) {
  return {.low = -0.5, .high = static_cast<double>(cells.rows) - 0.5};
}

struct Merged {
  double value = 0;
  double filled = 0;  // the share of cells that are not empty
};

Merged merge_cells(const Cells& cells, Range rows, Range columns) {
  double greatest = -std::numeric_limits<double>::infinity();
  double sum = 0;
  double count = 0;
  for (std::size_t row = rows.first; row < rows.end(); ++row) {
    for (const double value : columns.of(ConstSpan(cells.values).subspan(row * cells.columns))) {
      if (!std::isnan(value)) {
        greatest = std::max(greatest, value);
        sum += value;
        ++count;
      }
    }
  }
  return {.value = cells.ramp ? greatest : sum / count,
          .filled = count / static_cast<double>(rows.count * columns.count)};
}

}  // namespace

std::optional<CellIndex> cell_at(const Cells& cells, double x, double y) {
  if (cells.values.empty() || !cells.span.contains(x) || !row_span(cells).contains(y)) {
    return std::nullopt;
  }
  const double column =
      (x - cells.span.low) / cells.span.length() * static_cast<double>(cells.columns);
  return CellIndex{.row = std::min(static_cast<std::size_t>(std::floor(y + 0.5)), cells.rows - 1),
                   .column = std::min(static_cast<std::size_t>(column), cells.columns - 1)};
}

Colour cell_colour(const Cells& cells, double share, const Theme& theme) {
  share = share > 0 ? std::min(share, 1.0) : 0;  // also for the logarithm of 0
  return cells.ramp ? theme.shade(*cells.ramp, share) : blend(0x000000, 0xFFFFFF, share);
}

Raster raster_of(const Cells& cells, const Ranges& ranges, const Theme& theme,
                 std::size_t most_rows, std::size_t most_columns) {
  constexpr std::size_t shades = 256;
  std::array<Colour, shades> colours{};
  for (std::size_t shade = 0; shade < shades; ++shade) {
    colours[shade] = cell_colour(cells, static_cast<double>(shade) / (shades - 1), theme);
  }
  const Scale key(ranges.key, cells.key.logarithmic, 0.5, shades - 0.5);
  const Range rows = cells_within(row_span(cells), cells.rows, ranges.y);
  const Range columns = cells_within(cells.span, cells.columns, ranges.x);
  Raster raster{.rows = std::min(rows.count, std::max<std::size_t>(most_rows, 1)),
                .columns = std::min(columns.count, std::max<std::size_t>(most_columns, 1)),
                .x = {cells.span.clamp(ranges.x.low), cells.span.clamp(ranges.x.high)},
                .y = {row_span(cells).clamp(ranges.y.low), row_span(cells).clamp(ranges.y.high)}};
  raster.is_merged = raster.rows < rows.count || raster.columns < columns.count;
  raster.colours.assign(raster.rows * raster.columns, theme.background);
  for (std::size_t column = 0; column < raster.columns; ++column) {
    const Range across = share_of(columns, column, raster.columns);
    const double x =
        std::lerp(raster.x.low, raster.x.high,
                  (static_cast<double>(column) + 0.5) / static_cast<double>(raster.columns));
    const double strength = cells.planned_from && x > *cells.planned_from ? 0.35 : 1;
    for (std::size_t row = 0; row < raster.rows; ++row) {
      const Merged merged = merge_cells(cells, share_of(rows, row, raster.rows), across);
      if (merged.filled > 0) {
        const Colour colour =
            colours[static_cast<std::size_t>(key.place(ranges.key.clamp(merged.value)))];
        const double cover = strength * (0.5 + (0.5 * merged.filled));
        raster.colours[(row * raster.columns) + column] =
            cover < 1 ? blend(theme.background, colour, cover) : colour;
      }
    }
  }
  return raster;
}

}  // namespace halfspace::figure
