#pragma once

#include "core/graph/evaluator.hpp"
#include "core/graph/workspace.hpp"

namespace halfspace {

// A synchronous iteration's four products with L in one pass over its rows. For a few rows at a
// time it takes Lx and La, applies the resolvent, and adds to L*b* and to L*W⁻¹t; the last lets
// L*v* follow the step with no product of its own.
class FusedPass {
 public:
  // Whether every map is stored, and so can be read a few rows at a time.
  [[nodiscard]] static bool suits(const Problem& problem);
  explicit FusedPass(const Workspace& workspace);

  void refresh(Iteration n);
  void moved(std::optional<double> theta);
  void serialize(Archive& archive) { archive(workspace_.pulled, steps_followed_); }

 private:
  struct Chunk {
    std::size_t block = 0;
    Range rows;  // within the block's term
  };
  // One thread's piece of work. Slabs depend on the problem alone and are summed in order, so the
  // number of threads does not change the result.
  struct Slab {
    std::vector<Chunk> chunks;
    Vector pulled_point;  // L*b*
    Vector pulled_step;   // L*W⁻¹t, but for the dual gain
  };

  void run(Slab& slab, Iteration n);
  void run(const Chunk& chunk, Slab& slab, Iteration n);
  void run_in_parallel(Iteration n);

  const Workspace& workspace_;
  Evaluator evaluator_;
  std::vector<Slab> slabs_;
  Vector steps_;
  int steps_followed_;  // since workspace.pulled was computed outright
};

}  // namespace halfspace
