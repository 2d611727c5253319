#pragma once

#include <halfspace/wrapper/basics.hpp>

#include <algorithm>

namespace hs {

// A parameter with a number for each entry. A single number is stored `chunk` times over, so that
// loops over a chunk read either kind as a plain array.
class Entries {
 public:
  static constexpr std::size_t chunk = 256;

  HS_COLD Entries() : stored_(chunk, 1.0) {}
  HS_COLD Entries(const hs_argument& argument, std::size_t size)
      : stride_(argument.stride == 0 ? 0 : 1), stored_(stride_ == 0 ? chunk : size) {
    for (std::size_t j = 0; j < stored_.size(); ++j) {
      stored_[j] = argument.values[j * argument.stride];
    }
  }

  bool is_uniform() const { return stride_ == 0; }
  bool has_zero() const { return std::find(stored_.begin(), stored_.end(), 0) != stored_.end(); }
  double operator[](std::size_t j) const { return stored_[j * stride_]; }
  // Good for one chunk of entries.
  const double* from(std::size_t first) const { return stored_.data() + (first * stride_); }
  // Every number that occurs, for checking or recoding them.
  Out stored() { return stored_; }

 private:
  std::size_t stride_ = 0;
  Vector stored_;
};

}  // namespace hs
