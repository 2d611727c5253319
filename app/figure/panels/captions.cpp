#include "app/figure/panels/captions.hpp"

#include <array>

namespace halfspace::figure {
namespace {

struct Caption {
  const char* title;
  const char* symbol;  // markup for Label::typeset
  const char* explanation;
  const char* note = "No iterations yet";
};

// In the order of Plot.
constexpr std::array<Caption, 15> captions{{
    {"Primal residual", "$‖b − La‖$",
     "‖b − La‖: how far the points that the resolvents gave are from agreeing through L. a comes "
     "from the primal operators A, b from the dual operators B. It is 0 at a solution."},
    {"Dual residual", "$‖a* + L*b*‖$",
     "‖a* + L*b*‖: how far the operators' values are from balancing. a* is A's value at a, b* is "
     "B's at b, and L* is the adjoint of L. It is 0 at a solution."},
    {"Relative residual", "scaled residual",
     "The larger of the primal and dual residuals, each divided by 1 plus the size of its terms. A "
     "run stops when this meets the tolerance."},
    {"Half-space distance", "$Δ_n$",
     "Δₙ: the distance from the iterate zₙ = (x, v*) to the half-space Hₙ, which holds every "
     "solution. It is exactly 0 when zₙ already lies in Hₙ, as often happens with stale data: the "
     "step is then idle, which is no sign of convergence. Zeros are marked in the lane at the "
     "foot.",
     "Only projective splitting has a half-space"},
    {"Inner iterations", "per iteration",
     "The steps that inexact resolvents and backtracking took within each iteration."},
    {"Primal–dual weight", "$ω$",
     "ω: the method \"auto\" projects in the metric ω‖x‖² + ‖v*‖²/ω, and adapts ω at each restart. "
     "The ticks at the foot mark its restarts.",
     "Only the method \"auto\" has a weight"},
    {"Distance to a solution", "$‖z_n − z_{∞}‖$",
     "The distance from the iterate zₙ = (x, v*) to a reference solution z∞. Where there are many "
     "solutions, z∞ is the one that the run itself tends to.",
     "No reference solution yet"},
    {"Objective error", "relative error",
     "|f − f∞| / max(1, |f∞|), where f is the objective at the point a and f∞ that of the "
     "reference "
     "solution. Constraints count as 0.",
     "No reference objective yet"},
    {"Timeline", "",
     "The blocks that each iteration activated. Colour gives the staleness of the data: a block "
     "with staleness d read the iterate of d iterations before. Primal blocks are above the rule."},
    {"Residual by block", "",
     "The norm of each block's part of the residuals: of a* + L*b* for the primal blocks above the "
     "rule, of b − La for the dual blocks below. The brightest row holds the run back."},
    {"Solution", "value",
     "The solution so far: the resolvents' latest points, a for a primal block and b* for a dual."},
    {"Structure of L", "",
     "The linear maps that couple the blocks: the cell in row k and column i is L_ki, which takes "
     "primal block i to dual block k. An empty cell is the zero map.",
     "There is no dual block, so no map"},
    {"Workers", "worker",
     "Each bar is one evaluation, in the colour of its block. Between bars the worker is idle."},
    {"Lags", "evaluations",
     "How many iterations passed between the iterate that an evaluation read and its arrival."},
    {"Utilisation", "busy (%)", "The share of the time that each worker has spent evaluating."},
}};

const Caption& caption_of(Plot plot) { return captions[static_cast<std::size_t>(plot)]; }

}  // namespace

std::string plot_title(Plot plot) { return caption_of(plot).title; }

std::string plot_explanation(Plot plot) { return caption_of(plot).explanation; }

Panel blank_panel(Plot plot) {
  const Caption& caption = caption_of(plot);
  const bool is_count = plot == Plot::inner_iterations;
  return {.name = std::string(plot_names()[static_cast<std::size_t>(plot)]),
          .title = caption.title,
          .explanation = caption.explanation,
          .note = caption.note,
          .y = {.title = Label::typeset(caption.symbol),
                .logarithmic = plot < Plot::timeline && !is_count,
                .whole = is_count}};
}

PlotAxis work_axis(Axis axis, bool logarithmic) {
  constexpr std::array titles{"iterations", "resolvent evaluations", "passes over the data",
                              "seconds", "virtual seconds"};
  const auto index = static_cast<std::size_t>(axis);
  return {.title = titles.at(index),
          .logarithmic = logarithmic,
          .whole = axis == Axis::iterations || axis == Axis::evaluations,
          .link = std::string(axis_names()[index])};
}

}  // namespace halfspace::figure
