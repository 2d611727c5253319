#pragma once

#include "app/figure/geometry/scene.hpp"
#include "app/figure/geometry/walk.hpp"

namespace halfspace::figure {

// Iteration n within a plane.
struct PlaneStep {
  Point start{};
  Point before{};
  Point after{};
  Point normal{};  // of the half-space's trace on the plane
  double gap = 0;  // ⟨z_n − (a, b*), s⟩, positive where z_n is outside
};

// "z₃", or "H₃".
[[nodiscard]] Label indexed(std::string_view symbol, std::size_t index);
[[nodiscard]] double separator_at(ConstSpan z, const State& state);

// The iterate, the half-spaces, the projection and the step; all go into the focus.
void add_step(Scene& scene, const Walk& walk, std::size_t n, const PlaneStep& step);

}  // namespace halfspace::figure
