#include "core/projective/projective.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/projective/projection.hpp"
#include "core/projective/separator.hpp"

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
    const Move move = projection_->apply(cut, relaxation(record.iteration));
    source_->moved(workspace_.settings.linear_subspace ? std::nullopt : move.theta);

    record.residuals = cut.residuals;
    record.halfspace_distance = cut.distance();
    record.move = move.length;
    record.weight = workspace_.metric.weight;
    record.restarted = move.restarted;
    if (move.proves_empty) {
      evidence_ = fmt::format(
          "at iteration {}, half-spaces that each contain every solution have no common point",
          record.iteration);
    }
  }

  void settings_changed(const Value& changes, Iteration n) override {
    auto source = names_any(changes, {"execution"}) ? make_source_(workspace_, n) : nullptr;
    separator_.follow_settings();
    if (source) {
      source_ = std::move(source);
    } else {
      source_->settings_changed(changes, n);
    }
    if (names_any(changes, {"method", "subspace", "execution", "memory", "equilibrate",
                            "adapt_weight", "restart", "accelerate"})) {
      choose_projection();
    }
  }

  void serialize(Archive& archive) override {
    archive(workspace_.metric, *source_, *projection_, evidence_);
  }
  void make_repeatable(Strategy& strategy) const override { source_->make_repeatable(strategy); }

  [[nodiscard]] bool is_settled(double tolerance) override {
    return projection_->is_settled(tolerance);
  }
  [[nodiscard]] const std::string* no_solution() const override {
    return evidence_.empty() ? nullptr : &evidence_;
  }

 private:
  void choose_projection() {
    workspace_.metric = {};
    switch (workspace_.settings.method) {
      case MethodType::automatic:
        projection_ = make_automatic(workspace_, *source_);
        break;
      case MethodType::haugazeau:
        projection_ = make_haugazeau(workspace_);
        break;
      default:
        projection_ = make_fejer(workspace_);
    }
  }

  [[nodiscard]] double relaxation(Iteration n) const {
    const double lambda = workspace_.settings.relaxation.at(n);
    if (!std::isfinite(lambda) || lambda <= 0) {
      throw RunError(fmt::format("the formula for relaxation gives {}", lambda));
    }
    return lambda;
  }

  Workspace workspace_;
  SourceFactory make_source_;
  std::unique_ptr<GraphSource> source_;
  Separator separator_;
  std::unique_ptr<Projection> projection_;
  std::string evidence_;
};

}  // namespace

std::unique_ptr<Method> make_projective_method(Workspace workspace, Iteration first,
                                               SourceFactory make_source) {
  return std::make_unique<ProjectiveSplitting>(std::move(workspace), first, std::move(make_source));
}

}  // namespace halfspace
