#pragma once

#include <gmock/gmock.h>

#include <cmath>
#include <numeric>

#include "core/base/matrix.hpp"

// Plain arithmetic that shares nothing with the solver's kernels.
namespace halfspace::test {

inline double inner(ConstSpan x, ConstSpan y) {
  return std::inner_product(x.begin(), x.end(), y.begin(), 0.0);
}

inline double length(ConstSpan x) { return std::sqrt(inner(x, x)); }

// x + factor·y
inline Vector combined(Vector x, double factor, const Vector& y) {
  for (std::size_t j = 0; j < x.size(); ++j) {
    x[j] += factor * y.at(j);
  }
  return x;
}

inline double distance_between(const Vector& x, const Vector& y) {
  return length(combined(x, -1, y));
}

inline Vector times(const Matrix& matrix, const Vector& x) {
  Vector out(matrix.rows);
  matrix.for_each(
      [&](std::size_t row, std::size_t column, double value) { out[row] += value * x.at(column); });
  return out;
}

inline Vector transpose_times(const Matrix& matrix, const Vector& y) {
  Vector out(matrix.columns);
  matrix.for_each(
      [&](std::size_t row, std::size_t column, double value) { out[column] += value * y.at(row); });
  return out;
}

inline auto is_near(const Vector& expected, double tolerance) {
  return testing::Pointwise(testing::DoubleNear(tolerance), expected);
}

}  // namespace halfspace::test
