#include "core/tuning/tuner.hpp"

#include <algorithm>

#include "core/linear/vectors.hpp"
#include "core/tuning/equilibration.hpp"

namespace halfspace {
namespace {

constexpr int most_epochs = 1000;
constexpr double widest_weight = 1e30;
constexpr Iteration shortest_epoch = 8;
constexpr double accelerated_step = 2;                // in units of 1/‖L‖
constexpr Iteration longest_accelerated_epoch = 150;  // in extrapolations

Iteration share_of(Iteration iterations, double share) {
  return static_cast<Iteration>(share * static_cast<double>(iterations));
}

// The history takes at most half as much memory as L does, or a small allowance.
std::size_t affordable_memory(const Problem& problem) {
  constexpr std::size_t allowance = 12'000'000;  // numbers
  const std::size_t vectors = std::max(allowance, problem.product_cost() / 2) / problem.size();
  // It keeps four vectors, and two more for each step; fewer than three steps are of no use.
  return vectors >= 10 ? std::min(Anderson::most_memory, (vectors - 4) / 2) : 0;
}

// Where L is cheap beside the vectors, extrapolating at each iteration would cost more than it
// saves.
Iteration extrapolation_interval(const Problem& problem) {
  constexpr std::size_t small = 2000;
  return problem.size() <= small || problem.product_cost() >= 5 * problem.size() ? 1 : 8;
}

}  // namespace

Tuner::Tuner(Workspace& workspace, bool synchronous, bool local_operators)
    : workspace_(workspace), synchronous_(synchronous), iterate_sum_(workspace.problem.size()) {
  const Settings& settings = workspace.settings;
  // A subspace is projected onto in the plain metric, which so has to stay.
  if (!settings.linear_subspace) {
    workspace.metric =
        equilibrated_metric(workspace.problem, local_operators ? &workspace.operators : nullptr,
                            settings.tuning.equilibrate);
  }
  base_unit_ = workspace.metric.unit;
  memory_ = settings.tuning.accelerate && !settings.linear_subspace
                ? affordable_memory(workspace.problem)
                : 0;
  interval_ = extrapolation_interval(workspace.problem);
  begin_epoch();
}

void Tuner::settings_changed(bool synchronous) {
  synchronous_ = synchronous;
  begin_epoch();
}

// With one θ throughout, an iteration is an averaged map, and piecewise affine on a polyhedral
// problem: it can be accelerated, and it settles on a ray where θ_n would keep it oscillating.
double Tuner::relaxation(double chosen, double unrelaxed_theta) const {
  if (!(progress_.accelerated || progress_.drifting) || unrelaxed_theta <= progress_.steady_theta) {
    return chosen;
  }
  return chosen * progress_.steady_theta / unrelaxed_theta;
}

Tuner::Outcome Tuner::after_step(double theta, double tau) {
  if (progress_.epochs >= most_epochs) {
    return {};
  }
  const double residual = std::sqrt(tau);
  ++progress_.iterations;
  if (progress_.epoch.length++ == 0) {
    progress_.epoch.first_residual = residual;
  }
  const Outcome outcome =
      progress_.accelerated ? continue_accelerated(residual) : continue_averaged(theta, residual);
  if (outcome.ended_epoch) {
    update_weight(progress_.accelerated ? 0.8 : 0.5);
    ++progress_.epochs;
    begin_epoch();
  }
  return outcome;
}

Tuner::Outcome Tuner::continue_accelerated(double residual) {
  Epoch& epoch = progress_.epoch;
  if (epoch.length % interval_ != 0 ||
      anderson_->review(workspace_.state.iterate, workspace_.pulled)) {
    return {};
  }
  const Iteration longest = longest_accelerated_epoch * interval_;
  const Epoch::Rule rule{.sufficient = 0.4,
                         .necessary = 0,
                         .longest = std::min(longest, share_of(progress_.iterations, 0.25))};
  if (epoch.length < shortest_epoch || epoch.judge(residual, rule) == Ending::none) {
    anderson_->extrapolate(workspace_.state.iterate, workspace_.pulled);
    return {};
  }
  // A short memory stagnates where the iteration mostly rotates, as on linear programmes.
  if (epoch.length >= longest && residual > epoch.first_residual / 2) {
    progress_.accelerate_from = 4 * progress_.iterations;
  }
  return {.ended_epoch = true};
}

Tuner::Outcome Tuner::continue_averaged(double theta, double residual) {
  Vector& z = workspace_.state.iterate;
  Epoch& epoch = progress_.epoch;
  const bool restarts = workspace_.settings.tuning.restart;
  if (restarts && theta > 0) {
    add_scaled(theta, z, iterate_sum_);
    progress_.theta_sum += theta;
  }
  if (epoch.length < progress_.next_check) {
    return {};
  }
  // Residuals mean little until every block has seen the epoch's iterates.
  const Iteration delay = workspace_.coverage.coverage() + workspace_.coverage.lag();
  progress_.next_check = epoch.length + std::max({Iteration{4}, delay, epoch.length / 16});
  if (epoch.length < std::max(shortest_epoch, 4 * delay)) {
    return {};
  }
  // The steps add up to −Σθ·W⁻¹s, so the distance travelled gives the norm of the average s.
  const double of_average =
      progress_.theta_sum > 0
          ? std::sqrt(squared_travel(Side::primal) + squared_travel(Side::dual)) /
                progress_.theta_sum
          : residual;
  const Epoch::Rule rule{
      .sufficient = 0.2, .necessary = 0.8, .longest = share_of(progress_.iterations, 0.36)};
  if (epoch.judge(std::min(residual, of_average), rule) == Ending::none) {
    return {};
  }
  progress_.drifting = std::min(residual, of_average) > 0.99 * epoch.first_residual;
  if (of_average < residual) {
    z = iterate_sum_;
    scale(1 / progress_.theta_sum, z);
  }
  return {.ended_epoch = true, .jumped = of_average < residual};
}

// Since the epoch began, in the metric.
double Tuner::squared_travel(Side side) const {
  const Problem& problem = workspace_.problem;
  const Range entries = side == Side::primal ? problem.primal() : problem.dual();
  const ConstSpan z = entries.of(workspace_.state.iterate);
  const ConstSpan anchor = entries.of(anchor_);
  const ConstSpan gains = workspace_.metric.gains_of(entries);
  double sum = gains.empty() ? squared_distance(z, anchor) : 0;
#pragma omp simd reduction(+ : sum)
  for (std::size_t j = 0; j < gains.size(); ++j) {
    sum += (z[j] - anchor[j]) * (z[j] - anchor[j]) / gains[j];
  }
  return sum / workspace_.metric.gain(side);
}

// Towards the ω at which both sides would have travelled equally far.
void Tuner::update_weight(double smoothing) {
  const Settings& settings = workspace_.settings;
  const double primal = squared_travel(Side::primal);
  const double dual = squared_travel(Side::dual);
  const bool only_rounding =
      squared_distance(workspace_.state.iterate, anchor_) <= 1e-28 * squared_norm(anchor_);
  // Backtracking, not ω, sets a forward step, so a weight would only run away.
  const bool steps_follow = std::ranges::count(settings.evaluations, Evaluation::forward) == 0;
  if (!settings.tuning.adapt_weight || settings.linear_subspace || !steps_follow || only_rounding ||
      primal <= 0 || dual <= 0) {
    return;
  }
  double& weight = workspace_.metric.weight;
  weight =
      std::clamp(weight * std::pow(dual / primal, smoothing / 2), 1 / widest_weight, widest_weight);
}

void Tuner::begin_epoch() {
  const Problem& problem = workspace_.problem;
  Metric& metric = workspace_.metric;
  progress_.epoch = {};
  progress_.next_check = 0;
  progress_.theta_sum = 0;
  progress_.accelerated = synchronous_ && memory_ > 0 && progress_.epochs < most_epochs &&
                          !progress_.drifting && progress_.iterations >= progress_.accelerate_from;
  anchor_ = workspace_.state.iterate;
  const double step = progress_.accelerated ? accelerated_step : 1;
  metric.unit = base_unit_ * step;
  progress_.steady_theta = 1 / (1 + (step * step));  // the least that a synchronous θ_n can be
  if (!progress_.accelerated) {
    std::ranges::fill(iterate_sum_, 0.0);
    return;
  }
  if (!anderson_) {
    anderson_.emplace(memory_, problem.size(), problem.primal_size);
  }
  const Span roots = anderson_->roots();
  for (std::size_t j = 0; j < roots.size(); ++j) {
    const double gain = metric.gain(j < problem.primal_size ? Side::primal : Side::dual);
    roots[j] = 1 / std::sqrt(metric.gains.empty() ? gain : gain * metric.gains[j]);
  }
  anderson_->restart(anchor_);
}

void Tuner::serialize(Archive& archive) {
  archive(progress_, anchor_, iterate_sum_);
  if (progress_.accelerated) {
    archive(*anderson_);
  }
}

}  // namespace halfspace
