// Krylov methods for (I + step·K) x = b, where K is linear and monotone. Each keeps the image Kx +
// q of its iterate up to date, so that the pair stays in the graph of the affine operator.
#pragma once

#include <halfspace/plugin.hpp>

#include "common/vectors.hpp"

namespace hs {

class Krylov {
 public:
  // Moves (point, image) towards point + step·image = in, until `accept` agrees or rounding is
  // reached. product(d, out) gives Kd. Conjugate gradients, which need a symmetric K.
  template <class Product>
  void conjugate_gradients(double step, In in, Out point, Out image, Accept accept,
                           Product product) {
    double squares = begin(step, in, point, image);
    copy(residual_, direction_);
    for (std::size_t round = 0; !accept() && proceed(squares, round); ++round) {
      product(In(direction_), Out(product_));
      const double curvature =
          dot(direction_, direction_) + (step * positive_part(dot(direction_, product_)));
      const double before = squares;
      squares = advance(step, squares / curvature, point, image);
      combine(residual_, squares / before, direction_, direction_);
    }
  }

  // The same for any K, given adjoint(d, out) too: Craig's method, which is conjugate gradients on
  // (I + step·K)(I + step·K)ᵀ. It cannot break down, and its error shrinks at every iteration.
  template <class Product, class Adjoint>
  void craig(double step, In in, Out point, Out image, Accept accept, Product product,
             Adjoint adjoint) {
    double squares = begin(step, in, point, image);
    double momentum = 0;
    fill(direction_, 0);
    for (std::size_t round = 0; !accept() && proceed(squares, round); ++round) {
      adjoint(In(residual_), Out(product_));
      combine(residual_, momentum, direction_, direction_);
      add(step, product_, direction_);
      product(In(direction_), Out(product_));
      const double before = squares;
      squares = advance(step, squares / dot(direction_, direction_), point, image);
      momentum = squares / before;
    }
  }

  // The length of in − point − step·image, for `accept` to ask.
  double error() const { return norm(residual_); }

 private:
  double begin(double step, In in, In point, In image) {
    for (Vector* vector : {&residual_, &direction_, &product_}) {
      vector->resize(in.size());
    }
    combine(in, -1, point, residual_);
    add(-step, image, residual_);
    floor_ = square(epsilon * (norm(in) + norm(point)));
    const double squares = dot(residual_, residual_);
    floor_ = std::max(floor_, square(square(epsilon)) * squares);
    return squares;
  }

  bool proceed(double squares, std::size_t round) const {
    return squares > floor_ && round < 1000 + (20 * residual_.size());
  }

  double advance(double step, double length, Out point, Out image) {
    for (std::size_t j = 0; j < point.size(); ++j) {
      point[j] += length * direction_[j];
      image[j] += length * product_[j];
      residual_[j] -= length * (direction_[j] + (step * product_[j]));
    }
    return dot(residual_, residual_);
  }

  Vector residual_;
  Vector direction_;
  Vector product_;
  double floor_ = 0;
};

}  // namespace hs
