#include "core/projective/projective.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "core/projective/drift.hpp"
#include "core/projective/projection.hpp"
#include "core/projective/separator.hpp"
#include "core/tuning/accuracy.hpp"
#include "core/tuning/tuner.hpp"

namespace halfspace {
namespace {

bool names_any(const Value& changes, const Names& keys) {
  return std::ranges::any_of(keys, [&](auto key) { return changes.find(key) != nullptr; });
}

class ProjectiveSplitting final : public Method {
 public:
  ProjectiveSplitting(Workspace workspace, Iteration first, SourceFactory make_source)
      : workspace_(std::move(workspace)),
        make_source_(std::move(make_source)),
        source_(make_source_(workspace_, first)),
        separator_(workspace_) {
    separator_.follow_settings();
    choose_projection();
  }

  // One iteration of Algorithm 3.4 or 3.11.
  void step(IterationRecord& record) override {
    source_->refresh(record);
    const Cut cut = separator_.cut();
    const Move move = projection_->apply(cut, relaxation(record.iteration, cut));
    source_->moved(workspace_.settings.linear_subspace ? std::nullopt : move.theta);
    record.restarted = tuner_ && tune(cut, move);

    record.residuals = cut.residuals;
    record.halfspace_distance = cut.distance();
    record.move = move.length;
    record.weight = workspace_.metric.weight;
    watch_for_no_solution(move, record);
  }

  void settings_changed(const Value& changes, Iteration n) override {
    const bool replaced = names_any(changes, {"execution"}) && !source_->suits_execution();
    auto source = replaced ? make_source_(workspace_, n) : nullptr;
    separator_.follow_settings();
    if (replaced) {
      source_ = std::move(source);
    } else {
      source_->settings_changed(changes, n);
    }
    if (replaced || names_any(changes, {"method", "subspace", "memory", "equilibrate",
                                        "adapt_weight", "restart", "accelerate"})) {
      choose_projection();
    } else if (tuner_) {
      tuner_->settings_changed(source_->is_synchronous());
    }
  }

  void serialize(Archive& archive) override {
    archive(workspace_.metric, *source_, *projection_, drift_, evidence_);
    if (tuner_) {
      archive(*tuner_);
    }
  }

  [[nodiscard]] bool is_settled(double tolerance) override {
    return tuner_ ? is_accurate(workspace_, tolerance, source_->has_local_operators())
                  : projection_->is_settled(tolerance);
  }
  [[nodiscard]] const std::string* no_solution() const override {
    return evidence_.empty() ? nullptr : &evidence_;
  }

 private:
  void choose_projection() {
    const MethodType method = workspace_.settings.method;
    projection_ = (method == MethodType::haugazeau ? make_haugazeau : make_fejer)(workspace_);
    workspace_.metric = {};
    tuner_.reset();
    if (method == MethodType::automatic) {
      tuner_.emplace(workspace_, source_->is_synchronous(), source_->has_local_operators());
    }
  }

  double relaxation(Iteration n, const Cut& cut) {
    const double lambda = workspace_.settings.relaxation.at(n);
    if (!std::isfinite(lambda) || lambda <= 0) {
      throw RunError(fmt::format("the formula for relaxation gives {}", lambda));
    }
    return tuner_ ? tuner_->relaxation(lambda, cut.theta(1)) : lambda;
  }

  // Returns whether an epoch ended.
  bool tune(const Cut& cut, const Move& move) {
    const Tuner::Outcome outcome = tuner_->after_step(move.theta.value_or(0), cut.tau);
    if (outcome.jumped) {
      source_->moved(std::nullopt);
    }
    return outcome.ended_epoch;
  }

  void watch_for_no_solution(const Move& move, const IterationRecord& record) {
    constexpr Iteration first_look = 64;
    const Iteration n = record.iteration;
    const bool due = tuner_ ? record.restarted : std::has_single_bit(static_cast<std::uint64_t>(n));
    if (move.proves_empty) {
      evidence_ = fmt::format(
          "at iteration {}, half-spaces that each contain every solution have no common point", n);
    } else if (due && n >= first_look && evidence_.empty() && source_->has_local_operators()) {
      evidence_ = drift_.look(record.residuals).value_or("");
    }
  }

  Workspace workspace_;
  SourceFactory make_source_;
  std::unique_ptr<GraphSource> source_;
  Separator separator_;
  std::unique_ptr<Projection> projection_;
  std::optional<Tuner> tuner_;
  DriftWatch drift_{workspace_};
  std::string evidence_;
};

}  // namespace

std::unique_ptr<Method> make_projective_method(Workspace workspace, Iteration first,
                                               SourceFactory make_source) {
  return std::make_unique<ProjectiveSplitting>(std::move(workspace), first, std::move(make_source));
}

}  // namespace halfspace
