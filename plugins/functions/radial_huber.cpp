// f(u) = Σ huber(‖u_g‖₂)
#include <halfspace/plugin.hpp>

#include "common/radial.hpp"

namespace hs {
namespace {

struct HuberOfLength {
  double delta;

  double factor(double step, double r) const {
    return r > delta * (1 + step) ? 1 - (step * delta / r) : 1 / (1 + step);
  }
  double value(double r) const { return r > delta ? delta * (r - (delta / 2)) : square(r) / 2; }
  Term conjugate(double r) const { return {square(r) / 2, at_most(r, delta)}; }
  double gain(double r) const { return r > delta ? delta / r : 1; }
};

struct RadialHuber : Radial<HuberOfLength>, Grouped {
  RadialHuber(const Arguments& arguments, std::size_t size)
      : Radial({arguments.number("delta")}, Groups::or_whole(arguments, size)) {}

  void declare(hs_operator& raw) const {
    Radial::declare(raw);
    raw.lipschitz = 1;
  }
};

const bool radial_huber = add_function<RadialHuber>({
    .name = "radial_huber",
    .group = "Losses",
    .summary = "Huber's function of ‖u‖₂, or its sum over groups",
    .parameters = Groups::parameters(
        {{"delta", "δ, where the square turns into a line", HS_NUMBER, HS_POSITIVE, "1"}}),
    .examples = R"({ type = "radial_huber", delta = 2 }
{ type = "radial_huber", delta = 0.5, group_size = 2, weight = 3 })",
});

}  // namespace
}  // namespace hs
