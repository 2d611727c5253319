#pragma once

#include <halfspace/plugin.hpp>

#include "common/vectors.hpp"
#include "matrices/factors.hpp"

namespace hs {

// Minimises ½‖x − u‖² + (step/2)‖Mx − b‖², through a system of the smaller of M's two sizes.
class Ridge {
 public:
  explicit Ridge(const hs_matrix& matrix)
      : matrix_(matrix),
        wide_(matrix.rows < matrix.columns),
        factors_(wide_ ? matrix_.transposed() : Matrix(matrix), System::normal),
        right_(std::min(matrix.rows, matrix.columns)),
        multipliers_(wide_ ? matrix.rows : 0),
        pull_(wide_ ? 0 : matrix.columns) {}

  const Matrix& matrix() const { return matrix_; }

  // `b` must outlive the calls of `solve`.
  void aim_at(In b) {
    target_ = b;
    if (!wide_) {
      fill(pull_, 0);
      matrix_.add_adjoint(1, b, pull_);
    }
  }

  void solve(double step, In u, Out x) {
    if (wide_) {
      matrix_.apply(u, right_);
      combine(target_, -1, right_, right_);
      factors_.solve(step, right_, multipliers_);
      copy(u, x);
      matrix_.add_adjoint(step, multipliers_, x);
    } else {
      combine(u, step, pull_, right_);
      factors_.solve(step, right_, x);
    }
  }

 private:
  Matrix matrix_;
  bool wide_;
  Factors factors_;
  In target_;
  Vector right_;
  Vector multipliers_;
  Vector pull_;  // Mᵀb
};

}  // namespace hs
