#pragma once

#include <halfspace/plugin.hpp>

#include "common/vectors.hpp"

namespace hs {

// Projects onto increasing sequences, in place, by pooling adjacent violators.
class Pooling {
 public:
  explicit Pooling(std::size_t size) { pools_.reserve(size); }

  void make_increasing(Out u) {
    pools_.clear();
    for (const double entry : u) {
      Pool pool{entry, 1};
      for (; !pools_.empty() && pools_.back().mean() > pool.mean(); pools_.pop_back()) {
        pool = {pool.total + pools_.back().total, pool.count + pools_.back().count};
      }
      pools_.push_back(pool);
    }
    auto next = u.begin();
    for (const Pool& pool : pools_) {
      next = std::fill_n(next, pool.count, pool.mean());
    }
  }

 private:
  struct Pool {
    double total;
    std::size_t count;

    double mean() const { return total / static_cast<double>(count); }
  };

  std::vector<Pool> pools_;
};

}  // namespace hs
