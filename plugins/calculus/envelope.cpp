// The Moreau envelope, min over x of f(x) + ‖u − x‖²/(2λ). For a set it is a squared distance.
#include <halfspace/plugin.hpp>

#include "calculus/derived.hpp"
#include "common/vectors.hpp"

namespace hs {
namespace {

class Smoothed {
 public:
  Smoothed(NestedOperator inner, std::size_t size, double smoothing)
      : inner_(inner), smoothing_(smoothing), steps_(size), nearest_(size) {}

  void declare(hs_operator& raw) const {
    const auto always = raw.forward;
    inherit(inner_, HS_LINEAR, raw);
    raw.forward = always;
    raw.lipschitz = 1 / smoothing_;
  }

  void resolvent(double step, Part in, Out out) { scaled_resolvent(step, {}, in, out); }

  void scaled_resolvent(double step, In scales, Part in, Out out) {
    const Steps steps{step, scales};
    steps.resolve(inner_, [&](double t) { return t + smoothing_; }, in.of(steps_), in, out);
    for (std::size_t j = 0; j < in.size(); ++j) {
      out[j] += (in[j] - out[j]) * smoothing_ / (steps[j] + smoothing_);
    }
  }

  void forward(Part in, Out out) const {
    inner_.resolvent(smoothing_, in, out);
    combine(in, -1, out, out);
    multiply(1 / smoothing_, out, out);
  }

  double value(Part u) {
    const Out nearest = u.of(nearest_);
    inner_.resolvent(smoothing_, u, nearest);
    const double there = inner_.value({nearest, u.offset}, true);
    add(-1, u, nearest);
    return there + (dot(nearest, nearest) / (2 * smoothing_));
  }

  double conjugate(Part v, bool relaxed) const {
    return inner_.conjugate(v, relaxed) + (smoothing_ * dot(v, v) / 2);
  }

 private:
  NestedOperator inner_;
  double smoothing_;
  Vector steps_;
  Vector nearest_;
};

struct Envelope : Smoothed {
  Envelope(const Arguments& arguments, std::size_t size)
      : Smoothed(arguments.nested("operator", size), size, arguments.number("smoothing")) {}
};

struct SquaredDistance : Smoothed {
  SquaredDistance(const Arguments& arguments, std::size_t size)
      : Smoothed(nested_set(arguments, size), size, 1) {}
};

const bool envelope = add_function<Envelope>({
    .name = "envelope",
    .group = "Calculus",
    .summary =
        "The Moreau envelope, min over x of f(x) + ‖u − x‖²/(2λ); or the Yosida approximation of A",
    .parameters = {inner_parameter, {"smoothing", "λ", HS_NUMBER, HS_POSITIVE, "1"}},
    .examples = R"({ type = "envelope", operator = "l1", smoothing = 0.5 }
{ type = "envelope", operator = "rotation", smoothing = 2 })",
});

const bool squared_distance = add_function<SquaredDistance>({
    .name = "squared_distance",
    .group = "Calculus",
    .summary = "½ dist(u, C)²",
    .parameters = {set_parameter},
    .examples = R"({ type = "squared_distance", set = { type = "ball", radius = 2 } }
{ type = "squared_distance", set = { type = "box", lower = [0, 1], upper = 2 }, weight = 3 })",
});

}  // namespace
}  // namespace hs
