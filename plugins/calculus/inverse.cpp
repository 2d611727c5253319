// A⁻¹, which for A = ∂f is the subdifferential of the conjugate f*
#include <halfspace/plugin.hpp>

#include "calculus/derived.hpp"
#include "common/vectors.hpp"

namespace hs {
namespace {

class Inverse {
 public:
  Inverse(const Arguments& arguments, std::size_t size)
      : inner_(arguments.nested("operator", size)), steps_(size), divided_(size), image_(size) {}

  void declare(hs_operator& raw) const {
    const hs_operator offered = raw;
    inherit(inner_, 0, raw);
    raw.value = inner_.raw().conjugate ? offered.value : nullptr;
    raw.conjugate = inner_.raw().value ? offered.conjugate : nullptr;
    raw.lipschitz = 0;
  }

  void resolvent(double step, Part in, Out out) { scaled_resolvent(step, {}, in, out); }

  void scaled_resolvent(double step, In scales, Part in, Out out) {
    copy(in, out);
    // Cancellation can leave the result outside the domain. A step so small that it moves nothing
    // else brings it back.
    while (subtract({step, scales}, in.offset, out)) {
      step *= epsilon;
    }
  }

  double value(Part u, bool relaxed) const { return inner_.conjugate(u, relaxed); }
  double conjugate(Part v, bool relaxed) const { return inner_.value(v, relaxed); }

 private:
  // Moreau's identity, in place: u − step·J_{A/step}(u/step). True where most digits cancelled.
  bool subtract(Steps steps, std::size_t offset, Out u) {
    const Part part(u, offset);
    const Out divided = part.of(divided_);
    const Out image = part.of(image_);
    for (std::size_t j = 0; j < u.size(); ++j) {
      divided[j] = u[j] / steps[j];
    }
    steps.resolve(
        inner_, [](double step) { return 1 / step; }, part.of(steps_), {divided, offset}, image);
    bool cancelled = false;
    for (std::size_t j = 0; j < u.size(); ++j) {
      const double before = std::abs(u[j]);
      u[j] = steps[j] * (divided[j] - image[j]);
      cancelled = cancelled || before > 1e5 * (1 + std::abs(u[j]));
    }
    return cancelled;
  }

  NestedOperator inner_;
  Vector steps_;
  Vector divided_;
  Vector image_;
};

struct Conjugate : Inverse {
  Conjugate(const Arguments& arguments, std::size_t size) : Inverse(arguments, size) {}
};

const bool inverse = add_function<Inverse>({
    .name = "inverse",
    .group = "Calculus",
    .summary = "A⁻¹",
    .parameters = {inner_parameter},
    .examples =
        R"({ type = "inverse", operator = { type = "affine", matrix = [[1, 2], [-2, 0]] } })",
});

const bool conjugate = add_function<Conjugate>({
    .name = "conjugate",
    .group = "Calculus",
    .summary = "f*, the convex conjugate: `inverse` under its name for functions",
    .parameters = {inner_parameter},
    .examples = R"({ type = "conjugate", operator = { type = "l1", weight = 0.3 } }
{ type = "conjugate", operator = "simplex", weight = 2 }
{ type = "conjugate", operator = { type = "group_l2", group_size = 2 } })",
});

}  // namespace
}  // namespace hs
