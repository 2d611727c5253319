// A(x, y) = (Mᵀy, −Mx) + q, whose zeros are the saddle points of ⟨y, Mx⟩ + ⟨q_x, x⟩ − ⟨q_y, y⟩
#include <halfspace/plugin.hpp>

#include "matrices/affine_operator.hpp"

namespace hs {
namespace {

struct Saddle : AffineOperator {
  Saddle(const Arguments& arguments, std::size_t size)
      : AffineOperator(skew(Matrix(arguments.matrix("matrix"))), System::general,
                       arguments.vector("vector", size)) {
    require(size == implied_size(arguments), "the size must be the matrix's columns plus its rows");
  }

  static std::size_t implied_size(const Arguments& arguments) {
    return arguments.matrix("matrix").rows + arguments.matrix("matrix").columns;
  }

  static Matrix skew(const Matrix& payoff) {
    const std::size_t size = payoff.rows() + payoff.columns();
    return payoff.rebuilt(size, size, [&](Matrix::Entry e, auto& entries) {
      entries.push_back({e.column, payoff.columns() + e.row, e.value});
      entries.push_back({payoff.columns() + e.row, e.column, -e.value});
    });
  }
};

const bool saddle = add_function<Saddle>({
    .name = "saddle",
    .group = "Monotone operators",
    .summary = "(x, y) ↦ (Mᵀy, −Mx) + q, from the bilinear min over x and max over y of ⟨y, Mx⟩",
    .parameters = {{"matrix", "M; u holds x, then y", HS_MATRIX},
                   {"vector", "q", HS_ENTRIES, 0, "0"}},
    .examples = R"({ type = "saddle", matrix = [[1, -1, 0], [2, 0, 1]] }
{ type = "saddle", matrix = [[2]], vector = [1, -3] })",
});

}  // namespace
}  // namespace hs
