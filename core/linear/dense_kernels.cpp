#include <array>
#include <cstring>

#include "core/linear/kernels.hpp"
#include "core/linear/multiversion.hpp"

namespace halfspace::kernels {
namespace {

constexpr std::size_t lanes = 4;
using Lanes = double __attribute__((vector_size(lanes * sizeof(double))));

// Four rows against two vectors keep eight sums in flight, which hides the adder's latency.
constexpr std::size_t tile_rows = 4;

template <std::size_t Count>
using Inputs = std::array<const double*, Count>;
template <std::size_t Count>
using Outputs = std::array<double*, Count>;

template <std::size_t Rows, std::size_t Count>
void product_tile(const double* tile, std::size_t columns, Inputs<Count> in, Outputs<Count> out,
                  std::size_t row) {
  std::array<Lanes, Rows * Count> sums{};
  const std::size_t whole = columns - (columns % lanes);
  for (std::size_t j = 0; j < whole; j += lanes) {
#pragma GCC unroll 8
    for (std::size_t s = 0; s < Rows * Count; ++s) {
      Lanes entries;
      Lanes values;
      std::memcpy(&entries, tile + ((s / Count) * columns) + j, sizeof entries);
      std::memcpy(&values, in[s % Count] + j, sizeof values);
      sums[s] += entries * values;
    }
  }
#pragma GCC unroll 8
  for (std::size_t s = 0; s < Rows * Count; ++s) {
    double sum = (sums[s][0] + sums[s][2]) + (sums[s][1] + sums[s][3]);
    for (std::size_t j = whole; j < whole + (columns % lanes); ++j) {
      sum += tile[((s / Count) * columns) + j] * in[s % Count][j];
    }
    out[s % Count][row + (s / Count)] += sum;
  }
}

template <std::size_t Rows, std::size_t Count>
void adjoint_tile(const double* tile, std::size_t columns, Inputs<Count> in, Outputs<Count> out,
                  std::size_t row) {
  std::array<double, Rows * Count> factors{};
  for (std::size_t s = 0; s < Rows * Count; ++s) {
    factors[s] = in[s % Count][row + (s / Count)];
  }
#pragma omp simd
  for (std::size_t j = 0; j < columns; ++j) {
#pragma GCC unroll 2
    for (std::size_t c = 0; c < Count; ++c) {
      double sum = out[c][j];
#pragma GCC unroll 4
      for (std::size_t r = 0; r < Rows; ++r) {
        sum += factors[(r * Count) + c] * tile[(r * columns) + j];
      }
      out[c][j] = sum;
    }
  }
}

template <bool Adjoint, std::size_t Count>
void by_tiles(const Matrix& matrix, Range rows, Inputs<Count> in, Outputs<Count> out) {
  const std::size_t columns = matrix.columns;
  const double* first = matrix.values.data() + (rows.first * columns);
  const auto tile = [&]<std::size_t Rows>(std::size_t row) {
    if constexpr (Adjoint) {
      adjoint_tile<Rows, Count>(first + (row * columns), columns, in, out, row);
    } else {
      product_tile<Rows, Count>(first + (row * columns), columns, in, out, row);
    }
  };
  std::size_t row = 0;
  for (; row + tile_rows <= rows.count; row += tile_rows) {
    tile.template operator()<tile_rows>(row);
  }
  for (; row < rows.count; ++row) {
    tile.template operator()<1>(row);
  }
}

}  // namespace

HALFSPACE_MULTIVERSION void dense_product(const Matrix& matrix, Range rows, ConstSpan in,
                                          Span out) {
  by_tiles<false, 1>(matrix, rows, {in.data()}, {out.data()});
}

HALFSPACE_MULTIVERSION void dense_adjoint(const Matrix& matrix, Range rows, ConstSpan in,
                                          Span out) {
  by_tiles<true, 1>(matrix, rows, {in.data()}, {out.data()});
}

HALFSPACE_MULTIVERSION void dense_products(const Matrix& matrix, Range rows, ConstSpan in1,
                                           ConstSpan in2, Span out1, Span out2) {
  by_tiles<false, 2>(matrix, rows, {in1.data(), in2.data()}, {out1.data(), out2.data()});
}

HALFSPACE_MULTIVERSION void dense_adjoints(const Matrix& matrix, Range rows, ConstSpan in1,
                                           ConstSpan in2, Span out1, Span out2) {
  by_tiles<true, 2>(matrix, rows, {in1.data(), in2.data()}, {out1.data(), out2.data()});
}

}  // namespace halfspace::kernels
