// f(u) = ‖u‖∞
#include <halfspace/plugin.hpp>

#include "common/threshold.hpp"

namespace hs {
namespace {

struct Linf {
  static void resolvent(double step, In in, Out out) { clip_largest(in, step, out); }
  static double value(In u) { return largest_magnitude(u); }
  static double conjugate(In v, bool relaxed) {
    return indicator(relaxed || at_most(sum_of_magnitudes(v), 1));
  }
};

const bool linf = add_function<Linf>({
    .name = "linf",
    .group = "Norms",
    .summary = "‖u‖∞, the largest magnitude",
    .examples = R"({ type = "linf", weight = 2 })",
});

}  // namespace
}  // namespace hs
