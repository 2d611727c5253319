// f(u) = −Σ log u
#include <halfspace/plugin.hpp>

#include "common/vectors.hpp"

namespace hs {
namespace {

struct LogBarrier {
  static double resolvent(double step, double u) { return positive_root(u, step); }
  static double value(double u) { return u > 0 ? -std::log(u) : infinity; }
  static double conjugate(double v) { return value(-v) - 1; }
};

const bool log_barrier = add_entrywise<LogBarrier>({
    .name = "log_barrier",
    .group = "Losses",
    .summary = "−Σ log u, u > 0",
    .examples = R"({ type = "log_barrier", weight = 0.1 })",
});

}  // namespace
}  // namespace hs
