#pragma once

#include <halfspace/plugin.hpp>

#include <functional>

#include "common/interval.hpp"

namespace hs {

// The resolvent of F + N, where F is a continuous monotone map of a few variables and N is the
// normal cone of a box: Newton's method with a dense Jacobian, from differences.
class BoxNewton {
 public:
  using Map = std::function<void(In, Out)>;

  // From the parameters `lower` and `upper`.
  BoxNewton(const Arguments& arguments, std::size_t size, Map map);

  bool has_bounds() const;
  In lower() const { return lower_; }
  In upper() const { return upper_; }

  void declare(hs_operator& raw) const { raw.forward = has_bounds() ? nullptr : raw.forward; }
  void resolvent(double step, In in, Out out);
  void inexact_resolvent(double step, In in, Out point, Out image, Accept accept);
  void forward(In in, Out out) const { map_(in, out); }

 private:
  // The unknown is z, of which the point is the projection and the rest is a normal vector.
  struct Iterate {
    Vector z;
    Vector point;
    Vector image;  // F(point)
    Vector residual;
    double error = 0;
  };

  struct Equation {
    double step;
    In in;
    double rounding = 0;  // how far the corners of the projection are rounded off
  };

  void evaluate(const Equation& equation, Iterate& iterate) const;
  double projection_slope(const Equation& equation, std::size_t j) const;
  void find_direction(const Equation& equation);
  bool search_line(const Equation& equation);
  bool solve(const Equation& equation, Accept accept);
  void follow_path(double step, In in);

  Map map_;
  Vector lower_;
  Vector upper_;
  Iterate now_;
  Iterate trial_;
  Vector direction_;
  Vector unused_image_;
  Vector jacobian_;
};

}  // namespace hs
