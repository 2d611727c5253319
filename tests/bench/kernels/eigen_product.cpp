#include "tests/bench/kernels/eigen_product.hpp"

#include <Eigen/Core>

void eigen_product(const double* matrix, std::size_t rows, std::size_t columns, const double* in,
                   double* out) {
  using RowMajor = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
  const Eigen::Map<const RowMajor> entries(matrix, static_cast<Eigen::Index>(rows),
                                           static_cast<Eigen::Index>(columns));
  Eigen::Map<Eigen::VectorXd>(out, entries.rows()).noalias() =
      entries * Eigen::Map<const Eigen::VectorXd>(in, entries.cols());
}
