// f(u) = ‖u‖₁²
#include <halfspace/plugin.hpp>

#include "common/threshold.hpp"

namespace hs {
namespace {

struct SquaredL1 {
  // A soft threshold at 2·step·‖result‖₁.
  static void resolvent(double step, In in, Out out) {
    std::transform(in.begin(), in.end(), out.begin(), [](double u) { return std::abs(u); });
    const double level = cut_level(out, 0, 0.5 / step);
    std::transform(in.begin(), in.end(), out.begin(),
                   [&](double u) { return soft_threshold(u, level); });
  }
  static double value(In u) { return square(sum_of_magnitudes(u)); }
  static double conjugate(In v, bool /*relaxed*/) { return square(largest_magnitude(v) / 2); }
};

const bool squared_l1 = add_function<SquaredL1>(
    {.name = "squared_l1", .group = "Norms", .summary = "‖u‖₁²", .examples = R"("squared_l1")"});

}  // namespace
}  // namespace hs
