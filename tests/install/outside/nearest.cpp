// The point of the unit disc nearest (3, 4).
#include <halfspace/halfspace.hpp>

#include <cstdio>

int main() {
  const halfspace::SolveResult result = halfspace::solve_text(R"(
    [[primal]]
    name = "x"
    operator = { type = "ball", radius = 1 }

    [[dual]]
    name = "distance"
    operator = "squared_l2"
    maps = { x = 1 }
    shift = [3, 4]
  )");
  const std::vector<double>& x = result.solution.at("x");
  std::printf("%s at (%.4f, %.4f)\n", result.status.c_str(), x[0], x[1]);
}
