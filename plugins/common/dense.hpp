#pragma once

#include <halfspace/plugin.hpp>

namespace hs {

// Every entry, row by row, of an argument that is never large.
inline Vector dense_entries(const hs_matrix& matrix) {
  const std::size_t size = matrix.rows * matrix.columns;
  if (matrix.row_starts == nullptr) {
    return {matrix.values, matrix.values + size};
  }
  Vector entries(size);
  for (std::size_t row = 0; row < matrix.rows; ++row) {
    for (std::size_t at = matrix.row_starts[row]; at < matrix.row_starts[row + 1]; ++at) {
      entries[(row * matrix.columns) + matrix.column_indices[at]] = matrix.values[at];
    }
  }
  return entries;
}

}  // namespace hs
