#pragma once

#include <halfspace/plugin.hpp>

namespace hs {

inline constexpr Parameter matrix_shape{
    "shape", "[rows, columns] of the matrix that u holds row by row", HS_SHAPE, HS_FIXES_SIZE};

struct MatrixShape {
  explicit MatrixShape(const Arguments& arguments) {
    const std::vector<std::size_t> shape = arguments.shape("shape");
    require(shape.size() == 2, "shape must be [rows, columns]");
    rows = shape[0];
    columns = shape[1];
  }

  std::size_t rows;
  std::size_t columns;
};

}  // namespace hs
