#pragma once

#include <cstdint>
#include <vector>

#include "core/base/types.hpp"

namespace halfspace {

// Any array of numbers: a matrix, an image, or a vector (one column). Dense and row by row where
// `row_starts` is empty; otherwise compressed sparse rows, columns ascending in each row.
struct Matrix {
  std::size_t rows = 0;
  std::size_t columns = 0;
  Vector values{};
  std::vector<std::size_t> row_starts{};
  std::vector<std::uint32_t> column_indices{};

  [[nodiscard]] bool is_sparse() const { return !row_starts.empty(); }

  // Calls visit(column, value) for each stored entry of a row.
  template <class Visit>
  void for_each_in_row(std::size_t row, Visit visit) const {
    if (is_sparse()) {
      for (std::size_t at = row_starts[row]; at < row_starts[row + 1]; ++at) {
        visit(std::size_t{column_indices[at]}, values[at]);
      }
    } else {
      for (std::size_t column = 0; column < columns; ++column) {
        visit(column, values[(row * columns) + column]);
      }
    }
  }

  // Calls visit(row, column, value) for each stored entry, row by row.
  template <class Visit>
  void for_each(Visit visit) const {
    for (std::size_t row = 0; row < rows; ++row) {
      for_each_in_row(row, [&](std::size_t column, double value) { visit(row, column, value); });
    }
  }

  // All rows × columns entries, row by row.
  [[nodiscard]] Vector dense_values() const {
    Vector dense(rows * columns);
    for_each([&](std::size_t row, std::size_t column, double value) {
      dense[(row * columns) + column] = value;
    });
    return dense;
  }
};

}  // namespace halfspace
