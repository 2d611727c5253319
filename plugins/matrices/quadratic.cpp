// f(u) = ½⟨u, Qu⟩ + ⟨q, u⟩
#include <halfspace/plugin.hpp>

#include "matrices/affine_operator.hpp"
#include "matrices/quadratic_conjugate.hpp"

namespace hs {
namespace {

class Quadratic : public AffineOperator {
 public:
  Quadratic(const Arguments& arguments, std::size_t size)
      : AffineOperator(checked(arguments.matrix("matrix")).symmetric_part(), System::symmetric,
                       arguments.vector("vector", size)) {}

  double value(In u) const {
    double total = 0;
    for (std::size_t row = 0; row < u.size(); ++row) {
      total += u[row] * ((matrix().row_times(row, u) / 2) + offset()[row]);
    }
    return total;
  }

  double conjugate(In v, bool relaxed) {
    return quadratic_conjugate(*this, lipschitz(), v, relaxed);
  }
};

const bool quadratic = add_function<Quadratic>({
    .name = "quadratic",
    .group = "Losses",
    .summary = "½⟨u, Qu⟩ + ⟨q, u⟩, where Q is positive semidefinite",
    .parameters = {{"matrix", "Q, of which the symmetric part counts", HS_MATRIX, HS_FIXES_SIZE},
                   {"vector", "q", HS_ENTRIES, 0, "0"}},
    .examples = R"({ type = "quadratic", matrix = [[2, 1], [1, 3]], vector = [1, -1] }
{ type = "quadratic", matrix = [[1, -2, 0], [0, 1, 0], [0, 0, 0]], weight = 3 })",
});

}  // namespace
}  // namespace hs
