// g(u) = f(a·u − b) + ⟨c, u⟩ + (ρ/2)‖u − d‖², of which each type here sets one part
#include <halfspace/plugin.hpp>

#include "calculus/derived.hpp"
#include "common/vectors.hpp"

namespace hs {
namespace {

struct Change {
  double factor = 1;    // a
  Vector shift{};       // b
  Vector tilt{};        // c
  double strength = 0;  // ρ
  Vector centre{};      // d
};

class Transformed {
 public:
  Transformed(const Arguments& arguments, std::size_t size, Change change)
      : inner_(arguments.nested("operator", size)),
        g_(std::move(change)),
        steps_(size),
        moved_(size),
        point_(size),
        image_(size) {
    require(g_.factor != 0, "factor must not be 0");
    g_.shift.resize(size);
    g_.tilt.resize(size);
    g_.centre.resize(size);
  }

  void declare(hs_operator& raw) const {
    const bool same_values = largest_magnitude(g_.tilt) == 0 && g_.strength == 0;
    const bool same_origin = norm(g_.shift) + norm(g_.tilt) + norm(g_.centre) == 0;
    const auto offered_conjugate = raw.conjugate;
    inherit(inner_, (same_values ? HS_INDICATOR : 0) | (same_origin ? HS_LINEAR : 0), raw);
    raw.lipschitz = raw.lipschitz > 0 ? (square(g_.factor) * raw.lipschitz) + g_.strength : 0;
    if (g_.strength > 0) {
      raw.conjugate = raw.value ? offered_conjugate : nullptr;
    }
  }

  void resolvent(double step, Part in, Out out) { scaled_resolvent(step, {}, in, out); }

  void scaled_resolvent(double step, In scales, Part in, Out out) {
    const Steps steps{step, scales};
    steps.resolve(
        inner_, [&](double t) { return inner_step(t); }, in.of(steps_), inner_input(steps, in),
        out);
    to_outer(Part(out, in.offset), out);
  }

  void inexact_resolvent(double step, Part in, Out point, Out image, Accept accept) {
    const Out inner_point = to_inner(Part(point, in.offset));
    const Out inner_image = in.of(image_);
    const auto publish = [&] {
      to_outer(Part(inner_point, in.offset), point);
      outer_image(Part(point, in.offset), inner_image, image);
    };
    auto test = [&] {
      publish();
      return accept();
    };
    inner_.inexact_resolvent(inner_step(step), inner_input({step, {}}, in), inner_point,
                             inner_image, Accept::from(test));
    publish();
  }

  void forward(Part in, Out out) {
    inner_.forward({to_inner(in), in.offset}, out);
    outer_image(in, out, out);
  }

  double value(Part u, bool relaxed) {
    double total = inner_.value({to_inner(u), u.offset}, relaxed);
    for (std::size_t at = 0, j = u.offset; at < u.size(); ++at, ++j) {
      total += (g_.tilt[j] * u[at]) +
               (g_.strength > 0 ? g_.strength * square(u[at] - g_.centre[j]) / 2 : 0);
    }
    return total;
  }

  double conjugate(Part v, bool relaxed) {
    const Out moved = v.of(moved_);
    combine(v, -1, v.of(g_.tilt), moved);
    if (g_.strength == 0) {
      multiply(1 / g_.factor, moved, moved);
      return inner_.conjugate({moved, v.offset}, relaxed) + dot(moved, v.of(g_.shift));
    }
    // The supremum is attained, at a resolvent of f.
    combine(v.of(g_.centre), 1 / g_.strength, moved, moved);
    const Part best(v.of(image_), v.offset);
    inner_.resolvent(square(g_.factor) / g_.strength, {to_inner({moved, v.offset}), v.offset},
                     v.of(image_));
    to_outer(best, v.of(image_));
    return dot(v, best) - value(best, true);
  }

 private:
  double inner_step(double step) const {
    return square(g_.factor) * step / (1 + (step * g_.strength));
  }

