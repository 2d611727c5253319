#include "spectral/spectrum.hpp"

#include <Eigen/Eigenvalues>

#include "common/vectors.hpp"

namespace hs {

struct SpectrumWork {
  Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver;
  Eigen::MatrixXd square;
  Eigen::MatrixXd tall;
  Eigen::MatrixXd left;   // U·Σ
  Eigen::MatrixXd right;  // V
  Vector lengths;
  Vector values;
};

namespace {

using Stored = Eigen::Map<Eigen::MatrixXd>;  // entries held row by row, so read as the transpose
using ConstStored = Eigen::Map<const Eigen::MatrixXd>;

Out column_of(Eigen::MatrixXd& matrix, std::size_t j) {
  return {matrix.col(j).data(), static_cast<std::size_t>(matrix.rows())};
}

void decompose(SpectrumWork& work) {
  work.solver.compute(work.square);
  require(work.solver.info() == Eigen::Success, "the eigenvalues of a matrix could not be found");
}

// One sweep of one-sided Jacobi rotations. False once the columns of `left` are orthogonal.
bool orthogonalise(SpectrumWork& work) {
  Vector& lengths = work.lengths;
  const double tolerance = 16 * epsilon * largest(lengths);
  bool rotated = false;
  for (std::size_t p = 0; p < lengths.size(); ++p) {
    for (std::size_t q = p + 1; q < lengths.size(); ++q) {
      const double overlap = dot(column_of(work.left, p), column_of(work.left, q));
      if (std::abs(overlap) > tolerance * std::max(lengths[p], lengths[q])) {
        Eigen::JacobiRotation<double> rotation;
        rotation.makeJacobi(square(lengths[p]), overlap, square(lengths[q]));
        work.left.applyOnTheRight(p, q, rotation);
        work.right.applyOnTheRight(p, q, rotation);
        lengths[p] = norm(column_of(work.left, p));
        lengths[q] = norm(column_of(work.left, q));
        rotated = true;
      }
    }
  }
  return rotated;
}

}  // namespace

Spectrum::Spectrum(std::size_t rows, std::size_t columns)
    : rows_(rows), columns_(columns), work_(std::make_unique<SpectrumWork>()) {
  work_->lengths.resize(std::min(rows, columns));
  work_->values.resize(std::min(rows, columns));
}

Spectrum::~Spectrum() = default;

In Spectrum::eigenvalues(In matrix) {
  const ConstStored given(matrix.data(), columns_, rows_);
  work_->square = (given / 2) + (given.transpose() / 2);
  decompose(*work_);
  return {work_->solver.eigenvalues().data(), rows_};
}

void Spectrum::with_eigenvalues(In values, Out matrix) {
  Eigen::MatrixXd& roots = work_->left;
  roots.resize(rows_, rows_);
  Eigen::Index rank = 0;
  for (std::size_t j = 0; j < rows_; ++j) {
    if (values[j] > 0) {
      roots.col(rank++) = std::sqrt(values[j]) * work_->solver.eigenvectors().col(j);
    }
  }
  Stored result(matrix.data(), rows_, rows_);
  result.noalias() = roots.leftCols(rank) * roots.leftCols(rank).transpose();
  for (std::size_t row = 0; row < rows_; ++row) {
    for (std::size_t column = 0; column < row; ++column) {
      result(row, column) = result(column, row);
    }
  }
}

// The eigenvectors of AᵀA are quick to find but blur the small singular values, which a few
// rotations then restore.
In Spectrum::singular_values(In matrix) {
  SpectrumWork& work = *work_;
  const double scale = std::max(largest_magnitude(matrix), 1e-300);
  const ConstStored given(matrix.data(), columns_, rows_);
  if (columns_ >= rows_) {
    work.tall = given / scale;
  } else {
    work.tall = given.transpose() / scale;
  }
  work.square.noalias() = work.tall.transpose() * work.tall;
  decompose(work);
  work.right = work.solver.eigenvectors();
  work.left.noalias() = work.tall * work.right;
  for (std::size_t j = 0; j < work.lengths.size(); ++j) {
    work.lengths[j] = norm(column_of(work.left, j));
  }
  for (int sweep = 0; sweep < 30 && orthogonalise(work);) {
    ++sweep;
  }
  multiply(scale, work.lengths, work.values);
  return work.values;
}

void Spectrum::with_singular_values(In values, Out matrix) {
  SpectrumWork& work = *work_;
  for (std::size_t j = 0; j < values.size(); ++j) {
    work.left.col(j) *= values[j] > 0 ? values[j] / work.lengths[j] : 0;
  }
  const bool wide = columns_ >= rows_;
  Stored(matrix.data(), columns_, rows_).noalias() =
      (wide ? work.left : work.right) * (wide ? work.right : work.left).transpose();
}

}  // namespace hs
