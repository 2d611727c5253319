#include <fmt/format.h>

#include <algorithm>

#include "app/figure/geometry/planes.hpp"
#include "app/figure/geometry/step_shapes.hpp"
#include "app/figure/geometry/vectors.hpp"

namespace halfspace::figure {
namespace {

Point plane_point(ConstSpan z) { return {.x = z[0], .y = z[1]}; }

double coupling_of(const Problem& problem) {
  Vector product(2);
  problem.multiply(Vector{1, 0}, product);
  return product[1];
}

// An operator's graph in the (x, v*) plane. By Minty's theorem, w ↦ (J w, (w − J w)/step) runs
// once along a maximal monotone graph, its vertical parts too.
class PlaneGraph {
 public:
  PlaneGraph(const Problem& problem, Side side)
      : is_primal_(side == Side::primal),
        map_(coupling_of(problem)),
        offset_(problem.offsets[is_primal_ ? 0 : 1]),
        step_(is_primal_ ? 1 / std::abs(map_) : std::abs(map_)),
        operator_(problem.make_operator(is_primal_ ? 0 : 1)) {}

  [[nodiscard]] double parameter(Point z) const {
    return is_primal_ ? z.x + (step_ * (offset_ - (map_ * z.y)))
                      : (map_ * z.x) - offset_ + (step_ * z.y);
  }

  [[nodiscard]] Point at(double w) const {
    double u = 0;
    operator_.resolvent(step_, {&w, 1}, {&u, 1});
    const double image = (w - u) / step_;
    return is_primal_ ? Point{.x = u, .y = (offset_ - image) / map_}
                      : Point{.x = (u + offset_) / map_, .y = image};
  }

  [[nodiscard]] double distance(Point z) const { return norm(at(parameter(z)) - z); }

  [[nodiscard]] Polyline within(Interval x, Interval y) const {
    Vector ends;
    for (const Point corner : corners_of(x, y)) {
      ends.push_back(parameter(corner));
    }
    const auto [low, high] = std::ranges::minmax(ends);
    constexpr int pieces = 64;
    Polyline line{at(low)};
    for (int k = 0; k < pieces; ++k) {
      extend(line, std::lerp(low, high, 1.0 * k / pieces), std::lerp(low, high, (k + 1.0) / pieces),
             1e-4 * x.length(), 8);
    }
    return line;
  }

 private:
  // Halves a piece until it is straight, which sharpens the corners.
  void extend(Polyline& line, double from, double to, double tolerance, int depth) const {
    const double middle = (from + to) / 2;
    const Point end = at(to);
    if (depth > 0 && norm(at(middle) - (0.5 * (line.back() + end))) > tolerance) {
      extend(line, from, middle, tolerance, depth - 1);
      extend(line, middle, to, tolerance, depth - 1);
    } else {
      line.push_back(end);
    }
  }

