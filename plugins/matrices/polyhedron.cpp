// lower ≤ Mu ≤ upper
//
// Goldfarb and Idnani's dual active-set method: from the unconstrained point, make the most
// violated constraint active, dropping those whose multipliers reach 0 on the way.
#include <halfspace/plugin.hpp>

#include <algorithm>
#include <optional>

#include "common/interval.hpp"
#include "matrices/matrix.hpp"

namespace hs {
namespace {

// The active constraints: their multipliers, and their unit normals factorised as QR.
class ActiveSet {
 public:
  explicit ActiveSet(std::size_t size) : across_(size) {}

  void clear() { members_.clear(); }

  // Moves `x` onto ⟨normal, x⟩ = bound, from above, keeping it the projection onto the members.
  void enforce(In normal, double bound, Out x) {
    for (double multiplier = 0;;) {
      const double height = decompose(normal);
      const double full =
          height > 1e-10 ? positive_part(dot(normal, x) - bound) / square(height) : infinity;
      const auto [leaving, partial] = first_to_leave();
      const double length = std::min(full, partial);
      require(length < infinity, "the constraints contradict each other, so the set is empty");
      if (full < infinity) {
        add(-length, across_, x);
      }
      multiplier += length;
      for (std::size_t k = 0; k < members_.size(); ++k) {
        members_[k].multiplier -= length * shares_[k];
      }
      if (full <= partial) {
        multiply(1 / height, across_, across_);
        overlaps_.push_back(height);
        members_.push_back({across_, overlaps_, multiplier});
        return;
      }
      drop(leaving);
    }
  }

 private:
  struct Member {
    Vector q;
    Vector r;  // its column of R
    double multiplier;
  };

  // normal = Σ shares·(the members' normals) + across. Returns the length of `across`.
  double decompose(In normal) {
    copy(normal, across_);
    overlaps_.assign(members_.size(), 0);
    for (int pass = 0; pass < 2; ++pass) {
      for (std::size_t k = 0; k < members_.size(); ++k) {
        const double overlap = dot(members_[k].q, across_);
        add(-overlap, members_[k].q, across_);
        overlaps_[k] += overlap;
      }
    }
    shares_ = overlaps_;
    for (std::size_t k = members_.size(); k-- > 0;) {
      shares_[k] /= members_[k].r[k];
      add(-shares_[k], members_[k].r, Out(shares_).first(k));
    }
    return norm(across_);
  }

  std::pair<std::size_t, double> first_to_leave() const {
    std::pair<std::size_t, double> first{0, infinity};
    for (std::size_t k = 0; k < members_.size(); ++k) {
      if (shares_[k] > 1e-12 && members_[k].multiplier / shares_[k] < first.second) {
        first = {k, members_[k].multiplier / shares_[k]};
      }
    }
    return first;
  }

  // Plane rotations make R triangular again.
  void drop(std::size_t leaving) {
    for (std::size_t k = leaving; k + 1 < members_.size(); ++k) {
      const Vector& column = members_[k + 1].r;
      const double length = std::hypot(column[k], column[k + 1]);
      const auto rotate = [c = column[k] / length, s = column[k + 1] / length](double& a,
                                                                               double& b) {
        std::tie(a, b) = std::pair((c * a) + (s * b), (c * b) - (s * a));
      };
      for (std::size_t later = k + 1; later < members_.size(); ++later) {
        rotate(members_[later].r[k], members_[later].r[k + 1]);
      }
      for (std::size_t j = 0; j < across_.size(); ++j) {
        rotate(members_[k].q[j], members_[k + 1].q[j]);
      }
      members_[k].r.swap(members_[k + 1].r);
      members_[k].multiplier = members_[k + 1].multiplier;
    }
    members_.pop_back();
  }

  std::vector<Member> members_;
  Vector across_;
  Vector overlaps_;
  Vector shares_;
};

class Polyhedron {
 public:
  Polyhedron(const Arguments& arguments, std::size_t size)
      : matrix_(arguments.matrix("matrix")),
        lower_(arguments.vector("lower", matrix_.rows())),
        upper_(arguments.vector("upper", matrix_.rows())),
        normal_(size),
        active_(size) {
    for (std::size_t row = 0; row < matrix_.rows(); ++row) {
      Interval::check(lower_[row], upper_[row]);
      const double length = norm(matrix_.row_values(row));
      lengths_.push_back(length > 0 ? length : 1);
    }
    Vector nearest(size);
    settle(nearest);  // refuses an empty set now rather than during a run
  }

  void project(In in, Out out) {
    copy(in, out);
    project_from_afar(out, [&](Out x) { settle(x); });
  }

 private:
  struct Violation {
    std::size_t row;
    double sign;
  };

  std::optional<Violation> worst_violation(In x, double tolerance) const {
    std::optional<Violation> worst;
    for (std::size_t row = 0; row < matrix_.rows(); ++row) {
      const double height = matrix_.row_times(row, x);
      const double excess = (height - clip(height, lower_[row], upper_[row])) / lengths_[row];
      if (std::abs(excess) > tolerance) {
        tolerance = std::abs(excess);
        worst = {row, std::copysign(1.0, excess)};
      }
    }
    return worst;
  }

  void settle(Out x) {
    active_.clear();
    const double start = norm(x);
    std::size_t rounds = 0;
    while (const auto worst = worst_violation(x, 1e-13 * (start + norm(x)))) {
      require(++rounds < 100 * (matrix_.rows() + 1), "the constraints are too nearly dependent");
      const double scale = worst->sign / lengths_[worst->row];
      fill(normal_, 0);
      matrix_.add_row(worst->row, scale, normal_);
      active_.enforce(normal_, scale * (scale > 0 ? upper_ : lower_)[worst->row], x);
    }
  }

  Matrix matrix_;
  Vector lower_;
  Vector upper_;
  Vector lengths_;
  Vector normal_;
  ActiveSet active_;
};

const bool polyhedron = add_set<Polyhedron>({
    .name = "polyhedron",
    .group = "Sets",
    .summary =
        "lower ≤ Mu ≤ upper, projected onto exactly; for a large M, a box behind a map is faster",
    .parameters = {{"matrix", "M", HS_MATRIX, HS_FIXES_SIZE},
                   {"lower", "a number, or one for each row", HS_LIST, HS_MAY_BE_INFINITE,
                    "[-inf]"},
                   {"upper", "a number, or one for each row", HS_LIST, HS_MAY_BE_INFINITE,
                    "[inf]"}},
    .examples = R"({ type = "polyhedron", matrix = [[1, 1], [-1, 2], [0, -1]], upper = [2, 2, 1] }
{ type = "polyhedron", matrix = [[1, 1, 1], [1, 0, 0], [0, 1, 0], [0, 0, 1], [2, 2, 2], [1, -1, 0]], lower = [1, 0, 0, 0, 2, -0.5], upper = [1, inf, 1, inf, 2, 0.5] })",
});

}  // namespace
}  // namespace hs
