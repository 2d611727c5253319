// f(u) = log Σ eᵘ
#include <halfspace/plugin.hpp>

#include "common/roots.hpp"
#include "common/vectors.hpp"
#include "functions/omega.hpp"

namespace hs {
namespace {

struct LogSumExp {
  static void declare(hs_operator& raw) { raw.lipschitz = 0.5; }

  // Each entry falls by ω(u − largest + z), where z makes the falls add up to the step.
  static void resolvent(double step, In in, Out out) {
    const double top = largest(in);
    const auto excess = [&](double z) {
      std::transform(in.begin(), in.end(), out.begin(),
                     [&](double u) { return wright_omega(u - top + z); });
      return sum(out) - step;
    };
    const double share = step / static_cast<double>(in.size());
    excess(find_root(excess, share + std::log(share), step + std::log(step)));
    combine(in, -1, out, out);
  }

  static double value(In u) {
    const double top = largest(u);
    double total = 0;
    for (const double entry : u) {
      total += std::exp(entry - top);
    }
    return top + std::log(total);
  }

  static double conjugate(In v, bool relaxed) {
    double total = 0;
    for (const double entry : v) {
      total += Term(x_log_x(entry), at_most(-entry, 0)).total(relaxed);
    }
    return total + indicator(relaxed || negligible(std::abs(sum(v) - 1), v));
  }

  static void forward(In in, Out out) {
    const double top = largest(in);
    std::transform(in.begin(), in.end(), out.begin(), [&](double u) { return std::exp(u - top); });
    multiply(1 / sum(out), out, out);
  }
};

const bool log_sum_exp = add_function<LogSumExp>({
    .name = "log_sum_exp",
    .group = "Losses",
    .summary = "log Σ eᵘ, a smooth maximum",
    .examples = R"("log_sum_exp")",
});

}  // namespace
}  // namespace hs
