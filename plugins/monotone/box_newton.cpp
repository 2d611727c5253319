#include "monotone/box_newton.hpp"

#include <Eigen/LU>

#include <algorithm>

namespace hs {

BoxNewton::BoxNewton(const Arguments& arguments, std::size_t size, Map map)
    : map_(std::move(map)),
      lower_(arguments.vector("lower", size)),
      upper_(arguments.vector("upper", size)),
      now_{Vector(size), Vector(size), Vector(size), Vector(size)},
      trial_(now_),
      direction_(size),
      unused_image_(size) {
  require(size <= 2000,
          "the size must be at most 2000, since the Jacobian is dense; put the box in a block of "
          "its own");
  jacobian_.resize(size * size);
  for (std::size_t j = 0; j < size; ++j) {
    Interval::check(lower_[j], upper_[j]);
  }
}

bool BoxNewton::has_bounds() const {
  const auto finite = [](double bound) { return std::isfinite(bound); };
  return std::any_of(lower_.begin(), lower_.end(), finite) ||
         std::any_of(upper_.begin(), upper_.end(), finite);
}

// The residual is (point − in + step·F(point)) / (1 + step) + z − point.
void BoxNewton::evaluate(const Equation& equation, Iterate& iterate) const {
  const auto tail = [&](double gap) {
    return positive_root(-std::abs(gap), square(equation.rounding));
  };
  for (std::size_t j = 0; j < lower_.size(); ++j) {
    const double z = iterate.z[j];
    iterate.point[j] = clip(z, lower_[j], upper_[j]) + (tail(z - lower_[j]) - tail(z - upper_[j]));
  }
  map_(iterate.point, iterate.image);
  for (std::size_t j = 0; j < lower_.size(); ++j) {
    const double excess = iterate.point[j] - equation.in[j] + (equation.step * iterate.image[j]);
    iterate.residual[j] = (excess / (1 + equation.step)) + (iterate.z[j] - iterate.point[j]);
  }
  iterate.error = norm(iterate.residual);
}

double BoxNewton::projection_slope(const Equation& equation, std::size_t j) const {
  const double z = now_.z[j];
  if (equation.rounding == 0) {
    return lower_[j] < z && z < upper_[j] ? 1 : 0;
  }
  const auto side = [&](double gap) {
    return std::isinf(gap) ? std::copysign(1.0, gap) : gap / std::hypot(gap, 2 * equation.rounding);
  };
  return (side(z - lower_[j]) - side(z - upper_[j])) / 2;
}

void BoxNewton::find_direction(const Equation& equation) {
  const std::size_t size = lower_.size();
  for (std::size_t j = 0; j < size; ++j) {
    const Out column = Out(jacobian_).subspan(j * size, size);
    const double slope = projection_slope(equation, j);
    fill(column, 0);
    if (slope > 0) {
      const double x = now_.point[j];
      const double nudge = 1e-7 * (std::abs(x) + 1e-3);
      trial_.point = now_.point;
      trial_.point[j] =
          clip(upper_[j] - x >= x - lower_[j] ? x + nudge : x - nudge, lower_[j], upper_[j]);
      map_(trial_.point, column);
      add(-1, now_.image, column);
      multiply(slope * equation.step / ((1 + equation.step) * (trial_.point[j] - x)), column,
               column);
    }
    column[j] += (slope / (1 + equation.step)) + (1 - slope);
  }
  Eigen::FullPivLU<Eigen::MatrixXd> factors(
      Eigen::Map<Eigen::MatrixXd>(jacobian_.data(), size, size));
  factors.setThreshold(0);  // it is regular, however badly scaled
  Eigen::Map<Eigen::VectorXd>(direction_.data(), size) =
      factors.solve(Eigen::Map<Eigen::VectorXd>(now_.residual.data(), size));
}

bool BoxNewton::search_line(const Equation& equation) {
  for (int halvings = 0; halvings < 30; ++halvings) {
    const double length = std::ldexp(1, -halvings);
    combine(now_.z, -length, direction_, trial_.z);
    evaluate(equation, trial_);
    if (trial_.error < (1 - (length / 100)) * now_.error) {
      std::swap(now_, trial_);
      return true;
    }
  }
  return false;
}

// False if it stalls short of the solution.
bool BoxNewton::solve(const Equation& equation, Accept accept) {
  evaluate(equation, now_);
  for (int round = 0; round < 100 && std::isfinite(now_.error); ++round) {
    if (accept() || now_.error == 0) {
      return true;
    }
    find_direction(equation);
    // Each entry by its own size, since the normal vector may dwarf the point.
    const double reach = norm(now_.point) + (norm(equation.in) / (1 + equation.step));
    double change = 0;
    for (std::size_t j = 0; j < direction_.size(); ++j) {
      change += std::abs(direction_[j]) / (std::abs(now_.z[j]) + reach + 1e-300);
    }
    if (change <= 2 * epsilon || !search_line(equation)) {
      return change <= 1e-7;
    }
  }
  return false;
}

// With its corners rounded off, the equation is smooth and has a regular Jacobian, and with a small
// step it is nearly solved already. So raise the step, then the input, and last sharpen the
// corners.
void BoxNewton::follow_path(double step, In in) {
  Vector nearer(in.size());
  Equation equation{step, nearer, 1};
  fill(now_.z, 0);
  for (int stage = -2; std::pow(10, stage) < step; ++stage) {
    solve({std::pow(10, stage), nearer, 1}, {});
  }
  const double reach = norm(in);
  for (int stage = 0; std::pow(10, stage) < reach; ++stage) {
    multiply(std::pow(10, stage) / reach, in, nearer);
    solve(equation, {});
  }
  equation.in = in;
  for (int stage = 0; stage <= 14; ++stage) {
    equation.rounding = std::pow(10, -stage);
    solve(equation, {});
  }
  const Iterate rounded = now_;
  if (!solve({step, in}, {})) {
    now_ = rounded;
    require(solve(equation, {}),
            "Newton's method found no resolvent; is the map monotone and continuous?");
  }
}

void BoxNewton::resolvent(double step, In in, Out out) {
  copy(in, out);
  inexact_resolvent(step, in, out, unused_image_, {});
}

void BoxNewton::inexact_resolvent(double step, In in, Out point, Out image, Accept accept) {
  const auto publish = [&] {
    for (std::size_t j = 0; j < in.size(); ++j) {
      point[j] = now_.point[j];
      image[j] = now_.image[j] + ((now_.z[j] - now_.point[j]) * (1 + step) / step);
    }
  };
  auto test = [&] {
    publish();
    return accept();
  };
  for (std::size_t j = 0; j < in.size(); ++j) {
    now_.z[j] = clip(point[j], lower_[j], upper_[j]);
  }
  if (!solve({step, in}, Accept::from(test))) {
    follow_path(step, in);
  }
  publish();
}

}  // namespace hs