  bool is_primal_;
  double map_;
  double offset_;
  double step_;
  Operator operator_;
};

// One graph rises where the other falls, so they share a point, or a level or upright segment.
// This is its end in one direction.
Point end_of_solutions(const PlaneGraph& a, const PlaneGraph& b, Point solution, Point direction) {
  const double scale = 1 + norm(solution);
  const double slack = (1e-12 * scale) + (2 * (a.distance(solution) + b.distance(solution)));
  Interval reach{.low = 0, .high = 1e3 * scale};
  for (int halving = 0; halving < 60; ++halving) {
    const Point z = solution + (reach.middle() * direction);
    (a.distance(z) + b.distance(z) <= slack ? reach.low : reach.high) = reach.middle();
  }
  return reach.low > 1e-3 * scale ? solution + (reach.low * direction) : solution;
}

// Returns the point of Z nearest `iterate`.
Point add_solutions(Scene& scene, const Problem& problem, Point solution, Point iterate) {
  const PlaneGraph a(problem, Side::primal);
  const PlaneGraph b(problem, Side::dual);
  for (const Point along : {Point{.x = 1}, Point{.y = 1}}) {
    const Point low = end_of_solutions(a, b, solution, -1 * along);
    const Point high = end_of_solutions(a, b, solution, along);
    if (low != high) {
      scene.shapes.push_back(
          {Role::solutions, Shape::Form::line, {low, high}, Label::typeset("$Z$")});
      return {.x = std::clamp(iterate.x, low.x, high.x), .y = std::clamp(iterate.y, low.y, high.y)};
    }
  }
  scene.shapes.push_back({Role::solutions, Shape::Form::dot, {solution}, Label::typeset("$Z$")});
  return solution;
}

void add_graph_points(Scene& scene, const Walk& walk, std::size_t n) {
  using Form = Shape::Form;
  const State& state = walk.states[n];
  const double map = coupling_of(*walk.problem);
  const Point corner = plane_point(state.point);
  const std::array<Point, 2> on_graph{
      {{corner.x, -state.image[0] / map}, {state.image[1] / map, corner.y}}};
  constexpr std::array roles{Role::primal_point, Role::dual_point};
  for (std::size_t block = 0; block < 2; ++block) {
    scene.shapes.push_back({Role::graph_point, Form::guide, {on_graph[block], corner}});
    scene.shapes.push_back({roles[block], Form::dot, {on_graph[block]}});
    scene.focus.push_back(on_graph[block]);
  }
  scene.shapes.push_back({Role::graph_point, Form::dot, {corner}, Label::typeset("$(a, b*)$")});
  scene.focus.push_back(corner);

  std::size_t labelled = n;
  for (const auto& [block, read] : state.activation) {
    const auto source = static_cast<std::size_t>(read);
    const Point from = plane_point(walk.iterate(source));
    scene.shapes.push_back({roles.at(block), Form::guide, {from, on_graph.at(block)}});
    if (source != n && source != std::exchange(labelled, source)) {
      scene.shapes.push_back(
          {Role::stale_iterate, Form::ring, {from}, indexed("z", source) + " (stale)"});
      scene.focus.push_back(from);
    }
  }
}

}  // namespace

bool has_exact_plane(const Problem& problem) {
  return problem.size() == 2 && problem.primal_size == 1 && coupling_of(problem) != 0;
}

Scene exact_plane(const Walk& walk, std::size_t n) {
  if (!has_exact_plane(*walk.problem)) {
    return {.note = "This picture needs one primal and one dual variable, joined by a map"};
  }
  n = std::min(n, walk.steps());
  const Point start = plane_point(walk.start);
  const Point iterate = plane_point(walk.iterate(n));
  Scene scene{.title = fmt::format("Iteration {}", n),
              .x_title = Label::typeset("$x$"),
              .y_title = Label::typeset("$v*$"),
              .note = n == walk.steps() ? walk.failure : "",
              .focus = {iterate},
              .start = start};
  scene.backdrop = [problem = walk.problem](Interval x, Interval y) {
    return std::vector<Shape>{
        {Role::primal_graph, Shape::Form::line, PlaneGraph(*problem, Side::primal).within(x, y),
         Label::typeset("graph of $A$")},
        {Role::dual_graph, Shape::Form::line, PlaneGraph(*problem, Side::dual).within(x, y),
         Label::typeset("graph of $B$")}};
  };
  if (const Vector solution = walk.solution.empty() ? find_solution(walk.problem) : walk.solution;
      !solution.empty()) {
    scene.focus.push_back(add_solutions(scene, *walk.problem, plane_point(solution), iterate));
  }
  Shape path{Role::path, Shape::Form::trail};
  for (std::size_t k = 0; k <= n; ++k) {
    path.points.push_back(plane_point(walk.iterate(k)));
  }
  scene.shapes.push_back(std::move(path));
  scene.shapes.push_back(
      {Role::start, Shape::Form::ring, {start}, n > 0 ? indexed("z", 0) : Label()});
  if (n == walk.steps()) {
    scene.shapes.push_back({Role::iterate, Shape::Form::dot, {iterate}, indexed("z", n)});
    return scene;
  }
  const State& state = walk.states[n];
  if (is_projective(walk.method)) {
    add_graph_points(scene, walk, n);
  }
  add_step(scene, walk, n,
           {.start = start,
            .before = iterate,
            .after = plane_point(state.iterate),
            .normal = plane_point(state.normal),
            .gap = separator_at(walk.iterate(n), state)});
  return scene;
}

}  // namespace halfspace::figure
