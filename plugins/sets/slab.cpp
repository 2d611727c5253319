// lower ≤ ⟨normal, u⟩ ≤ upper, and its cases the half-space and the hyperplane
#include <halfspace/plugin.hpp>

#include "common/interval.hpp"
#include "common/vectors.hpp"

namespace hs {
namespace {

constexpr Parameter slab_normal{"normal", "a vector at right angles to the boundary", HS_ENTRIES};

class Between {
 public:
  Between(const Arguments& arguments, std::size_t size, double lower, double upper)
      : normal_(arguments.vector("normal", size)) {
    Interval::check(lower, upper);
    const double length = norm(normal_);
    require(length > 0, "normal must not be zero");
    multiply(1 / length, normal_, normal_);
    lower_ = lower / length;
    upper_ = upper / length;
  }

  void project(In in, Out out) const {
    const double height = dot(normal_, in);
    const double target = clip(height, lower_, upper_);
    combine(in, target - height, normal_, out);
    if (target != height) {
      add(target - dot(normal_, out), normal_, out);  // what cancellation left, from far away
    }
  }

  double support(In v, bool relaxed) const {
    const double along = dot(normal_, v);
    double across = 0;
    for (std::size_t j = 0; j < v.size(); ++j) {
      across = std::max(across, std::abs(v[j] - (along * normal_[j])));
    }
    return Interval::conjugate(along, lower_, upper_).total(relaxed) +
           indicator(relaxed || negligible(across, v));
  }

 private:
  Vector normal_;
  double lower_;
  double upper_;
};

struct Halfspace : Between {
  Halfspace(const Arguments& arguments, std::size_t size)
      : Between(arguments, size, -infinity, arguments.number("bound")) {}
};

struct Hyperplane : Between {
  Hyperplane(const Arguments& arguments, std::size_t size)
      : Between(arguments, size, arguments.number("level"), arguments.number("level")) {}
};

struct Slab : Between {
  Slab(const Arguments& arguments, std::size_t size)
      : Between(arguments, size, arguments.number("lower"), arguments.number("upper")) {}
};

const bool halfspace = add_set<Halfspace>({
    .name = "halfspace",
    .group = "Sets",
    .summary = "⟨normal, u⟩ ≤ bound",
    .parameters = {slab_normal, {"bound", "the most that ⟨normal, u⟩ may be", HS_NUMBER, 0, "0"}},
    .examples = R"({ type = "halfspace", normal = [1, -2, 0.5], bound = 1 }
{ type = "halfspace", normal = 1, bound = -2 })",
});

const bool hyperplane = add_set<Hyperplane>({
    .name = "hyperplane",
    .group = "Sets",
    .summary = "⟨normal, u⟩ = level",
    .parameters = {slab_normal, {"level", "the value of ⟨normal, u⟩", HS_NUMBER, 0, "0"}},
    .examples = R"({ type = "hyperplane", normal = [1, -2, 0.5], level = 1 })",
});

const bool slab = add_set<Slab>({
    .name = "slab",
    .group = "Sets",
    .summary = "lower ≤ ⟨normal, u⟩ ≤ upper",
    .parameters = {slab_normal,
                   {"lower", "the lower bound", HS_NUMBER, HS_MAY_BE_INFINITE, "-inf"},
                   {"upper", "the upper bound", HS_NUMBER, HS_MAY_BE_INFINITE, "inf"}},
    .examples = R"({ type = "slab", normal = [1, -2, 0.5], lower = -1, upper = 2 })",
});

}  // namespace
}  // namespace hs
