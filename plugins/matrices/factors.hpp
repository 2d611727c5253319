// The factorisations, kept behind one small interface since they are slow to compile.
#pragma once

#include <halfspace/plugin.hpp>

#include <cstdint>
#include <functional>
#include <memory>

#include "matrices/matrix.hpp"

namespace hs {

// Overwrites a right-hand side with the solution.
using Solve = std::function<void(Out)>;

enum class System : std::uint8_t {
  general,    // I + step·M, for a monotone M
  symmetric,  // the same, for a symmetric M
  normal      // I + step·MᵀM
};

// Solves one kind of system, keeping the factors for the last few steps, since a block's step
// changes seldom or comes back under lags.
class Factors {
 public:
  Factors(Matrix matrix, System system);

  const Matrix& matrix() const { return matrix_; }

  void solve(double step, In right, Out x);
  // In place, and without refinement.
  void solve_roughly(double step, Out right) { factored(step).solve(right); }

 private:
  struct Factored {
    double step;
    Solve solve;
    bool needs_refining = false;
  };

  const Factored& factored(double step);
  bool loses_digits(const Factored& factors);
  Solve factorise(double step);
  void find_residual(double step, In right, In x);

  Matrix matrix_;
  System system_;

  Vector gram_;                   // MᵀM of a dense matrix, once it is needed
  std::vector<Factored> recent_;  // the latest first
  Vector residual_;
};

// To within the rounding of a matrix of norm `scale`. `symmetric` must be so.
bool is_positive_semidefinite(const Matrix& symmetric, double scale);

}  // namespace hs
