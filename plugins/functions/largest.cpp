// f(u) = the largest entry, or the sum of the k largest
#include <halfspace/plugin.hpp>

#include <algorithm>
#include <functional>

#include "common/roots.hpp"
#include "common/threshold.hpp"

namespace hs {
namespace {

// The indicator of {0 ≤ v ≤ 1, Σv = k}.
double capped_simplex(In v, double k, bool relaxed) {
  return indicator(relaxed || (at_most(std::abs(sum(v) - k) / k, 0) &&
                               std::all_of(v.begin(), v.end(), [](double x) {
                                 return at_most(std::abs(x - 0.5), 0.5);
                               })));
}

struct Max {
  static void resolvent(double step, In in, Out out) {
    project_onto_simplex(in, step, out);
    combine(in, -1, out, out);
  }
  static double value(In u) { return largest(u); }
  static double conjugate(In v, bool relaxed) { return capped_simplex(v, 1, relaxed); }
};

class SumLargest {
 public:
  SumLargest(const Arguments& arguments, std::size_t size)
      : count_(arguments.count("count")), sorted_(size) {
    require(count_ <= size, "count exceeds the size");
  }

  // Entries fall to a common level, by at most the step each and by k steps in all.
  void resolvent(double step, In in, Out out) const {
    const auto shortfall = [&](double level) {
      double total = static_cast<double>(count_) * step;
      for (const double u : in) {
        total -= clip(u - level, 0, step);
      }
      return total;
    };
    const double reach = largest_magnitude(in);
    const double level = find_root(shortfall, -reach - step, reach);
    std::transform(in.begin(), in.end(), out.begin(),
                   [&](double u) { return clip(level, u - step, u); });
  }

  double value(In u) {
    copy(u, sorted_);
    std::nth_element(sorted_.begin(), sorted_.begin() + count_ - 1, sorted_.end(), std::greater());
    return sum(In(sorted_).first(count_));
  }

  double conjugate(In v, bool relaxed) const { return capped_simplex(v, count_, relaxed); }

 private:
  std::size_t count_;
  Vector sorted_;
};

const bool max = add_function<Max>(
    {.name = "max", .group = "Losses", .summary = "The largest entry", .examples = R"("max")"});

const bool sum_largest = add_function<SumLargest>({
    .name = "sum_largest",
    .group = "Losses",
    .summary = "The sum of the k largest entries",
    .parameters = {{"count", "k", HS_INTEGER, HS_POSITIVE}},
    .examples = R"({ type = "sum_largest", count = 3 })",
});

}  // namespace
}  // namespace hs
