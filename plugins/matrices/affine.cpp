// A(u) = Mu + q
#include <halfspace/plugin.hpp>

#include "matrices/affine_operator.hpp"

namespace hs {
namespace {

struct Affine : AffineOperator {
  Affine(const Arguments& arguments, std::size_t size)
      : AffineOperator(checked(arguments.matrix("matrix")), System::general,
                       arguments.vector("vector", size)) {}
};

const bool affine = add_function<Affine>({
    .name = "affine",
    .group = "Monotone operators",
    .summary = "u ↦ Mu + q, where M + Mᵀ is positive semidefinite",
    .parameters = {{"matrix", "M", HS_MATRIX, HS_FIXES_SIZE}, {"vector", "q", HS_ENTRIES, 0, "0"}},
    .examples = R"({ type = "affine", matrix = [[1, 2], [-2, 0.5]], vector = [1, -1] }
{ type = "affine", matrix = [[0, 1, -2], [-1, 0, 3], [2, -3, 0]], weight = 2 })",
});

}  // namespace
}  // namespace hs
