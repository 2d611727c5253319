#include <nlohmann/json.hpp>

#include "core/solver/solver.hpp"
#include "tests/core/solver/solving.hpp"

namespace halfspace::test {
namespace {

using nlohmann::json;
using testing::DoubleNear;
using testing::Pointwise;

constexpr double agreement = 1e-8;

void expect_by_term(const Problem& problem, const Vector& actual, const json& expected) {
  for (const Term& term : problem.terms) {
    const ConstSpan own = term.entries.of(actual);
    EXPECT_THAT(Vector(own.begin(), own.end()),
                Pointwise(DoubleNear(agreement), expected[term.name].get<Vector>()))
        << term.name;
  }
}

const Strategy& strategy_named(const Scenario& scenario, const std::string& name) {
  return *std::ranges::find(scenario.strategies, name, &Strategy::name);
}

class ReferenceCase : public testing::TestWithParam<std::string> {};

TEST_P(ReferenceCase, MatchesEveryCheckpoint) {
  SKIP_WITHOUT_SHARED_FILES();
  const Scenario scenario = load_scenario(shared_file("cases/" + GetParam() + ".toml"));
  const auto problem = build_problem(scenario, built_in_plugins());
  const json checkpoints =
      json::parse(std::ifstream(shared_file("cases/" + GetParam() + ".expected.json")));
  ASSERT_FALSE(checkpoints.empty());
  for (const json& expected : checkpoints) {
    SCOPED_TRACE(expected["strategy"].dump() + " after " + expected["iterations"].dump());
    Solver solver(problem, strategy_named(scenario, expected["strategy"]));
    Vector distances;
    while (solver.iterations() < expected["iterations"].get<Iteration>()) {
      distances.push_back(solver.step().halfspace_distance);
    }
    expect_by_term(*problem, solver.state().iterate, expected["iterate"]);
    expect_by_term(*problem, solver.state().point, expected["solution"]);
    EXPECT_NEAR(solver.record().residuals.primal, expected["primal_residual"], agreement);
    EXPECT_NEAR(solver.record().residuals.dual, expected["dual_residual"], agreement);
    EXPECT_THAT(distances,
                Pointwise(DoubleNear(agreement), expected["halfspace_distance"].get<Vector>()));
  }
}

INSTANTIATE_TEST_SUITE_P(Shared, ReferenceCase, testing::Values("coupled", "linear", "consensus"),
                         [](const auto& named) { return named.param; });

TEST(ReferenceCases, ResidualsReachRoundingLevel) {
  SKIP_WITHOUT_SHARED_FILES();
  const Scenario scenario = load_scenario(shared_file("cases/coupled.toml"));
  const auto problem = build_problem(scenario, built_in_plugins());
  for (const char* name : {"full", "table"}) {
    Solver solver(problem, strategy_named(scenario, name));
    EXPECT_TRUE(solve(solver, 1e-13, 100'000)) << name;
  }
}

}  // namespace
}  // namespace halfspace::test
