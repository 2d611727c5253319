// f(Qu), where QQᵀ = νI
#include <halfspace/plugin.hpp>

#include "calculus/derived.hpp"
#include "common/probe.hpp"
#include "common/vectors.hpp"

namespace hs {
namespace {

class Orthogonal {
 public:
  Orthogonal(const Arguments& arguments, std::size_t size)
      : map_(arguments.map("map", 0, size)),
        inner_(arguments.nested("operator", map_.rows())),
        image_(map_.rows()),
        result_(map_.rows()),
        back_(size) {
    require(map_.columns() == size, "the map's number of columns must be the size");
    const Vector probe = Probe().vector(map_.rows());
    map_.adjoint(probe, back_);
    map_.apply(back_, image_);
    nu_ = dot(probe, image_) / dot(probe, probe);
    add(-nu_, probe, image_);
    require(nu_ > 0 && norm(image_) <= slack * nu_ * norm(probe),
            "the map's rows must be orthogonal and equally long; any other map belongs in a dual "
            "block's `maps`");
  }

  void declare(hs_operator& raw) const {
    inherit(inner_, HS_INDICATOR | HS_LINEAR, raw);

    raw.grain = 0;
    raw.lipschitz *= nu_;
  }

  void resolvent(double step, In in, Out out) {
    map_.apply(in, image_);
    inner_.resolvent(nu_ * step, image_, result_);
    map_.adjoint(result_, out);
    multiply(1 / nu_, out, out);
    if (map_.rows() < map_.columns()) {
      add(1, unseen_part(in), out);
    }
  }

  void forward(In in, Out out) {
    map_.apply(in, image_);
    inner_.forward(image_, result_);
    map_.adjoint(result_, out);
  }

  double value(In u, bool relaxed) {
    map_.apply(u, image_);
    return inner_.value(image_, relaxed);
  }

  double conjugate(In v, bool relaxed) {
    map_.apply(v, image_);
    const double outside = indicator(relaxed || negligible(largest_magnitude(unseen_part(v)), v));
    multiply(1 / nu_, image_, image_);
    return outside + inner_.conjugate(image_, relaxed);
  }

 private:
  // The part of u in the null space of Q, given Qu in `image_`.
  In unseen_part(In u) {
    map_.adjoint(image_, back_);
    combine(u, -1 / nu_, back_, back_);
    return back_;
  }

  NestedMap map_;
  NestedOperator inner_;
  double nu_;
  Vector image_;
  Vector result_;
  Vector back_;
};

const bool orthogonal = add_function<Orthogonal>({
    .name = "orthogonal",
    .group = "Calculus",
    .summary = "f(Qu), or QᵀA(Qu), where QQᵀ is a multiple of the identity",
    .parameters = {{"operator", "the function f, or operator A", HS_OPERATOR},
                   {"map", "Q", HS_MAP, HS_FIXES_SIZE}},
    .examples =
        R"({ type = "orthogonal", operator = "l1", map = { type = "wavelet", shape = [4, 4] } }
{ type = "orthogonal", operator = "huber", map = [[1, 1, 0], [1, -1, 0]] }
{ type = "orthogonal", operator = { type = "box", lower = 0, upper = 1 }, map = [[0.6, 0.8], [-0.8, 0.6]] })",
});

}  // namespace
}  // namespace hs
