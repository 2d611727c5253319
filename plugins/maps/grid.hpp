#pragma once

#include <halfspace/plugin.hpp>

#include <algorithm>
#include <array>
#include <string>

namespace hs {

inline constexpr Parameter grid_shape{
    "shape", "1 to 3 extents, such as [rows, columns]; absent for a plain signal", HS_SHAPE,
    HS_OPTIONAL};

// The size of a square map, from what the blocks need.
inline std::size_t known_size(std::size_t rows, std::size_t columns) {
  require(rows != 0 || columns != 0, "its size is not known; give one of the blocks a size");
  return columns != 0 ? columns : rows;
}

// An array of 1 to 3 dimensions, stored row by row. Missing axes lead, and have extent 1.
struct Grid {
  explicit Grid(const std::vector<std::size_t>& shape) : dimensions(shape.size()) {
    require(dimensions >= 1 && dimensions <= 3, "a shape must have 1 to 3 extents");
    std::copy(shape.begin(), shape.end(), extents.end() - dimensions);
  }
  Grid(const Arguments& arguments, std::size_t rows, std::size_t columns)
      : Grid(arguments.has("shape") ? arguments.shape("shape")
                                    : std::vector{known_size(rows, columns)}) {}

  std::size_t size() const { return extents[0] * extents[1] * extents[2]; }
  std::size_t stride(std::size_t axis) const {
    return (axis < 1 ? extents[1] : 1) * (axis < 2 ? extents[2] : 1);
  }

  // Lets change(line) rewrite each line along `axis` within the leading corner `part` of `data`.
  // `line` is working space.
  template <class Change>
  void change_lines(std::size_t axis, std::array<std::size_t, 3> part, Out data, Out line,
                    Change change) const {
    const std::size_t outer = axis == 0 ? 1 : 0;
    const std::size_t inner = axis == 2 ? 1 : 2;
    line = line.first(part[axis]);
    for (std::size_t k = 0; k < part[outer] * part[inner]; ++k) {
      const std::size_t start =
          ((k / part[inner]) * stride(outer)) + ((k % part[inner]) * stride(inner));
      for (std::size_t j = 0; j < line.size(); ++j) {
        line[j] = data[start + (j * stride(axis))];
      }
      change(line);
      for (std::size_t j = 0; j < line.size(); ++j) {
        data[start + (j * stride(axis))] = line[j];
      }
    }
  }

  std::size_t longest() const { return std::max({extents[0], extents[1], extents[2]}); }

  std::size_t dimensions;
  std::array<std::size_t, 3> extents{1, 1, 1};
};

// A base for maps from a grid to itself.
class OnGrid {
 public:
  OnGrid(const Arguments& arguments, std::size_t rows, std::size_t columns)
      : grid_(arguments, rows, columns) {}

  std::size_t rows() const { return grid_.size(); }
  std::size_t columns() const { return grid_.size(); }

 protected:
  Grid grid_;
};

}  // namespace hs
