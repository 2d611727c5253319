#include "matrices/matrix.hpp"

#include <algorithm>
#include <numeric>

#include "common/operator_norm.hpp"
#include "common/vectors.hpp"

namespace hs {

Matrix::Matrix(std::size_t rows, std::size_t columns, const std::vector<Entry>& entries,
               bool sparse)
    : view_{rows, columns, nullptr, nullptr, nullptr},
      values_(sparse ? entries.size() : rows * columns) {
  view_.values = values_.data();
  if (!sparse) {
    for (const Entry& entry : entries) {
      values_[(entry.row * columns) + entry.column] += entry.value;
    }
    return;
  }
  row_starts_.resize(rows + 2);
  column_indices_.resize(entries.size());
  for (const Entry& entry : entries) {
    ++row_starts_[entry.row + 2];
  }
  std::partial_sum(row_starts_.begin(), row_starts_.end(), row_starts_.begin());
  for (const Entry& entry : entries) {
    const std::size_t at = row_starts_[entry.row + 1]++;
    values_[at] = entry.value;
    column_indices_[at] = static_cast<std::uint32_t>(entry.column);
  }
  merge_repeats();
  view_.row_starts = row_starts_.data();
  view_.column_indices = column_indices_.data();
}

void Matrix::merge_repeats() {
  std::vector<std::size_t> past_latest(columns());  // 1 + where each column was last stored
  std::size_t kept = 0;
  for (std::size_t row = 0, at = 0; row < rows(); ++row) {
    for (; at < row_starts_[row + 1]; ++at) {
      std::size_t& past = past_latest[column_indices_[at]];
      if (past > row_starts_[row]) {
        values_[past - 1] += values_[at];
      } else {
        values_[kept] = values_[at];
        column_indices_[kept] = column_indices_[at];
        past = ++kept;
      }
    }
    row_starts_[row + 1] = kept;
  }
}

Matrix Matrix::transposed() const {
  return rebuilt(columns(), rows(), [](Entry e, std::vector<Entry>& entries) {
    entries.push_back({e.column, e.row, e.value});
  });
}

Matrix Matrix::symmetric_part() const {
  return rebuilt(rows(), columns(), [](Entry e, std::vector<Entry>& entries) {
    entries.push_back({e.row, e.column, e.value / 2});
    entries.push_back({e.column, e.row, e.value / 2});
  });
}

double Matrix::row_times(std::size_t row, In in) const {
  if (!is_sparse()) {
    return dot(row_values(row), in);
  }
  double total = 0;
  for_row(row, [&](std::size_t column, double value) { total += value * in[column]; });
  return total;
}

void Matrix::add_row(std::size_t row, double factor, Out out) const {
  if (is_sparse()) {
    for_row(row, [&](std::size_t column, double value) { out[column] += factor * value; });
  } else {
    add(factor, row_values(row), out);
  }
}

void Matrix::apply(In in, Out out) const {
  for (std::size_t row = 0; row < rows(); ++row) {
    out[row] = row_times(row, in);
  }
}

void Matrix::add_adjoint(double factor, In in, Out out) const {
  for (std::size_t row = 0; row < rows(); ++row) {
    add_row(row, factor * in[row], out);
  }
}

// ‖M‖² ≤ ‖|M|ᵀ|M|‖∞, which is tight for the usual sparse matrices.
double Matrix::norm_bound() const {
  Vector sums(columns() + 1);
  for (std::size_t row = 0; row < rows(); ++row) {
    const double row_sum = sum_of_magnitudes(row_values(row));
    for_row(row,
            [&](std::size_t column, double value) { sums[column] += std::abs(value) * row_sum; });
  }
  return std::sqrt(largest(sums));
}

double Matrix::norm_estimate() const {
  return std::sqrt(squared_norm(columns(), square(norm_bound()), [&](In in, Out out) {
    fill(out, 0);
    for (std::size_t row = 0; row < rows(); ++row) {
      add_row(row, row_times(row, in), out);
    }
  }));
}

}  // namespace hs
