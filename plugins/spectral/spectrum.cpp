#include "spectral/spectrum.hpp"

#include <Eigen/Eigenvalues>

#include "common/vectors.hpp"

namespace hs {

struct SpectrumWork {
  Eigen::Tridiagonalization<Eigen::MatrixXd> reduction;
  Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver;  // of the tridiagonal matrix
  Eigen::VectorXd reflections;
  Eigen::MatrixXd transpose;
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

// Of the first `depth` columns of `a` and rows of `b`. Each other form of product that Eigen is
// asked for takes seconds to compile.
void multiply_matrices(const Eigen::MatrixXd& a, const Eigen::MatrixXd& b, Eigen::Index depth,
                       double* out) {
  Stored(out, a.rows(), b.cols()).noalias() = a.leftCols(depth) * b.topRows(depth);
}

// In two stages, so that only the eigenvectors that are wanted need be carried back.
void decompose(SpectrumWork& work) {
  work.reduction.compute(work.square);
  work.solver.computeFromTridiagonal(work.reduction.diagonal(), work.reduction.subDiagonal());
  require(work.solver.info() == Eigen::Success, "the eigenvalues of a matrix could not be found");
  work.reflections = work.reduction.householderCoefficients();
}

// Each reflection is I − h·vvᵀ, where v is 1 followed by a column below the subdiagonal.
void undo_reduction(const SpectrumWork& work, Out vector) {
  const std::size_t size = vector.size();
  const In packed(work.reduction.packedMatrix().data(), size * size);
  for (std::size_t k = size - 1; k-- > 0;) {
    const Out rest = vector.subspan(k + 2);
    const In v = packed.subspan((k * size) + k + 2, rest.size());
    const double amount = work.reflections(k) * (vector[k + 1] + dot(v, rest));
    vector[k + 1] -= amount;
    add(-amount, v, rest);
  }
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
  const double scale = std::max(largest_magnitude(matrix), 1e-300);
  work_->square = ((given / scale) + (given.transpose() / scale)) / 2;
  decompose(*work_);
  multiply(scale, {work_->solver.eigenvalues().data(), rows_}, work_->values);
  return work_->values;
}

void Spectrum::with_eigenvalues(In values, Out matrix) {
  Eigen::MatrixXd& roots = work_->left;
  roots.resize(rows_, rows_);
  Eigen::Index rank = 0;
  for (std::size_t j = 0; j < rows_; ++j) {
    if (values[j] > 0) {
      roots.col(rank++) = std::sqrt(values[j]) * work_->solver.eigenvectors().col(j);
      undo_reduction(*work_, column_of(roots, rank - 1));
    }
  }
  Stored result(matrix.data(), rows_, rows_);
  work_->transpose = roots.transpose();
  multiply_matrices(roots, work_->transpose, rank, matrix.data());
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
  work.transpose = work.tall.transpose();
  work.square.resize(work.tall.cols(), work.tall.cols());
  multiply_matrices(work.transpose, work.tall, work.tall.rows(), work.square.data());
  decompose(work);
  work.right = work.solver.eigenvectors();
  for (std::size_t j = 0; j < work.lengths.size(); ++j) {
    undo_reduction(work, column_of(work.right, j));
  }
  work.left.resizeLike(work.tall);
  multiply_matrices(work.tall, work.right, work.tall.cols(), work.left.data());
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
  work.transpose = (wide ? work.right : work.left).transpose();
  multiply_matrices(wide ? work.left : work.right, work.transpose, values.size(), matrix.data());
}

}  // namespace hs
