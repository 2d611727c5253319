#include "app/figure/geometry/walk.hpp"

#include <algorithm>

#include "core/base/error.hpp"
#include "core/solver/solver.hpp"

namespace halfspace::figure {

Walk record_walk(std::shared_ptr<const Problem> problem, const Strategy& strategy,
                 std::size_t iterations, Vector solution) {
  constexpr std::size_t most_bytes = 200'000'000;
  const std::size_t state_bytes = sizeof(State) + (5 * sizeof(double) * problem->size());
  Solver solver(problem, strategy);
  Walk walk{.problem = std::move(problem),
            .name = strategy.name,
            .ink = {.colour = parse_colour(strategy.colour)},
            .method = solver.settings().method,
            .in_subspace = solver.settings().linear_subspace,
            .start = solver.state().iterate,
            .solution = std::move(solution)};
  try {
    while (walk.steps() < std::min(iterations, 1 + (most_bytes / state_bytes))) {
      if (const std::string* evidence = solver.no_solution()) {
        walk.failure = *evidence;
        break;
      }
      walk.records.push_back(solver.step());
      walk.states.push_back(solver.state());
    }
  } catch (const RunError& error) {
    walk.failure = error.what();
  }
  return walk;
}

Vector find_solution(const std::shared_ptr<const Problem>& problem, Iteration iterations) {
  Solver solver(problem, {});
  try {
    while (solver.iterations() < iterations && !solver.has_converged(1e-14) &&
           solver.no_solution() == nullptr) {
      solver.step();
    }
  } catch (const RunError&) {
    return {};
  }
  return solver.has_converged(1e-7) ? solver.state().point : Vector();
}

std::shared_ptr<const Problem> with_start(const Problem& problem, Point start) {
  auto moved = std::make_shared<Problem>(problem);
  moved->start.at(0) = start.x;
  moved->start.at(1) = start.y;
  return moved;
}

}  // namespace halfspace::figure
