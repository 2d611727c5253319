#include "app/figure/panels/runs.hpp"

#include <algorithm>
#include <memory>

#include "app/figure/panels/blocks.hpp"
#include "app/figure/panels/solution.hpp"
#include "app/figure/panels/structure.hpp"
#include "app/figure/panels/workers/workers.hpp"

namespace halfspace::figure {
namespace {

struct ShownRun {
  std::string name;
  Ink ink;
  Trace trace;
  bool has_weight = false;
};

using ShownRuns = std::shared_ptr<const std::vector<ShownRun>>;

bool is_automatic(const Result& result) {
  const Value settings = result.strategy.settings_at(result.position.iterations);
  const Value* method = settings.find("method");
  return method == nullptr || *method == Value("auto");
}

ShownRuns shown_runs(std::span<const Result> results) {
  std::vector<ShownRun> runs;
  for (std::size_t place = 0; place < results.size(); ++place) {
    if (const Strategy& strategy = results[place].strategy; !strategy.hidden) {
      runs.push_back({strategy.name, ink_of(strategy, place), results[place].trace,
                      is_automatic(results[place])});
    }
  }
  return std::make_shared<const std::vector<ShownRun>>(std::move(runs));
}

Series series_of(const ShownRun& run, Quantity quantity, const AxisView& view) {
  Series series{.name = run.name, .ink = run.ink};
  if (quantity == Quantity::weight && !run.has_weight) {
    return series;
  }
  series.points = run.trace.curve(quantity, view);
  for (const EditMark& edit : run.trace.edits()) {
    series.events.push_back({.x = edit.position.along(view.axis), .text = edit.text});
  }
  if (quantity == Quantity::weight) {
    for (const Position& restart : run.trace.restarts()) {
      series.events.push_back({.x = restart.along(view.axis), .kind = Event::Kind::restart});
    }
  }
  return series;
}

std::string reference_notes(const ShownRuns& runs) {
  std::string notes;
  for (const ShownRun& run : *runs) {
    if (const Reference* reference = run.trace.reference()) {
      const std::string note = "\n\n" + reference->summary();
      notes += notes.find(note) == std::string::npos ? note : "";
    }
  }
  return notes;
}

Panel overlay(Quantity quantity, const ShownRuns& runs, const AxisView& view) {
  Panel panel = blank_panel(plot_of(quantity));
  panel.x = work_axis(view.axis, view.logarithmic);
  for (const ShownRun& run : *runs) {
    Series& series = panel.series.emplace_back(series_of(run, quantity, view));
    series.iterations_at = [runs, trace = &run.trace, axis = view.axis](double x) {
      return trace->position_at(axis, x).iterations;
    };
  }
  if (quantity >= Quantity::distance) {
    panel.explanation += reference_notes(runs);
  } else if (std::ranges::all_of(*runs, &Trace::is_empty, &ShownRun::trace)) {
    panel.note = runs->empty() ? "No run is shown" : "No iterations yet";
  }
  panel.closer = [quantity, runs, view](Interval range) {
    AxisView part = view;
    part.from = range.low;
    part.to = range.high;
    return overlay(quantity, runs, part);
  };
  return panel;
}

// The stretch that all the runs cover, so that their columns are the same.
AxisView whole_view(const ShownRuns& runs, Axis axis, bool log_x, std::size_t columns) {
  AxisView view{.axis = axis, .logarithmic = log_x, .columns = columns};
  double start = view.to;
  double end = 0;
  for (const ShownRun& run : *runs) {
    if (!run.trace.is_empty()) {
      start = std::min(start, run.trace.start().along(axis));
      end = std::max(end, run.trace.end().along(axis));
    }
  }
  if (end > start) {
    view.from = log_x ? start : 0;
    view.to = end;
  }
  return view;
}

// The run that panels of a single run show, or null.
const Result* featured_run(const FigureSettings& settings, std::span<const Result> results) {
  auto found = std::ranges::find_if(
      results, [&](const Result& result) { return result.strategy.name == settings.strategy; });
  if (found == results.end()) {
    found =
        std::ranges::find_if(results, [](const Result& result) { return !result.strategy.hidden; });
  }
  return found == results.end() ? nullptr : &*found;
}

Panel solutions_of(const SolutionView& view, std::span<const Result> results,
                   const Result& featured) {
  std::vector<Solution> solutions;
  for (std::size_t place = 0; place < results.size(); ++place) {
    const Result& result = results[place];
    if (result.state && (view.overlays_runs() ? !result.strategy.hidden : &result == &featured)) {
      solutions.push_back(
          {result.strategy.name, ink_of(result.strategy, place), result.state->point});
    }
  }
  return solution_panel(view, solutions);
}

Panel single_run_panel(Plot plot, const FigureSettings& settings, const Problem& problem,
                       const Result& run, const Ink& ink) {
  switch (plot) {
    case Plot::timeline:
      return timeline_panel(problem, run, {.axis = settings.x, .log_x = settings.log_x});
    case Plot::workers:
      return gantt_panel(problem, run);
    case Plot::lags:
      return lag_panel(run, ink);
    case Plot::utilisation:
      return utilisation_panel(run, ink);
    default:
      return block_residual_panel(problem, run, settings.x);
  }
}

}  // namespace

Ink ink_of(const Strategy& strategy, std::size_t place) {
  return {.slot = place, .colour = parse_colour(strategy.colour)};
}

Panel quantity_panel(Quantity quantity, std::span<const Result> results, Axis axis, bool log_x) {
  const ShownRuns runs = shown_runs(results);
  return overlay(quantity, runs, whole_view(runs, axis, log_x, full_detail));
}

std::vector<Plot> default_plots(std::span<const Result> results) {
  std::vector<Plot> plots{Plot::primal_residual, Plot::dual_residual};
  for (const Quantity quantity :
       {Quantity::halfspace_distance, Quantity::distance, Quantity::objective_error}) {
    if (std::ranges::any_of(results, [quantity](const Result& result) {
          return !result.strategy.hidden && result.trace.has(quantity);
        })) {
      plots.push_back(plot_of(quantity));
    }
  }
  if (std::ranges::any_of(results, [](const Result& result) {
        return !result.strategy.hidden && is_automatic(result);
      })) {
    plots.push_back(Plot::weight);
  }
  return plots;
}

bool needs_reference(const FigureSettings& settings) {
  return settings.panels.empty() || std::ranges::any_of(settings.panels, [](Plot plot) {
           return plot == Plot::distance || plot == Plot::objective_error;
         });
}

Figure runs_figure(const FigureSettings& settings, const Problem& problem,
                   std::span<const Result> results, const Value& view, std::size_t columns) {
  const ShownRuns runs = shown_runs(results);
  const AxisView whole = whole_view(runs, settings.x, settings.log_x, columns);
  const Result* featured = featured_run(settings, results);
  const auto panel_of = [&](Plot plot) {
    if (plot < Plot::timeline) {
      return overlay(static_cast<Quantity>(plot), runs, whole);
    }
    if (plot == Plot::structure) {
      return structure_panel(problem);
    }
    if (featured == nullptr) {
      return blank_panel(plot);
    }
    if (plot == Plot::solution) {
      return solutions_of(read_view(view, problem), results, *featured);
    }
    const Ink ink = ink_of(featured->strategy, static_cast<std::size_t>(featured - results.data()));
    return single_run_panel(plot, settings, problem, *featured, ink);
  };
  Figure figure{.title = settings.title};
  for (const Plot plot : settings.panels.empty() ? default_plots(results) : settings.panels) {
    figure.panels.push_back(panel_of(plot));
  }
  return figure;
}

}  // namespace halfspace::figure
