#include "app/gui/teach/geometry.hpp"

#include <algorithm>

#include "app/figure/geometry/planes.hpp"
#include "app/figure/panels/runs.hpp"
#include "app/gui/teach/scenes.hpp"
#include "core/base/error.hpp"

namespace halfspace::gui {
namespace {

Picture picture_for(const Problem& problem, const Framing& framing) {
  if (framing.picture && has_picture(problem, static_cast<Picture>(*framing.picture))) {
    return static_cast<Picture>(*framing.picture);
  }
  if (figure::has_exact_plane(problem)) {
    return Picture::exact;
  }
  return figure::has_primal_plane(problem) ? Picture::primal : Picture::step;
}

// Moving the start keeps the maps, and Z with them. Any other change builds them again.
bool has_same_solutions(const Problem& one, const Problem& other) {
  return &one == &other || (!one.couplings.empty() && !other.couplings.empty() &&
                            one.couplings[0].map == other.couplings[0].map);
}

// A few seconds' worth.
Iteration search_budget(const Problem& problem) {
  const std::size_t cost = problem.product_cost() + (50 * problem.size()) + 1;
  return std::clamp<Iteration>(static_cast<Iteration>(2'000'000'000 / cost), 100, 20'000);
}

}  // namespace

bool has_picture(const Problem& problem, Picture picture) {
  if (picture == Picture::exact) {
    return figure::has_exact_plane(problem);
  }
  return picture == Picture::step || figure::has_primal_plane(problem);
}

Geometry::Geometry(Document& document) : document_(&document) {
  connect(&document, &Document::started, this, [this] {
    recording_.abandon();
    requested_ = {};
    paths_ = {};
    preview_ = {};
    iteration_ = 0;
    stage_ = figure::Stage::projection;
    set_framing({});
  });
}

Geometry::Request Geometry::request() const {
  Request wanted{.problem = document_->problem(),
                 .start = preview_.start,
                 .strategies = document_->scenario().strategies,
                 .selected = document_->selected()};
  const bool shows_all = picture_for(*wanted.problem, framing_) == Picture::primal;
  for (std::size_t index = 0; index < wanted.strategies.size(); ++index) {
    Strategy& strategy = wanted.strategies[index];
    strategy.hidden = index != wanted.selected && (strategy.hidden || !shows_all);
    // A run on real workers can be repeated only as far as it has come.
    const Result& run = document_->results()[index];
    wanted.lengths.push_back(strategy.hidden || run.strategy.log.empty()
                                 ? framing_.length
                                 : std::min(framing_.length, run.position.iterations));
  }
  Strategy& selected = wanted.strategies[wanted.selected];
  selected = with_changes(selected, 0, preview_.settings);
  return wanted;
}

Geometry::Paths Geometry::record(const Request& request, const std::stop_token& stop) {
  const auto problem =
      request.start.empty()
          ? request.problem
          : figure::with_start(*request.problem, {.x = request.start[0], .y = request.start[1]});
  Paths paths{.strategy = request.strategies[request.selected]};
  for (std::size_t index = 0; index < request.strategies.size(); ++index) {
    const Strategy& strategy = request.strategies[index];
    if (strategy.hidden || stop.stop_requested()) {
      continue;
    }
    paths.selected = index == request.selected ? paths.walks.size() : paths.selected;
    try {
      paths.walks.push_back(figure::record_walk(problem, strategy, request.lengths[index]));
    } catch (const InputError& error) {
      paths.walks.push_back({.problem = problem,
                             .name = strategy.name,
                             .start = problem->start,
                             .failure = error.cause()});
    }
    paths.walks.back().ink = figure::ink_of(strategy, index);
  }
  return paths;
}

void Geometry::follow() {
  if (document_->is_empty()) {
    return;
  }
  Request wanted = request();
  // During a drag the recording under way is left to finish, or none would ever be seen.
  if (wanted == requested_ || (is_recording() && wanted.problem == requested_.problem)) {
    return;
  }
  requested_ = wanted;
  for (std::size_t index = 0; index < wanted.strategies.size(); ++index) {
    wanted.strategies[index].log = document_->results()[index].strategy.log;
  }
  seek_solution();
  recording_.start(
      [wanted](const std::stop_token& stop) { return record(wanted, stop); },
      [this](Paths paths) {
        show(std::move(paths));
        follow();
      },
      [this, problem = wanted.problem](const std::exception& error) {
        show({.walks = {{.problem = problem, .start = problem->start, .failure = error.what()}}});
      });
}

void Geometry::seek_solution() {
  if (solved_ && has_same_solutions(*solved_, *document_->problem())) {
    return;
  }
  solved_ = document_->problem();
  solution_.clear();
  solving_.start(
      [problem = solved_](const std::stop_token&) {
        return figure::find_solution(problem, search_budget(*problem));
      },
      [this](Vector solution) {
        solution_ = std::move(solution);
        show(std::move(paths_));
      },
      [](const std::exception&) {});  // the pictures do without it
}

void Geometry::show(Paths paths) {
  paths_ = std::move(paths);
  for (figure::Walk& walk : paths_.walks) {
    walk.solution = has_same_solutions(*solved_, *walk.problem) ? solution_ : Vector();
  }
  emit changed();
}

const figure::Walk* Geometry::walk() const {
  return paths_.walks.empty() ? nullptr : &paths_.walks[paths_.selected];
}

Picture Geometry::picture() const {
  return walk() != nullptr ? picture_for(*walk()->problem, framing_) : Picture::step;
}

figure::Scene Geometry::scene(Iteration n, figure::Stage stage) const {
  if (walk() == nullptr) {
    return {.note = "Following the path…"};
  }
  const auto place = static_cast<std::size_t>(n);
  figure::Scene scene = picture() == Picture::primal
                            ? paths_scene(paths_.walks, paths_.selected, place, framing_)
                            : step_scene(*walk(), place, picture() == Picture::exact, framing_);
  return keep_objects(
      is_projective(walk()->method) ? figure::revealed(std::move(scene), stage) : std::move(scene),
      framing_);
}

void Geometry::set_framing(Framing framing) {
  framing_ = std::move(framing);
  emit changed();
  emit reframed();
}

Iteration Geometry::iteration() const {
  const bool ends_early =
      walk() != nullptr && !is_recording() && iteration_ >= std::ssize(walk()->states);
  return ends_early ? std::max<Iteration>(0, std::ssize(walk()->states) - 1) : iteration_;
}

void Geometry::go_to(Iteration n, figure::Stage stage) {
  iteration_ = std::clamp<Iteration>(n, 0, longest_lesson_run - 1);
  stage_ = stage;
  if (iteration_ >= framing_.length) {
    framing_.length = std::min(2 * iteration_, longest_lesson_run);
    follow();
  }
  emit changed();
}

void Geometry::preview(Setup change) {
  preview_ = std::move(change);
  follow();
}

void Geometry::commit(const QString& label) {
  const Setup change = std::exchange(preview_, {});
  if (document_->is_empty()) {
    return;
  }
  document_->settle();
  Bench changed = set_up(bench(), {.start = change.start});
  Strategy& strategy = changed.scenario.strategies[changed.selected];
  strategy = with_changes(strategy, 0, change.settings);
  restore(label, changed, document_->contents()->keys);
}

Bench Geometry::bench() const {
  return {.scenario = document_->scenario(),
          .problem = document_->problem(),
          .selected = document_->selected(),
          .iteration = iteration(),
          .stage = static_cast<std::size_t>(stage_)};
}

void Geometry::restore(const QString& label, const Bench& bench,
                       const std::vector<StrategyKey>& keys) {
  document_->change(label, [&](Contents& contents) {
    contents = {.scenario = bench.scenario, .problem = bench.problem, .keys = keys};
  });
  document_->select(bench.selected);
  follow();
  go_to(bench.iteration, static_cast<figure::Stage>(bench.stage));
}

}  // namespace halfspace::gui
