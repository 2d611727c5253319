#include "matrices/factors.hpp"

#include <Eigen/Cholesky>
#include <Eigen/LU>
#include <Eigen/SparseCholesky>
#include <Eigen/SparseLU>

#include <algorithm>

#include "common/probe.hpp"
#include "common/vectors.hpp"

namespace hs {

namespace {

using Dense = Eigen::MatrixXd;
using Sparse = Eigen::SparseMatrix<double>;
using Triplets = std::vector<Eigen::Triplet<double>>;

constexpr std::size_t kept_steps = 3;

// 1 + diagonal, with the 1 raised where rounding would lose it and leave a singular system.
double shifted(double diagonal) { return diagonal + std::max(1.0, 1e-14 * diagonal); }

// The transpose of the matrix, which is how Eigen reads entries stored row by row.
Eigen::Map<const Dense> dense_transpose(const Matrix& matrix) {
  return {matrix.values().data(), static_cast<Eigen::Index>(matrix.columns()),
          static_cast<Eigen::Index>(matrix.rows())};
}

Sparse assemble(std::size_t size, const Triplets& triplets) {
  Sparse matrix(size, size);
  matrix.setFromTriplets(triplets.begin(), triplets.end());
  return matrix;
}

// I + step·M
Sparse sparse_system(const Matrix& matrix, double step) {
  Triplets triplets;
  for (std::size_t j = 0; j < matrix.rows(); ++j) {
    triplets.emplace_back(j, j, 0);
  }
  matrix.for_each([&](std::size_t row, std::size_t column, double value) {
    triplets.emplace_back(row, column, step * value);
  });
  Sparse system = assemble(matrix.rows(), triplets);
  for (Eigen::Index j = 0; j < system.rows(); ++j) {
    system.coeffRef(j, j) = shifted(system.coeff(j, j));
  }
  return system;
}

// The lower half of [I, √step·Mᵀ; √step·M, −I]. Unlike MᵀM, it stays sparse beside a dense row.
Sparse sparse_saddle(const Matrix& matrix, double step) {
  const std::size_t columns = matrix.columns();
  Triplets triplets;
  Vector squares(columns);
  matrix.for_each([&](std::size_t row, std::size_t column, double value) {
    triplets.emplace_back(columns + row, column, std::sqrt(step) * value);
    squares[column] += step * square(value);
  });
  for (std::size_t j = 0; j < columns + matrix.rows(); ++j) {
    triplets.emplace_back(j, j, j < columns ? std::max(1.0, 1e-14 * squares[j]) : -1);
  }
  return assemble(columns + matrix.rows(), triplets);
}

// A system that is longer than its right-hand side has zeros for the rest.
template <class Decomposition, class Square>
Solve solver_for(const Square& system) {
  auto factors = std::make_shared<Decomposition>(system);
  if constexpr (requires { factors->info(); }) {
    require(factors->info() == Eigen::Success,
            "the matrix is too ill-conditioned for so large a step");
  }
  Eigen::VectorXd padded = Eigen::VectorXd::Zero(system.rows());
  return [factors, padded, solution = padded](Out right) mutable {
    std::copy(right.begin(), right.end(), padded.data());
    solution = factors->solve(padded);
    std::copy_n(solution.data(), right.size(), right.begin());
  };
}

}  // namespace

Factors::Factors(Matrix matrix, System system)
    : matrix_(std::move(matrix)),
      system_(system),

      residual_(matrix_.columns()) {}

void Factors::solve(double step, In right, Out x) {
  const Factored& factors = factored(step);
  copy(right, x);
  factors.solve(x);
  double last = infinity;
  for (int round = 0; factors.needs_refining && round < 8; ++round) {
    find_residual(step, right, x);
    factors.solve(residual_);
    const double correction = norm(residual_);
    if (correction >= last / 2) {
      return;
    }
    add(1, residual_, x);
    if (correction <= 1e-10 * norm(x)) {
      return;
    }
    last = correction;
  }
}

void Factors::find_residual(double step, In right, In x) {
  combine(right, -1, x, residual_);
  for (std::size_t row = 0; row < matrix_.rows(); ++row) {
    const double product = step * matrix_.row_times(row, x);
    if (system_ == System::normal) {
      matrix_.add_row(row, -product, residual_);
    } else {
      residual_[row] -= product;
    }
  }
}

// Judged on a fixed problem, so that a result does not depend on earlier calls.
bool Factors::loses_digits(const Factored& factors) {
  const Vector right = Probe().vector(matrix_.columns());
  Vector x = right;
  factors.solve(x);
  find_residual(factors.step, right, x);
  factors.solve(residual_);
  return norm(residual_) > 1e-13 * norm(x);
}

const Factors::Factored& Factors::factored(double step) {
  auto found = std::find_if(recent_.begin(), recent_.end(),
                            [&](const Factored& entry) { return entry.step == step; });
  if (found == recent_.end()) {
    recent_.resize(std::min(recent_.size(), kept_steps - 1));
    recent_.push_back({step, factorise(step)});
    found = recent_.end() - 1;
    found->needs_refining = loses_digits(*found);
  }
  std::rotate(recent_.begin(), found, found + 1);
  return recent_.front();
}

Solve Factors::factorise(double step) {
  if (matrix_.is_sparse()) {
    if (system_ == System::general) {
      return solver_for<Eigen::SparseLU<Sparse>>(sparse_system(matrix_, step));
    }
    return solver_for<Eigen::SimplicialLDLT<Sparse>>(
        system_ == System::normal ? sparse_saddle(matrix_, step) : sparse_system(matrix_, step));
  }
  const auto size = static_cast<Eigen::Index>(matrix_.columns());
  const Eigen::Map<const Dense> transpose = dense_transpose(matrix_);
  Dense system;
  if (system_ == System::normal) {
    if (gram_.empty()) {
      gram_.resize(size * size);
      Eigen::Map<Dense>(gram_.data(), size, size)
          .selfadjointView<Eigen::Lower>()
          .rankUpdate(transpose);
    }
    system = step * Eigen::Map<Dense>(gram_.data(), size, size);
  } else {
    system = step * transpose.transpose();
  }
  for (Eigen::Index j = 0; j < size; ++j) {
    system(j, j) = shifted(system(j, j));
  }
  return system_ == System::general ? solver_for<Eigen::PartialPivLU<Dense>>(system)
                                    : solver_for<Eigen::LLT<Dense>>(system);
}

bool is_positive_semidefinite(const Matrix& symmetric, double scale) {
  if (scale == 0) {
    return true;
  }
  const double step = 1e11 / scale;
  if (symmetric.is_sparse()) {
    const Eigen::SimplicialLDLT<Sparse> factors(sparse_system(symmetric, step));
    return factors.info() == Eigen::Success && factors.vectorD().minCoeff() > 0;
  }
  Dense system = step * dense_transpose(symmetric);
  system.diagonal().array() += 1;
  return Eigen::LLT<Dense>(system).info() == Eigen::Success;
}

}  // namespace hs
