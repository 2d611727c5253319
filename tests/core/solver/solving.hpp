#pragma once

#include "core/base/toml.hpp"
#include "core/solver/solver.hpp"
#include "tests/support/support.hpp"

namespace halfspace::test {

// From settings written as the body of an inline table.
inline Strategy strategy_of(const std::string& settings) {
  return {.name = "s", .settings = parse_toml_value("{" + settings + "}")};
}

// Whether it converged within `limit` iterations.
inline bool solve(Solver& solver, double tolerance, Iteration limit) {
  while (solver.iterations() < limit && solver.no_solution() == nullptr &&
         !solver.has_converged(tolerance)) {
    solver.step();
  }
  return solver.no_solution() == nullptr && solver.has_converged(tolerance);
}

inline void advance(Solver& solver, Iteration until) {
  while (solver.iterations() < until) {
    solver.step();
  }
}

}  // namespace halfspace::test
