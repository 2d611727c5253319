// A schedule in C++: every primal block, and the dual block with the largest residual.
//   c++ -std=c++20 -shared -fPIC -I plugins/api plugins/examples/worst_first.cpp -o worst_first.so
#include <halfspace/plugin.hpp>

#include <algorithm>

namespace {

class WorstFirst {
 public:
  explicit WorstFirst(const hs::Arguments& arguments) : patience_(arguments.count("patience")) {}

  // The M of Assumption 3.1: no block waits longer.
  void declare(hs_schedule& schedule) const { schedule.coverage = patience_; }

  // Primal blocks come first in `active` and in the arrays of `seen`.
  void choose(const hs_observation& seen, std::span<std::uint8_t> active) const {
    const double* duals = seen.residuals + seen.primal_blocks;
    const double* worst = std::max_element(duals, duals + seen.dual_blocks);
    for (std::size_t block = 0; block < active.size(); ++block) {
      const bool overdue = seen.iteration - seen.last_active[block] >= patience_;
      active[block] =
          block < seen.primal_blocks || seen.residuals + block == worst || overdue ? 1 : 0;
    }
  }

 private:
  std::int64_t patience_;
};

const bool worst_first = hs::add_schedule<WorstFirst>({
    .name = "worst_first",
    .group = "Schedules",
    .summary = "Every primal block, the dual block with the largest residual, and any overdue",
    .parameters = {{"patience", "the longest that a block may wait", HS_INTEGER, HS_POSITIVE,
                    "20"}},
    .examples = R"({ type = "worst_first", patience = 12 })",
});

}  // namespace

HS_PLUGIN("worst_first")
