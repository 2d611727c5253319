#pragma once

#include <halfspace/plugin.hpp>

#include "common/vectors.hpp"

namespace hs {

// f*(v) for a convex quadratic f whose Hessian has a norm of about `scale`. A few long proximal
// steps on f − ⟨v, ·⟩ reach its minimum. Where it has none they run off instead, but their gradient
// still settles, at the point of the domain of f* nearest to v.
template <class Quadratic>
double quadratic_conjugate(Quadratic& f, double scale, In v, bool relaxed) {
  const double step = scale > 0 ? 1e7 / scale : 1;
  Vector x(v.size());
  Vector in(v.size());
  Vector gradient(v.size());
  const auto approach = [&](In target) {
    fill(x, 0);
    for (int round = 0; round < 4; ++round) {
      combine(x, step, target, in);
      f.resolvent(step, in, x);
    }
    f.forward(x, gradient);
  };
  approach(v);
  approach(gradient);
  combine(v, -1, gradient, in);
  return dot(x, gradient) - f.value(x) + indicator(relaxed || norm(in) <= 1e-7 * (1 + norm(v)));
}

}  // namespace hs
