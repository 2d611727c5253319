// lower ≤ u ≤ upper and ⟨normal, u⟩ = level
#include <halfspace/plugin.hpp>

#include "common/interval.hpp"
#include "common/roots.hpp"

namespace hs {
namespace {

class BoxHyperplane {
 public:
  BoxHyperplane(const Arguments& arguments, std::size_t size)
      : normal_(arguments.vector("normal", size)),
        level_(arguments.number("level")),
        lower_(arguments.vector("lower", size)),
        upper_(arguments.vector("upper", size)) {
    double least = 0;
    double most = 0;
    for (std::size_t j = 0; j < size; ++j) {
      Interval::check(lower_[j], upper_[j]);
      if (normal_[j] != 0) {
        least += std::min(normal_[j] * lower_[j], normal_[j] * upper_[j]);
        most += std::max(normal_[j] * lower_[j], normal_[j] * upper_[j]);
      }
    }
    require(norm(normal_) > 0, "normal must not be zero");
    require(at_most(least, level_) && at_most(level_, most),
            "the hyperplane misses the box, so the set is empty");
  }

  void project(In in, Out out) const {
    copy(in, out);
    project_from_afar(out, [&](Out x) { slide(x); });
  }

 private:
  double moved(In u, std::size_t j, double shift) const {
    return clip(u[j] - (shift * normal_[j]), lower_[j], upper_[j]);
  }

  // Along the normal, clipping to the box, until the level is met.
  void slide(Out u) const {
    const auto shortfall = [&](double shift) {
      double total = level_;
      for (std::size_t j = 0; j < u.size(); ++j) {
        total -= normal_[j] * moved(u, j, shift);
      }
      return total;
    };
    const double at_rest = shortfall(0);
    double far = -at_rest / dot(normal_, normal_);
    while (shortfall(far) * at_rest > 0 && std::abs(far) < 1e300) {
      far *= 8;
    }
    const double shift = find_root(shortfall, std::min(far, 0.0), std::max(far, 0.0));
    for (std::size_t j = 0; j < u.size(); ++j) {
      u[j] = moved(u, j, shift);
    }
  }

  Vector normal_;
  double level_;
  Vector lower_;
  Vector upper_;
};

const bool box_hyperplane = add_set<BoxHyperplane>({
    .name = "box_hyperplane",
    .group = "Sets",
    .summary = "lower ≤ u ≤ upper and ⟨normal, u⟩ = level",
    .parameters = {{"normal", "a vector at right angles to the hyperplane", HS_ENTRIES, 0, "1"},
                   {"level", "the value of ⟨normal, u⟩", HS_NUMBER, 0, "0"},
                   Interval::lower_parameter,
                   Interval::upper_parameter},
    .examples = R"({ type = "box_hyperplane", normal = [1, -1, 1, -1], lower = 0, upper = 2 }
{ type = "box_hyperplane", normal = [2, 0, 0.5], level = 3, lower = [0, -1, -inf], upper = 1.5 }
{ type = "box_hyperplane", level = 1, lower = 0, upper = 1 })",
});

}  // namespace
}  // namespace hs
