// f(u) = Σ max(left·u, right·u): the functions that are linear on each side of 0
#include <halfspace/plugin.hpp>

#include "common/vectors.hpp"

namespace hs {
namespace {

// `Slopes` gives them from the parameters. The conjugate is the indicator of [left, right].
template <class Slopes, class... Parameters>
struct TwoSlopes : Slopes {
  static double resolvent(double step, double u, Parameters... p) {
    return u - clip(u, step * Slopes::left(p...), step * Slopes::right(p...));
  }
  static Term value(double u, Parameters... p) {
    const double left = Slopes::left(p...);
    const double right = Slopes::right(p...);
    return left == -infinity ? Term(right * u, at_most(-u, 0))
                             : Term(std::max(left * u, right * u));
  }
  static Term conjugate(double v, Parameters... p) {
    return {0, at_most(v, Slopes::right(p...)) && at_most(-v, -Slopes::left(p...))};
  }
};

struct NonnegativeL1 {
  static double left() { return -infinity; }
  static double right() { return 1; }
};

struct PositivePart {
  static double left() { return 0; }
  static double right() { return 1; }
};

struct Quantile {
  static void check(double level) { require(level <= 1, "level must be at most 1"); }
  static double left(double level) { return level - 1; }
  static double right(double level) { return level; }
};

struct Linear {
  static double left(double cost) { return cost; }
  static double right(double cost) { return cost; }
  static double derivative(double /*u*/, double cost) { return cost; }
};

const bool nonnegative_l1 = add_entrywise<TwoSlopes<NonnegativeL1>>({
    .name = "nonnegative_l1",
    .group = "Norms",
    .summary = "Σ u, u ≥ 0",
    .examples = R"({ type = "nonnegative_l1", weight = 0.5 })",
});

const bool positive_parts = add_entrywise<TwoSlopes<PositivePart>>({
    .name = "positive_part",
    .group = "Losses",
    .summary = "Σ max(0, u)",
    .examples = R"({ type = "positive_part", weight = 2 })",
});

const bool quantile = add_entrywise<TwoSlopes<Quantile, double>>({
    .name = "quantile",
    .group = "Losses",
    .summary = "Σ max(τu, (τ − 1)u), the pinball loss",
    .parameters = {{"level", "τ, from 0 to 1", HS_ENTRIES, HS_NON_NEGATIVE, "0.5"}},
    .examples = R"({ type = "quantile", level = 0.9 })",
});

const bool linear = add_entrywise<TwoSlopes<Linear, double>>({
    .name = "linear",
    .group = "Losses",
    .summary = "⟨q, u⟩",
    .parameters = {{"vector", "q", HS_ENTRIES}},
    .examples = R"({ type = "linear", vector = [1, 0, -2] })",
});

}  // namespace
}  // namespace hs
