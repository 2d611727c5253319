#pragma once

#include <cstddef>

// out = M in, by Eigen, for M stored row by row.
void eigen_product(const double* matrix, std::size_t rows, std::size_t columns, const double* in,
                   double* out);
