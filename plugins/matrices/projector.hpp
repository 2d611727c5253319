#pragma once

#include <halfspace/plugin.hpp>

#include <optional>

#include "matrices/factors.hpp"

namespace hs {

// Projects onto {u : Mu = rhs}, where M may be rank-deficient.
class Projector {
 public:
  // Throws where the equations have no solution.
  Projector(const Matrix& matrix, In rhs);

  void project(In in, Out out);
  // Onto the null space of M.
  void project_direction(In in, Out out);
  // The point of the set nearest the origin.
  In centre() const { return centre_; }

 private:
  void find_basis(const Matrix& unit_rows);
  void move_to(In levels, Out x);

  // A dense matrix is replaced by orthonormal rows. A sparse one has its rows scaled to length 1,
  // and is held transposed, in factors.
  std::vector<Vector> basis_;
  std::optional<Factors> factors_;
  double stiffness_ = 0;
  Vector levels_;  // the right-hand side that goes with either
  Vector centre_;
  Vector gap_;
};

}  // namespace hs
