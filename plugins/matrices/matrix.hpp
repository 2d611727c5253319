#pragma once

#include <halfspace/plugin.hpp>

#include <cstdint>

namespace hs {

// An hs_matrix with products. It owns its entries only where it had to rearrange them.
class Matrix {
 public:
  struct Entry {
    std::size_t row;
    std::size_t column;
    double value;
  };

  explicit Matrix(const hs_matrix& view) : view_(view) {}
  // Entries at the same place add up.
  Matrix(std::size_t rows, std::size_t columns, const std::vector<Entry>& entries, bool sparse);
  Matrix(const Matrix&) = delete;
  Matrix(Matrix&&) = default;
  Matrix& operator=(const Matrix&) = delete;
  Matrix& operator=(Matrix&&) = default;
  ~Matrix() = default;

  std::size_t rows() const { return view_.rows; }
  std::size_t columns() const { return view_.columns; }
  bool is_sparse() const { return view_.row_starts != nullptr; }
  In values() const { return {view_.values, start(rows())}; }

  // Calls visit(column, value) for each stored entry of a row.
  template <class Visit>
  void for_row(std::size_t row, Visit visit) const {
    for (std::size_t at = start(row), column = 0; at < start(row + 1); ++at, ++column) {
      visit(is_sparse() ? view_.column_indices[at] : column, view_.values[at]);
    }
  }
  // Calls visit(row, column, value).
  template <class Visit>
  void for_each(Visit visit) const {
    for (std::size_t row = 0; row < rows(); ++row) {
      for_row(row, [&](std::size_t column, double value) { visit(row, column, value); });
    }
  }

  // The matrix of change(row, column, value), stored as this one is.
  template <class Change>
  Matrix rebuilt(std::size_t new_rows, std::size_t new_columns, Change change) const {
    std::vector<Entry> entries;
    for_each([&](std::size_t row, std::size_t column, double value) {
      change(Entry{row, column, value}, entries);
    });
    return {new_rows, new_columns, entries, is_sparse()};
  }
  Matrix transposed() const;
  Matrix symmetric_part() const;

  In row_values(std::size_t row) const {
    return values().subspan(start(row), start(row + 1) - start(row));
  }
  double row_times(std::size_t row, In in) const;
  void add_row(std::size_t row, double factor, Out out) const;
  void apply(In in, Out out) const;
  // out += factor * Mᵀ in
  void add_adjoint(double factor, In in, Out out) const;
  // At least the largest singular value: the first quick and certain, the second close.
  double norm_bound() const;
  double norm_estimate() const;

 private:
  std::size_t start(std::size_t row) const {
    return is_sparse() ? view_.row_starts[row] : row * columns();
  }

  void merge_repeats();

  hs_matrix view_;
  Vector values_;
  std::vector<std::size_t> row_starts_;
  std::vector<std::uint32_t> column_indices_;
};

}  // namespace hs
