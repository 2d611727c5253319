#include "app/gui/teach/scenes.hpp"

#include <algorithm>
#include <cmath>

#include "app/figure/geometry/planes.hpp"
#include "app/figure/geometry/step_shapes.hpp"

namespace halfspace::gui {
namespace {

figure::Point leading_pair(ConstSpan z) { return {.x = z[0], .y = z[1]}; }

// Visibly away from the solution, on the scale of the start's distance.
bool ends_short(const figure::Walk& walk) {
  const auto distance = [&](std::size_t n) {
    return std::hypot(walk.iterate(n)[0] - walk.solution[0], walk.iterate(n)[1] - walk.solution[1]);
  };
  return !walk.solution.empty() && distance(walk.steps()) > 0.1 * distance(0);
}

}  // namespace

figure::Scene step_scene(const figure::Walk& walk, std::size_t n, bool exact,
                         const Framing& framing) {
  if (!exact) {
    return figure::step_plane(walk, n);
  }
  figure::Scene scene = figure::exact_plane(walk, n);
  if (framing.whole_path) {
    figure::Shape ahead{figure::Role::path, figure::Shape::Form::trail};
    for (std::size_t k = n + 1; k <= walk.steps(); ++k) {
      ahead.points.push_back(leading_pair(walk.iterate(k)));
    }
    if (!ahead.points.empty()) {
      ahead.points.insert(ahead.points.begin(), leading_pair(walk.iterate(n)));
      scene.shapes.push_back(std::move(ahead));
    }
  }
  return scene;
}

figure::Scene paths_scene(std::span<const figure::Walk> walks, std::size_t selected, std::size_t n,
                          const Framing& framing) {
  const auto end = static_cast<std::size_t>(framing.length);
  figure::Scene scene = figure::primal_plane(walks, framing.whole_path ? end : n);
  const figure::Walk& walk = walks[selected];
  scene.title = "Iteration " + std::to_string(n);
  scene.note = walk.failure;
  const auto mark = [&](std::size_t k) {
    scene.shapes.push_back({figure::Role::iterate,
                            figure::Shape::Form::ring,
                            {leading_pair(walk.iterate(k))},
                            "n = " + std::to_string(k)});
  };
  if (n > 0 && n < walk.steps()) {
    mark(n);
  }
  if (framing.whole_path && ends_short(walk)) {
    mark(walk.steps());
  }
  return scene;
}

figure::Scene keep_objects(figure::Scene scene, const Framing& framing) {
  if (framing.objects.empty()) {
    return scene;
  }
  // object_names() is in the order of Role.
  const auto is_unwanted = [objects = framing.objects](const figure::Shape& shape) {
    return std::ranges::count(objects, static_cast<std::size_t>(shape.role)) == 0;
  };
  std::erase_if(scene.shapes, is_unwanted);
  // Without the corner (a, b*) to name them, the graph points need names of their own.
  for (figure::Shape& shape : scene.shapes) {
    if (shape.form == figure::Shape::Form::dot && is_unwanted({figure::Role::graph_point})) {
      if (shape.role == figure::Role::primal_point || shape.role == figure::Role::dual_point) {
        shape.label =
            figure::Label::typeset(shape.role == figure::Role::dual_point ? "$(b, b*)$" : "$a$");
      }
    }
  }
  if (scene.backdrop) {
    scene.backdrop = [whole = scene.backdrop, is_unwanted](auto x, auto y) {
      std::vector<figure::Shape> shapes = whole(x, y);
      std::erase_if(shapes, is_unwanted);
      return shapes;
    };
  }
  return scene;
}

}  // namespace halfspace::gui
