#pragma once

#include <optional>

#include "core/graph/workspace.hpp"
#include "core/tuning/anderson.hpp"
#include "core/tuning/epoch.hpp"

namespace halfspace {

// What `auto` adds to Algorithm 3.4. It sets the metric, and works in epochs. An epoch is either
// accelerated, or ends with a restart from its average iterate; after it the weight ω is updated.
// After a fixed number of epochs it does nothing more, so that the theorem applies from there on.
class Tuner {
 public:
  struct Outcome {
    bool ended_epoch = false;
    bool jumped = false;  // it moved the iterate and left workspace.pulled behind
  };

  Tuner(Workspace& workspace, bool synchronous, bool local_operators);

  // Only a synchronous iteration is a fixed-point map that can be accelerated.
  void settings_changed(bool synchronous);
  // The λ_n to use in place of `chosen`, given the θ_n of λ = 1.
  [[nodiscard]] double relaxation(double chosen, double unrelaxed_theta) const;
  // After the step −θ·W⁻¹s, with τ = ⟨s, W⁻¹s⟩.
  Outcome after_step(double theta, double tau);

  void serialize(Archive& archive);

 private:
  Outcome continue_accelerated(double residual);
  Outcome continue_averaged(double theta, double residual);
  [[nodiscard]] double squared_travel(Side side) const;
  void update_weight(double smoothing);
  void begin_epoch();

  Workspace& workspace_;
  bool synchronous_;
  double base_unit_ = 1;
  std::size_t memory_ = 0;  // of Anderson acceleration; 0 for none
  Iteration interval_ = 1;  // iterations between extrapolations
  std::optional<Anderson> anderson_;

  struct Progress {
    Epoch epoch;
    Iteration iterations = 0;
    int epochs = 0;
    bool accelerated = false;
    bool drifting = false;          // the last averaged epoch made no progress at all
    Iteration accelerate_from = 0;  // after a stall it is tried again only much later
    double steady_theta = 0;
    double theta_sum = 0;
    Iteration next_check = 0;
  } progress_;
  Vector anchor_;       // the iterate when the epoch began
  Vector iterate_sum_;  // Σ θ·z over the epoch
};

}  // namespace halfspace
