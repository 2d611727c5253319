#include "core/linear/kernels.hpp"

namespace halfspace::kernels {
namespace {

// Calls visit(column, value) for each entry of a row.
template <class Visit>
void along_row(const Matrix& matrix, std::size_t row, Visit visit) {
  const double* values = matrix.values.data();
  const std::uint32_t* columns = matrix.column_indices.data();
  const std::size_t end = matrix.row_starts[row + 1];
  for (std::size_t at = matrix.row_starts[row]; at < end; ++at) {
    visit(columns[at], values[at]);
  }
}

}  // namespace

void sparse_product(const Matrix& matrix, Range rows, ConstSpan in, Span out) {
  for (std::size_t r = 0; r < rows.count; ++r) {
    double sum = 0;
    along_row(matrix, rows.first + r, [&](std::size_t j, double value) { sum += value * in[j]; });
    out[r] += sum;
  }
}

void sparse_adjoint(const Matrix& matrix, Range rows, ConstSpan in, Span out) {
  for (std::size_t r = 0; r < rows.count; ++r) {
    const double factor = in[r];
    along_row(matrix, rows.first + r,
              [&](std::size_t j, double value) { out[j] += value * factor; });
  }
}

void sparse_products(const Matrix& matrix, Range rows, ConstSpan in1, ConstSpan in2, Span out1,
                     Span out2) {
  for (std::size_t r = 0; r < rows.count; ++r) {
    double sum1 = 0;
    double sum2 = 0;
    along_row(matrix, rows.first + r, [&](std::size_t j, double value) {
      sum1 += value * in1[j];
      sum2 += value * in2[j];
    });
    out1[r] += sum1;
    out2[r] += sum2;
  }
}

void sparse_adjoints(const Matrix& matrix, Range rows, ConstSpan in1, ConstSpan in2, Span out1,
                     Span out2) {
  for (std::size_t r = 0; r < rows.count; ++r) {
    const double factor1 = in1[r];
    const double factor2 = in2[r];
    along_row(matrix, rows.first + r, [&](std::size_t j, double value) {
      out1[j] += value * factor1;
      out2[j] += value * factor2;
    });
  }
}

}  // namespace halfspace::kernels
