// f(Mu − b), for a differentiable f
//
// The resolvent minimises a smooth function, by Newton's method: conjugate gradients give a
// direction, with the curvature of f from differences of its gradient, and a line search gives its
// length.
#include <halfspace/plugin.hpp>

#include "calculus/derived.hpp"
#include "common/krylov.hpp"
#include "common/operator_norm.hpp"
#include "common/roots.hpp"

namespace hs {
namespace {

class SmoothLoss {
 public:
  SmoothLoss(const Arguments& arguments, std::size_t size)
      : map_(arguments.map("matrix", 0, size)),
        loss_(arguments.nested("operator", map_.rows())),
        target_(arguments.vector("target", map_.rows())) {
    require(map_.columns() == size, "the matrix's number of columns must be the size");
    require(loss_.raw().forward != nullptr && loss_.raw().value != nullptr,
            "operator must be a smooth function, such as logistic or huber");
    for (Vector* rows : {&at_, &gradient_, &curvature_, &along_, &trial_, &trial_gradient_}) {
      rows->resize(map_.rows());
    }
    for (Vector* columns : {&image_, &residual_, &direction_, &bent_}) {
      columns->resize(size);
    }
  }

  void declare(hs_operator& raw) const {
    Vector between(map_.rows());
    raw.lipschitz =
        loss_.raw().lipschitz * squared_norm(map_.columns(), infinity, [&](In in, Out out) {
          map_.apply(in, between);
          map_.adjoint(between, out);
        });
  }

  void resolvent(double step, In in, Out out) {
    copy(in, out);
    inexact_resolvent(step, in, out, image_, {});
  }

  void inexact_resolvent(double step, In in, Out point, Out image, Accept accept) {
    double move = infinity;
    double last_error = infinity;
    for (int round = 0;; ++round) {
      forward(point, image);
      combine(in, -1, point, residual_);
      add(-step, image, residual_);
      const double error = norm(residual_);
      const bool at_rounding = move <= 4 * epsilon * norm(point) ||
                               (move <= 1e-13 * (1 + norm(point)) && error > last_error / 2);
      if (accept() || error == 0 || at_rounding) {
        return;
      }
      if (round == 500) {
        require(error <= 1e-8 * (norm(in) + norm(point)), "Newton's method did not converge");
        return;
      }
      find_direction(step, error);
      const double length = search_line(step);
      add(length, direction_, point);
      move = length * norm(direction_);
      last_error = error;
    }
  }

  void forward(In in, Out out) {
    locate(in);
    loss_.forward(at_, gradient_);
    map_.adjoint(gradient_, out);
  }

  double value(In u) {
    locate(u);
    return loss_.value(at_, false);
  }

 private:
  void locate(In u) {
    map_.apply(u, at_);
    add(-1, target_, at_);
  }

  // trial_gradient_ = ∇f(at_ + length·along_) − ∇f(at_)
  void gradient_change(double length) {
    combine(at_, length, along_, trial_);
    loss_.forward(trial_, trial_gradient_);
    add(-1, gradient_, trial_gradient_);
  }

  void find_direction(double step, double error) {
    const bool diagonal = loss_.raw().grain == 1;
    if (diagonal) {
      std::transform(at_.begin(), at_.end(), along_.begin(),
                     [](double y) { return 1e-7 + (1e-10 * std::abs(y)); });
      gradient_change(1);
      for (std::size_t row = 0; row < at_.size(); ++row) {
        curvature_[row] = positive_part(trial_gradient_[row] / along_[row]);
      }
    }
    const auto hessian = [&](In direction, Out out) {
      map_.apply(direction, along_);
      if (diagonal) {
        std::transform(along_.begin(), along_.end(), curvature_.begin(), trial_gradient_.begin(),
                       std::multiplies());
      } else {
        const double length = 1e-7 * (1 + norm(at_)) / std::max(norm(along_), 1e-200);
        gradient_change(length);
        multiply(1 / length, trial_gradient_, trial_gradient_);
      }
      map_.adjoint(trial_gradient_, out);
    };
    auto near_enough = [&] { return krylov_.error() <= 1e-4 * error; };
    fill(direction_, 0);
    fill(bent_, 0);
    krylov_.conjugate_gradients(step, residual_, direction_, bent_, Accept::from(near_enough),
                                hessian);
  }

  // Where the slope along the direction has all but vanished, or 1.
  double search_line(double step) {
    map_.apply(direction_, along_);
    const double descent = dot(direction_, residual_);
    const double squares = dot(direction_, direction_);
    const auto slope = [&](double length) {
      gradient_change(length);
      const double here = (length * squares) + (step * dot(along_, trial_gradient_)) - descent;
      return std::abs(here) <= 1e-3 * descent ? 0 : here;
    };
    return find_root(slope, 0, 1);
  }

  NestedMap map_;
  NestedOperator loss_;
  Vector target_;
  Krylov krylov_;
  // With an entry for each row of M.
  Vector at_;
  Vector gradient_;
  Vector curvature_;
  Vector along_;
  Vector trial_;
  Vector trial_gradient_;
  // With an entry for each column.
  Vector image_;
  Vector residual_;
  Vector direction_;
  Vector bent_;
};

const bool smooth_loss = add_function<SmoothLoss>({
    .name = "smooth_loss",
    .group = "Calculus",
    .summary = "f(Mu − b) for a smooth f, solved by Newton's method; best used inexactly",
    .parameters = {{"operator", "f", HS_OPERATOR},
                   {"matrix", "M, a matrix or any map", HS_MAP, HS_FIXES_SIZE},
                   {"target", "b, a number or one for each row", HS_LIST, 0, "[0]"}},
    .examples =
        R"({ type = "smooth_loss", operator = { type = "logistic", labels = [1, -1, 1] }, matrix = [[1, 2], [0.5, -1], [-2, 1]] }
{ type = "smooth_loss", operator = "huber", matrix = [[1, 2, 0], [0, 1, -1]], target = [1, 3] }
{ type = "smooth_loss", operator = "radial_huber", matrix = [[1, 2], [3, -1]], weight = 2 })",
});

}  // namespace
}  // namespace hs
