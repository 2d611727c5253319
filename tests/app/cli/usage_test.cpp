#include "tests/app/cli/program.hpp"

namespace halfspace::test {
namespace {

TEST_F(Program, CheckShowsBlocksAndBounds) {
  const std::string text = halfspace("check ridge.toml").out;
  EXPECT_THAT(text, HasSubstr("fit.1 … fit.4"));
  EXPECT_THAT(text, HasSubstr("M = 1, D = 0"));
  const Json facts = halfspace("check ridge.toml --json").json();
  EXPECT_EQ(facts["blocks"][1]["parts"].size(), 4);
  EXPECT_EQ(facts["strategies"][1]["D"], 3);
}

TEST_F(Program, ResolventIsAJsonArray) {
  EXPECT_EQ(halfspace("resolvent '{ type = \"l1\", weight = 2 }' --at -3,0.5,2 --step 0.5").json(),
            Json({-2, 0, 1}));
  EXPECT_EQ(halfspace("resolvent squared_l2 --at 3 --json --threads 1").out, "[1.5]\n");
}

TEST_F(Program, OperatorsAreListedAndABrokenPluginIsNamed) {
  folder.write("broken.so", "not a library");
  const Outcome outcome = halfspace("operators --plugins .");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.out, testing::AllOf(HasSubstr("group_l2"), HasSubstr("group_size")));
  EXPECT_THAT(outcome.err, testing::ContainsRegex("warning: .*broken.so"));
  EXPECT_EQ(halfspace("operators ball --json").json()[0]["parameters"][0]["name"], "radius");
  EXPECT_EQ(halfspace("check-plugin broken.so").status, 2);
}

TEST_F(Program, CheckPluginPassesABuiltInOne) {
  const std::string file = built_in_plugins().plugins().front().file.string();
  const Json types = halfspace("check-plugin --json '" + file + "'").json();
  ASSERT_FALSE(types.empty());
  EXPECT_EQ(types[0]["passed"], true);
}

TEST_F(Program, BadUsageIsRefusedBeforeAnythingRuns) {
  folder.write("typo.toml", std::string(ridge) + "\n[[strategy]]\ngama = 1\n");
  const std::vector<std::pair<std::string, std::string>> cases{
      {"", "a command is needed"},
      {"compar ridge.toml", "\"compare\""},
      {"run", "FILE is required"},
      {"run absent.toml", "absent.toml"},
      {"run typo.toml", "typo.toml:16"},
      {"run ridge.toml --iteration 5", "\"--iterations\""},
      {"run ridge.toml --iterations -1", "--iterations"},
      {"run ridge.toml --iterations 2.5", "--iterations"},
      {"run ridge.toml --tolerance nan", "--tolerance"},
      {"run ridge.toml --seconds 0,5", "--seconds"},
      {"run ridge.toml --threads 0", "--threads"},
      {"run ridge.toml --strategy ful", "\"full\""},
      {"run ridge.toml --figure f.gif", "f.gif"},
      {"run ridge.toml --solution x.png", "[view]"},
      {"run ridge.toml --trace absent/t.csv", "absent/t.csv"},
      {"run ridge.toml --trace ridge.toml", "overwrite the scenario"},
      {"run ridge.toml --plugins absent", "not a folder"},
      {"run ridge.toml --resume", "--checkpoint"},
      {"sweep ridge.toml", "--vary"},
      {"sweep ridge.toml --vary lag=1,-1", "lag = -1"},
      {"resolvent l3 --at 1", "l3"},
      {"resolvent l1 --at 1,x", "--at"},
      {"resolvent l1 --at 1 --step 0", "--step"}};
  for (const auto& [arguments, cause] : cases) {
    const Outcome outcome = halfspace(arguments);
    EXPECT_EQ(outcome.status, 2) << arguments;
    EXPECT_EQ(outcome.out, "") << arguments;
    EXPECT_THAT(outcome.err, HasSubstr(cause)) << arguments;
  }
}

TEST_F(Program, HelpIsNoError) {
  const Outcome outcome = halfspace("sweep --help");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.out, HasSubstr("--vary"));
  EXPECT_THAT(halfspace("--version").out, HasSubstr(HALFSPACE_VERSION));
}

}  // namespace
}  // namespace halfspace::test
