// f(u) = ½‖Mu − b‖²
#include <halfspace/plugin.hpp>

#include "common/krylov.hpp"
#include "matrices/quadratic_conjugate.hpp"
#include "matrices/ridge.hpp"

namespace hs {
namespace {

class LeastSquares {
 public:
  explicit LeastSquares(const Arguments& arguments)
      : ridge_(arguments.matrix("matrix")),
        target_(arguments.vector("target", ridge_.matrix().rows())),
        lipschitz_(square(ridge_.matrix().norm_estimate())) {
    ridge_.aim_at(target_);
  }

  void declare(hs_operator& raw) const {
    raw.lipschitz = lipschitz_;
    raw.traits |= largest_magnitude(target_) == 0 ? HS_LINEAR : 0;
  }

  void resolvent(double step, In in, Out out) { ridge_.solve(step, in, out); }

  void inexact_resolvent(double step, In in, Out point, Out image, Accept accept) {
    forward(point, image);
    krylov_.conjugate_gradients(step, in, point, image, accept,
                                [&](In direction, Out out) { gradient(direction, 0, out); });
  }

  void forward(In in, Out out) const { gradient(in, 1, out); }

  double value(In u) const {
    double total = 0;
    for (std::size_t row = 0; row < target_.size(); ++row) {
      total += square(ridge_.matrix().row_times(row, u) - target_[row]);
    }
    return total / 2;
  }

  double conjugate(In v, bool relaxed) {
    return quadratic_conjugate(*this, lipschitz_, v, relaxed);
  }

 private:
  // Mᵀ(Mu − share·b), in one pass over M.
  void gradient(In u, double share, Out out) const {
    const Matrix& matrix = ridge_.matrix();
    fill(out, 0);
    for (std::size_t row = 0; row < matrix.rows(); ++row) {
      matrix.add_row(row, matrix.row_times(row, u) - (share * target_[row]), out);
    }
  }

  Ridge ridge_;
  Vector target_;
  double lipschitz_;
  Krylov krylov_;
};

const bool least_squares = add_function<LeastSquares>({
    .name = "least_squares",
    .group = "Losses",
    .summary = "½‖Mu − b‖²",
    .parameters = {{"matrix", "M", HS_MATRIX, HS_FIXES_SIZE},
                   {"target", "b, a number or one for each row", HS_LIST, 0, "[0]"}},
    .examples =
        R"({ type = "least_squares", matrix = [[1, 2], [0, 1], [3, -1]], target = [1, 0, 2] }
{ type = "least_squares", matrix = [[1, 2, 0, -1], [0, 1, 1, 3]], target = [1, -2], weight = 0.5 }
{ type = "least_squares", matrix = [[1, 1], [2, 2]] })",
});

}  // namespace
}  // namespace hs
