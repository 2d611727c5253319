// f(u) = dist(u, C)
#include <halfspace/plugin.hpp>

#include "calculus/derived.hpp"
#include "common/vectors.hpp"

namespace hs {
namespace {

class Distance {
 public:
  Distance(const Arguments& arguments, std::size_t size)
      : set_(nested_set(arguments, size)), gap_(size) {}

  void declare(hs_operator& raw) const {
    raw.conjugate = set_.raw().conjugate ? raw.conjugate : nullptr;
  }

  void resolvent(double step, In in, Out out) {
    const double distance = measure(in, out);
    if (distance > step) {
      combine(in, -step / distance, gap_, out);
    }
  }

  double value(In u) { return measure(u, gap_); }
  double conjugate(In v, bool relaxed) const {
    return set_.conjugate(v, relaxed) + indicator(relaxed || at_most(norm(v), 1));
  }

 private:
  double measure(In u, Out nearest) {
    set_.resolvent(1, u, nearest);
    combine(u, -1, nearest, gap_);
    return norm(gap_);
  }

  NestedOperator set_;
  Vector gap_;
};

const bool distance = add_function<Distance>({
    .name = "distance",
    .group = "Calculus",
    .summary = "dist(u, C)",
    .parameters = {set_parameter},
    .examples =
        R"({ type = "distance", set = { type = "box", lower = -1, upper = 1 }, weight = 2 })",
});

}  // namespace
}  // namespace hs
