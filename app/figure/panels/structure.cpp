#include "app/figure/panels/structure.hpp"

#include <fmt/format.h>

#include <cmath>
#include <limits>

#include "app/figure/panels/captions.hpp"

namespace halfspace::figure {
namespace {

constexpr std::size_t most_structure_lines = 300;

// Blocks in consecutive groups, each a row or column of the picture.
struct Lines {
  Lines(const Problem& problem, Range of_blocks)
      : blocks(of_blocks),
        per_line((blocks.count + most_structure_lines - 1) / most_structure_lines) {
    for (std::size_t block = blocks.first; block < blocks.end(); block += per_line) {
      names.push_back(problem.blocks[block].name + (per_line > 1 ? " …" : ""));
    }
  }
  [[nodiscard]] std::size_t line_of(std::size_t block) const {
    return (block - blocks.first) / per_line;
  }

  Range blocks;
  std::size_t per_line;
  std::vector<std::string> names;
};

double share_filled(const LinearMap& map, Range rows) {
  const Matrix* matrix = map.matrix();
  const std::size_t entries = matrix != nullptr && matrix->is_sparse()
                                  ? matrix->row_starts[rows.end()] - matrix->row_starts[rows.first]
                                  : map.cost(rows);
  return std::min(1.0, static_cast<double>(entries) /
                           (static_cast<double>(rows.count) * static_cast<double>(map.columns())));
}

std::string map_text(const LinearMap& map, Range rows) {
  if (const auto factor = map.scalar(); factor && rows.count == map.rows()) {
    if (std::abs(*factor) == 1) {
      return *factor > 0 ? "Id" : "−Id";
    }
    return fmt::format("{:.3g} Id", *factor);
  }
  return fmt::format("{} × {}", rows.count, map.columns());
}

}  // namespace

Panel structure_panel(const Problem& problem) {
  Panel panel = blank_panel(Plot::structure);
  if (problem.dual_blocks() == 0 || problem.primal_blocks == 0) {
    return panel;
  }
  const Lines columns(problem, {.first = 0, .count = problem.primal_blocks});
  const Lines rows(problem, {.first = problem.primal_blocks, .count = problem.dual_blocks()});
  panel.x = {.title = "primal block", .names = columns.names};
  panel.y = {.title = "dual block", .reversed = true, .names = rows.names};
  Cells cells{.rows = rows.names.size(),
              .columns = columns.names.size(),
              .span = {.low = -0.5, .high = static_cast<double>(columns.names.size()) - 0.5},
              .key = {.title = "% of entries filled", .range = Interval{.low = 0, .high = 100}},
              .ramp = Ramp::density,
              .empty_text = "no map"};
  cells.values.assign(cells.rows * cells.columns, std::numeric_limits<double>::quiet_NaN());
  const bool has_texts = rows.per_line == 1 && columns.per_line == 1;
  cells.texts.resize(has_texts ? cells.values.size() : 0);
  for (const Coupling& coupling : problem.couplings) {
    const Range parts = problem.terms[coupling.dual].blocks;
    for (std::size_t block = parts.first; block < parts.end(); ++block) {
      const std::size_t cell =
          (rows.line_of(block) * cells.columns) + columns.line_of(coupling.primal);
      const Range part = problem.blocks[block].rows;
      cells.values[cell] = std::fmax(cells.values[cell], 100 * share_filled(*coupling.map, part));
      if (has_texts) {
        cells.texts[cell] = map_text(*coupling.map, part);
      }
    }
  }
  panel.cells = std::move(cells);
  return panel;
}

}  // namespace halfspace::figure
