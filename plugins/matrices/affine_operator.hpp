#pragma once

#include <halfspace/plugin.hpp>

#include "common/krylov.hpp"
#include "matrices/factors.hpp"

namespace hs {

// u ↦ Mu + q, for a monotone M.
class AffineOperator {
 public:
  AffineOperator(Matrix matrix, System system, Vector offset)
      : factors_(std::move(matrix), system),
        system_(system),
        offset_(std::move(offset)),
        right_(offset_.size()),
        lipschitz_(factors_.matrix().norm_estimate()) {}

  // Refuses a matrix that is not square, or not monotone.
  static Matrix checked(const hs_matrix& view) {
    if (view.rows != view.columns) {
      fail("matrix must be square, but is " + std::to_string(view.rows) + " × " +
           std::to_string(view.columns));
    }
    Matrix matrix(view);
    require(is_positive_semidefinite(matrix.symmetric_part(), matrix.norm_bound()),
            "matrix is not monotone: M + Mᵀ must be positive semidefinite");
    return matrix;
  }

  void declare(hs_operator& raw) const {
    raw.lipschitz = lipschitz_;
    raw.traits |= largest_magnitude(offset_) == 0 ? HS_LINEAR : 0;
  }

  void resolvent(double step, In in, Out out) {
    combine(in, -step, offset_, right_);
    factors_.solve(step, right_, out);
  }

  void inexact_resolvent(double step, In in, Out point, Out image, Accept accept) {
    const auto product = [&](In direction, Out out) { matrix().apply(direction, out); };
    forward(point, image);
    if (system_ == System::symmetric) {
      krylov_.conjugate_gradients(step, in, point, image, accept, product);
    } else {
      krylov_.craig(step, in, point, image, accept, product, [&](In direction, Out out) {
        fill(out, 0);
        matrix().add_adjoint(1, direction, out);
      });
    }
  }

  void forward(In in, Out out) const {
    matrix().apply(in, out);
    add(1, offset_, out);
  }

 protected:
  const Matrix& matrix() const { return factors_.matrix(); }
  In offset() const { return offset_; }
  double lipschitz() const { return lipschitz_; }

 private:
  Factors factors_;
  System system_;
  Vector offset_;
  Vector right_;
  double lipschitz_;
  Krylov krylov_;
};

}  // namespace hs
