// K* = {v : ⟨v, u⟩ ≥ 0 for all u in K}, onto which u projects as u + P_K(−u)
#include <halfspace/plugin.hpp>

#include "calculus/derived.hpp"
#include "common/probe.hpp"
#include "common/vectors.hpp"

namespace hs {
namespace {

class DualCone {
 public:
  static constexpr bool is_cone = true;

  DualCone(const Arguments& arguments, std::size_t size)
      : cone_(nested_set(arguments, size)), opposite_(size), nearest_(size) {
    Probe probe;
    for (const double scale : {0.0, 1e-3, 1.0, 1e3, 1e9}) {
      const Vector u = probe.vector(size, scale);
      cone_.resolvent(1, u, nearest_);
      combine(u, -1, nearest_, opposite_);
      require(std::abs(dot(opposite_, nearest_)) <= slack * dot(u, u),
              "set must be a cone, such as soc or exp_cone");
    }
  }

  void declare(hs_operator& raw) const { raw.grain = cone_.raw().grain; }

  void project(Part in, Out out) {
    copy(in, out);
    project_from_afar(out, [&](Out x) {
      multiply(-1, x, in.of(opposite_));
      cone_.resolvent(1, {in.of(opposite_), in.offset}, in.of(nearest_));
      add(1, in.of(nearest_), x);
    });
  }

 private:
  NestedOperator cone_;
  Vector opposite_;
  Vector nearest_;
};

const bool dual_cone = add_set<DualCone>({
    .name = "dual_cone",
    .group = "Cones",
    .summary = "The v with ⟨v, u⟩ ≥ 0 for all u in the cone C",
    .parameters = {set_parameter},
    .examples = R"({ type = "dual_cone", set = "exp_cone" }
{ type = "dual_cone", set = "isotonic" })",
});

}  // namespace
}  // namespace hs
