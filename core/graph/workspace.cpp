#include "core/graph/workspace.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numeric>

#include "core/base/random.hpp"
#include "core/linear/vectors.hpp"

namespace halfspace {

double Workspace::step(std::size_t block, Iteration n) const {
  const double value = settings.steps[block].at(n);
  if (!std::isfinite(value) || value <= 0) {
    const Block& own = problem.blocks[block];
    throw RunError(fmt::format("block \"{}\": the formula for {} gives {}", own.name,
                               own.side == Side::primal ? "gamma" : "mu", value));
  }
  return value;
}

Request Workspace::request(std::size_t block, Range rows, double step, Iteration read) const {
  const Block& own = problem.blocks[block];
  Request request{.term = own.term,
                  .first = rows.first,
                  .step = step * metric.step_factor(own.side),
                  .evaluation = settings.evaluations[block]};
  const double term_scale = metric.gains.empty() ? 1 : metric.term_scales[own.term];
  if (term_scale > 0) {
    request.step *= term_scale;
  } else {
    request.scales = rows.of(problem.terms[own.term].entries.of(metric.step_scales));
  }
  if (request.evaluation != Evaluation::exact) {
    request.relative_error = own.side == Side::primal ? settings.sigma : settings.zeta;
    request.error_bound = settings.error_bound;
    request.seed = Random(settings.seed, read, block).bits();
  }
  return request;
}

Vector work_shares(const Problem& problem) {
  Vector shares;
  for (std::size_t block = 0; block < problem.blocks.size(); ++block) {
    shares.push_back(
        static_cast<double>(problem.product_cost(block) + problem.blocks[block].entries.count));
  }
  scale(1 / std::accumulate(shares.begin(), shares.end(), 0.0), shares);
  return shares;
}

}  // namespace halfspace
