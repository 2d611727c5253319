#include "matrices/projector.hpp"

#include <algorithm>

#include "common/vectors.hpp"

namespace hs {

Projector::Projector(const Matrix& matrix, In rhs)
    : levels_(rhs.begin(), rhs.end()), centre_(matrix.columns()) {
  Vector lengths(matrix.rows());
  for (std::size_t row = 0; row < matrix.rows(); ++row) {
    const double length = norm(matrix.row_values(row));
    lengths[row] = length > 0 ? length : 1;
    levels_[row] /= lengths[row];
  }
  const Matrix unit_rows =
      matrix.rebuilt(matrix.rows(), matrix.columns(), [&](Matrix::Entry e, auto& entries) {
        entries.push_back({e.row, e.column, e.value / lengths[e.row]});
      });
  if (matrix.is_sparse()) {
    factors_.emplace(unit_rows.transposed(), System::normal);
    stiffness_ = 1e12 / std::max(1.0, square(unit_rows.norm_bound()));
    gap_.resize(matrix.rows());
  } else {
    find_basis(unit_rows);
  }
  move_to(levels_, centre_);
  const double tolerance = 1e-8 * norm(centre_);
  for (std::size_t row = 0; row < matrix.rows(); ++row) {
    require(std::abs(unit_rows.row_times(row, centre_) - (rhs[row] / lengths[row])) <= tolerance,
            "the equations contradict each other, so the set is empty");
  }
}

// Gram–Schmidt, longest remainder first, which reveals the rank.
void Projector::find_basis(const Matrix& unit_rows) {
  struct Equation {
    Vector row;
    double level;
    double length;
  };
  std::vector<Equation> rest;
  for (std::size_t row = 0; row < unit_rows.rows(); ++row) {
    const In values = unit_rows.row_values(row);
    rest.push_back({Vector(values.begin(), values.end()), levels_[row], norm(values)});
  }
  levels_.clear();
  const auto reduce = [&](Equation& equation, std::size_t by) {
    const double overlap = dot(equation.row, basis_[by]);
    add(-overlap, basis_[by], equation.row);
    equation.level -= overlap * levels_[by];
  };
  while (!rest.empty()) {
    const auto longest =
        std::max_element(rest.begin(), rest.end(),
                         [](const Equation& a, const Equation& b) { return a.length < b.length; });
    if (longest->length < 1e-12) {
      return;
    }
    Equation next = std::move(*longest);
    rest.erase(longest);
    for (std::size_t by = 0; by < basis_.size(); ++by) {
      reduce(next, by);  // a second time, for what rounding left
    }
    const double length = norm(next.row);
    multiply(1 / length, next.row, next.row);
    basis_.push_back(std::move(next.row));
    levels_.push_back(next.level / length);
    for (Equation& equation : rest) {
      reduce(equation, basis_.size() - 1);
      equation.length = norm(equation.row);
    }
  }
}

// Empty `levels` are zeros.
void Projector::move_to(In levels, Out x) {
  if (!factors_) {
    for (std::size_t k = 0; k < basis_.size(); ++k) {
      add((levels.empty() ? 0 : levels[k]) - dot(basis_[k], x), basis_[k], x);
    }
    return;
  }
  // A stiff penalty on Mx − rhs is well posed at any rank, and repeating it ends at the projection.
  const Matrix& transpose = factors_->matrix();

  for (double last = infinity;;) {
    fill(gap_, 0);
    copy(levels, gap_);
    transpose.add_adjoint(-1, x, gap_);
    const double distance = norm(gap_);
    const bool gaining = distance > epsilon * norm(x) && distance < 0.99 * last;
    if (!gaining) {
      return;
    }
    last = distance;
    factors_->solve_roughly(stiffness_, gap_);
    for (std::size_t j = 0; j < x.size(); ++j) {
      x[j] += stiffness_ * transpose.row_times(j, gap_);
    }
  }
}

void Projector::project(In in, Out out) {
  copy(in, out);
  project_from_afar(out, [&](Out x) { move_to(levels_, x); });
}

void Projector::project_direction(In in, Out out) {
  copy(in, out);
  move_to({}, out);
}

}  // namespace hs
