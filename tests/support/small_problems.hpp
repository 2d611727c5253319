#pragma once

#include <array>
#include <string>

#include "core/base/toml.hpp"
#include "core/control/strategy.hpp"

// Problems whose answers are known in closed form.
namespace halfspace::test {

// min ½‖x‖² + ½‖Lx − r‖² with LᵀL = diag(3, 6) and Lᵀr = (8, 3), in four dual blocks.
inline constexpr const char* ridge = R"(format = 1
title = "Ridge"

[[primal]]
name = "x"
operator = "squared_l2"

[[dual]]
name = "fit"
operator = "squared_l2"
maps = { x = [[1, 0], [0, 2], [1, 1], [1, -1]] }
shift = [1, 2, 3, 4]
split = 4
)";
inline constexpr std::array ridge_solution{2.0, 3.0 / 7, 1.0, -8.0 / 7, -4.0 / 7, -17.0 / 7};
inline constexpr double ridge_optimum = 89.0 / 14;

// Any point of the triangle x ≥ 0, x₁ + x₂ ≤ 1 will do; (0.7, 0.3) is nearest the start.
inline constexpr const char* triangle = R"(format = 1

[[primal]]
name = "x"
operator = { type = "box", lower = 0, upper = 1 }
start = [2, 1.6]

[[dual]]
name = "side"
operator = { type = "halfspace", normal = [1, 1], bound = 1 }
maps = { x = 1 }
)";

// The paper's Fejér method, with further settings written as in an inline table.
inline Strategy fejer(const std::string& settings = "") {
  Strategy strategy{.name = "test", .settings = Value::Table{{"method", "fejer"}}};
  strategy.settings.merge(parse_toml_value("{" + settings + "}"));
  return strategy;
}

}  // namespace halfspace::test
