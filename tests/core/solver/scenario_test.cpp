#include "tests/core/solver/solving.hpp"

namespace halfspace::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

// The lines of `dual` start at line 7.
std::string refusal_of_dual(const std::string& dual) {
  return refusal([&] {
    problem_from(
        "[[primal]]\nname = \"w\"\nsize = 3\noperator = \"l1\"\n[[dual]]\nname = \"fit\"\n" + dual);
  });
}

TEST(Scenario, ErrorsGiveFileLineAndCause) {
  EXPECT_EQ(refusal_of_dual("operator = \"l2\"\nmaps = { w = [[1, 2]] }"),
            R"(test.toml:8: dual "fit": the map for "w" has 2 columns, but "w" has size 3)");
  EXPECT_EQ(
      refusal_of_dual("operator = \"squared_12\""),
      R"(test.toml:7: dual "fit": unknown operator "squared_12"; did you mean "squared_l2"?)");
  EXPECT_EQ(
      refusal_of_dual("operator = \"l2\"\nmaps.w = 1\nsplit = 2"),
      R"(test.toml:9: dual "fit": it cannot be split, because its operator is not separable)");
  EXPECT_THAT(refusal_of_dual("maps.w = 1\noperator = { type = \"ball\", raduis = 1 }"),
              testing::AllOf(HasSubstr("test.toml:8:"), HasSubstr("did you mean \"radius\"?")));
  EXPECT_THAT(refusal_of_dual("maps.w = 1\noperator = { type = \"hinge\", labels = [1, -1] }"),
              HasSubstr("labels has 2 entries, but the operator acts on 3"));
  EXPECT_THAT(refusal_of_dual("operator = \"l1\"\nshfit = 1"),
              HasSubstr("did you mean \"shift\"?"));
  EXPECT_THAT(refusal_of_dual("operator = \"l1\""), HasSubstr("no map or array fixes its size"));
  EXPECT_THAT(refusal_of_dual("operator = \"l1\"\nmaps.w = [[1, 2, 3], [4]]"), HasSubstr("row 2"));
  EXPECT_THAT(refusal_of_dual("operator = \"l1\"\nmaps.w = [[1, nan, 3]]"), HasSubstr("entry 2"));
  EXPECT_THAT(refusal_of_dual("operator = \"l1\"\nmaps.w = \"heart.X\""),
              HasSubstr("unknown data"));
  EXPECT_THAT(refusal_of_dual("operator = l1"), HasSubstr("test.toml:7: not valid TOML"));
}

TEST(Scenario, LimitsAreRefusedByName) {
  EXPECT_THAT(refusal_of_dual("operator = \"l1\"\nsize = 1e12"), HasSubstr("size must be at most"));
  std::string key = "a";
  for (int part = 0; part < 50'000; ++part) {
    key += ".a";
  }
  EXPECT_THAT(refusal_of_dual(key + " = 1"), HasSubstr("test.toml:7: a key has more than"));
  EXPECT_THAT(refusal([] { problem_from("format = 2"); }), HasSubstr("needs a later Halfspace"));
}

TEST(Scenario, SizesSpreadAlongMapsAndSplitKeepsGroupsWhole) {
  const auto problem = problem_from(R"(
    primal = [{ name = "x", operator = "zero" }, { name = "y", operator = "zero" }]
    [[dual]]
    name = "tie"
    operator = { type = "group_l2", group_size = 2 }
    maps = { x = 1, y = -1 }
    split = 2
    [[dual]]
    name = "plane"
    operator = { type = "halfspace", normal = [1, 2, 3, 4, 5, 6], bound = 0 }
    maps = { y = 2 })");
  std::vector<std::string> blocks;
  for (const Block& block : problem->blocks) {
    blocks.push_back(block.name + ":" + std::to_string(block.entries.count));
  }
  EXPECT_THAT(blocks, ElementsAre("x:6", "y:6", "tie.1:4", "tie.2:2", "plane:6"));
}

TEST(Scenario, ValuesReadBackAsWritten) {
  const Value value = parse_toml_value(
      R"({ "a.b" = [0.1, 1e300, -inf, 3, 2.0], text = "é\"\\\n\t", inner = { on = true } })");
  EXPECT_EQ(parse_toml_value(to_toml(value)), value);
}

TEST(Scenario, ASubspaceSaysWhyAProblemDoesNotQualify) {
  const auto refusal_with = [](const std::string& primal) {
    const auto problem =
        problem_from("primal = [{ name = \"x\", size = 2, " + primal +
                     " }]\ndual = [{ name = \"v\", operator = \"l1\", maps.x = 1 }]");
    return refusal([&] { const Solver solver(problem, strategy_of(R"(subspace = "linear")")); });
  };
  EXPECT_THAT(refusal_with(R"(operator = "l1")"), HasSubstr("needs a linear primal operator"));
  EXPECT_THAT(refusal_with(R"(operator = "zero", offset = 1)"), HasSubstr("needs an offset of 0"));
}

TEST(Scenario, ASubspaceWithDependentColumnsHoldsItsIterates) {
  const auto problem = problem_from(R"(
    primal = [{ name = "x", operator = "zero" }]
    [[dual]]
    name = "fit"
    operator = "squared_l2"
    maps.x = [[1, 2, 3], [0.1, 0.2, 0.3], [1, 0, 1]]
    shift = [1, 2, 3]
    start = 1)");
  Solver solver(problem, strategy_of(R"(method = "fejer", subspace = "linear")"));
  advance(solver, 3);
  Vector pulled(problem->size());
  problem->multiply_dual(solver.state().iterate, pulled);
  EXPECT_THAT(pulled, testing::Each(testing::DoubleNear(0, 1e-12)));
  ASSERT_TRUE(solve(solver, 1e-10, 100'000));
  EXPECT_NEAR(solver.objective().value(), 0.5 * 1.9 * 1.9 / 1.01, 1e-9);
}

TEST(Scenario, OverflowFailsTheRunAndNamesTheBlock) {
  Solver solver(
      problem_from(R"(primal = [{ name = "x", size = 1, operator = "zero", start = 1e200 }]
                                dual = [{ name = "v", operator = "squared_l2", maps.x = 1 }])"),
      strategy_of(R"(method = "fejer")"));
  EXPECT_THAT([&] { solver.step(); },
              testing::ThrowsMessage<RunError>(HasSubstr("iteration 0: block \"x\"")));
}

}  // namespace
}  // namespace halfspace::test
