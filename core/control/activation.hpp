#pragma once

#include <algorithm>
#include <vector>

#include "core/base/types.hpp"

namespace halfspace {

struct ActiveBlock {
  std::size_t block = 0;
  Iteration read = 0;  // c_i(n) or d_k(n): the iteration whose iterate it uses

  bool operator==(const ActiveBlock&) const = default;
};

// I_n, then K_n, in ascending order.
using Activation = std::vector<ActiveBlock>;

// The M and D that a run has really had.
class Coverage {
 public:
  explicit Coverage(std::size_t blocks) : last_active_(blocks, 0) {}

  void note(Iteration n, const Activation& activation) {
    for (const auto& [block, read] : activation) {
      longest_gap_ = std::max(longest_gap_, n - last_active_[block]);
      last_active_[block] = n;
      lag_ = std::max(lag_, n - read);
    }
    latest_ = n;
  }

  // The least M such that any M iterations in a row so far activated every block.
  [[nodiscard]] Iteration coverage() const {
    return std::max(longest_gap_, latest_ - std::ranges::min(last_active_) + 1);
  }
  [[nodiscard]] Iteration lag() const { return lag_; }
  [[nodiscard]] const std::vector<Iteration>& last_active() const { return last_active_; }

  template <class Archive>
  void serialize(Archive& archive) {
    archive(last_active_, longest_gap_, lag_, latest_);
  }

 private:
  std::vector<Iteration> last_active_;
  Iteration longest_gap_ = 1;
  Iteration lag_ = 0;
  Iteration latest_ = 0;
};

}  // namespace halfspace
