// f(u) = Σ max(0, |u| − ε)
#include <halfspace/plugin.hpp>

#include "common/vectors.hpp"

namespace hs {
namespace {

struct EpsilonInsensitive {
  static double resolvent(double step, double u, double width) {
    return std::copysign(clip(width, std::abs(u) - step, std::abs(u)), u);
  }
  static double value(double u, double width) { return positive_part(std::abs(u) - width); }
  static Term conjugate(double v, double width) {
    return {width * std::abs(v), at_most(std::abs(v), 1)};
  }
};

const bool epsilon_insensitive = add_entrywise<EpsilonInsensitive>({
    .name = "epsilon_insensitive",
    .group = "Losses",
    .summary = "Σ max(0, |u| − ε)",
    .parameters = {{"epsilon", "ε, the error that costs nothing", HS_ENTRIES, HS_NON_NEGATIVE}},
    .examples = R"({ type = "epsilon_insensitive", epsilon = 0.5 })",
});

}  // namespace
}  // namespace hs