  Part inner_input(Steps steps, Part in) {
    const Out moved = in.of(moved_);
    for (std::size_t at = 0, j = in.offset; at < in.size(); ++at, ++j) {
      const double pulled = in[at] + (steps[at] * ((g_.strength * g_.centre[j]) - g_.tilt[j]));
      moved[at] = (g_.factor * pulled / (1 + (steps[at] * g_.strength))) - g_.shift[j];
    }
    return {moved, in.offset};
  }

  Out to_inner(Part u) {
    const Out inner = u.of(point_);
    multiply(g_.factor, u, inner);
    add(-1, u.of(g_.shift), inner);
    return inner;
  }

  void to_outer(Part inner, Out u) const {
    for (std::size_t at = 0; at < u.size(); ++at) {
      u[at] = (inner[at] + g_.shift[inner.offset + at]) / g_.factor;
    }
  }

  void outer_image(Part u, In inner_image, Out image) const {
    for (std::size_t at = 0, j = u.offset; at < u.size(); ++at, ++j) {
      image[at] =
          (g_.factor * inner_image[at]) + g_.tilt[j] + (g_.strength * (u[at] - g_.centre[j]));
    }
  }

  NestedOperator inner_;
  Change g_;
  Vector steps_;
  Vector moved_;
  Vector point_;
  Vector image_;
};

struct Scaled : Transformed {
  Scaled(const Arguments& arguments, std::size_t size)
      : Transformed(arguments, size, {.factor = arguments.number("factor")}) {}
};

struct Translated : Transformed {
  Translated(const Arguments& arguments, std::size_t size)
      : Transformed(arguments, size, {.shift = arguments.vector("by", size)}) {}
};

struct Tilted : Transformed {
  Tilted(const Arguments& arguments, std::size_t size)
      : Transformed(arguments, size, {.tilt = arguments.vector("vector", size)}) {}
};

struct Regularised : Transformed {
  Regularised(const Arguments& arguments, std::size_t size)
      : Transformed(arguments, size,
                    {.strength = arguments.number("strength"),
                     .centre = arguments.vector("centre", size)}) {}
};

const bool scaled = add_function<Scaled>({
    .name = "scaled",
    .group = "Calculus",
    .summary = "f(factor·u), or factor·A(factor·u)",
    .parameters = {inner_parameter, {"factor", "any number but 0", HS_NUMBER, 0, "1"}},
    .examples = R"({ type = "scaled", operator = "huber", factor = 2, weight = 0.5 }
{ type = "scaled", operator = "soc", factor = -1 }
{ type = "scaled", operator = "logistic", factor = -0.5 })",
});

const bool translated = add_function<Translated>({
    .name = "translated",
    .group = "Calculus",
    .summary = "f(u − by), or A(u − by)",
    .parameters = {inner_parameter, {"by", "where the origin moves to", HS_ENTRIES}},
    .examples = R"({ type = "translated", operator = "ball", by = [1, -2, 0.5] }
{ type = "translated", operator = "l1", by = [1, -2, 0.5, 4] }
{ type = "translated", operator = { type = "quadratic", matrix = [[2, 1], [1, 1]] }, by = 3 })",
});

const bool tilted = add_function<Tilted>({
    .name = "tilted",
    .group = "Calculus",
    .summary = "f(u) + ⟨q, u⟩, or A(u) + q",
    .parameters = {inner_parameter, {"vector", "q", HS_ENTRIES}},
    .examples =
        R"({ type = "tilted", operator = { type = "box", lower = 0, upper = 2 }, vector = [1, -2, 0] })",
});

const bool regularised = add_function<Regularised>({
    .name = "regularised",
    .group = "Calculus",
    .summary = "f(u) + (ρ/2)‖u − centre‖², or A(u) + ρ(u − centre)",
    .parameters = {inner_parameter,
                   {"strength", "ρ", HS_NUMBER, HS_NON_NEGATIVE, "1"},
                   {"centre", "the point that it pulls towards", HS_ENTRIES, 0, "0"}},
    .examples = R"({ type = "regularised", operator = "simplex", strength = 2, centre = [1, 0, -1] }
{ type = "regularised", operator = "logistic", strength = 0.5 })",
});

}  // namespace
}  // namespace hs
