#include "tests/app/cli/program.hpp"

namespace halfspace::test {
namespace {

// Sends a signal to an endless run once its checkpoint shows that it is under way.
std::string signalled(const std::string& signal, const std::string& options) {
  return "halfspace run ridge.toml --strategy '=late, a<b & 50%_x' --json --tolerance 0 "
         "--iterations 1e12 --checkpoint state --checkpoint-seconds 0.001 " +
         options + " &\nwhile [ ! -f state ] && kill -0 $!; do sleep 0.01; done; kill -" + signal +
         " $!; wait $!";
}

TEST_F(Program, RunPrintsTheClosedForm) {
  const Outcome outcome = halfspace("run ridge.toml --json --tolerance 1e-11");
  const Json result = outcome.json();
  EXPECT_EQ(outcome.err, "");
  EXPECT_EQ(result["strategy"], "full");
  EXPECT_EQ(result["status"], "converged");
  EXPECT_EQ(result["evaluations"], 5 * result["iterations"].get<int>());
  EXPECT_NEAR(result["objective"], ridge_optimum, 1e-9);
  EXPECT_NEAR(result["dual_objective"], ridge_optimum, 1e-9);
  EXPECT_NEAR(result["solution"]["x"][1], ridge_solution[1], 1e-9);
  EXPECT_NEAR(result["iterate"]["fit"][3], ridge_solution[5], 1e-9);
  EXPECT_THAT(halfspace("run ridge.toml").out, testing::ContainsRegex("Objective +6.35714"));
}

TEST_F(Program, ReachesTheOptimumOfHeartScale) {
  SKIP_WITHOUT_SHARED_FILES();
  folder.write("heart.toml", "format = 1\ndata.heart.file = '" +
                                 shared_file("data/libsvm/heart_scale").string() + R"('
primal = [{ name = "w", operator = "squared_l2" }]
strategy = [{ method = "fejer", schedule = "cyclic", lag = 3 }]

[[dual]]
name = "loss"
operator = { type = "logistic", labels = "heart.y" }
maps = { w = "heart.X" }
split = 10
)");
  const Json result = halfspace("run heart.toml --json").json();
  EXPECT_EQ(result["status"], "converged");
  EXPECT_NEAR(result["objective"], 98.2267995081, 98.2267995081e-6);
  EXPECT_EQ(result["observed_M"], 10);
  EXPECT_EQ(result["observed_D"], 3);
}

TEST_F(Program, CompareRanksAndTracesEveryStrategy) {
  const Json results =
      halfspace("compare ridge.toml --json --iterations 30 --trace t.csv --table r.tex").json();
  ASSERT_EQ(results.size(), 2);
  EXPECT_EQ(results[0]["rank"], 1);
  EXPECT_EQ(results[1]["status"], "iteration_limit");
  const std::string trace = contents("t.csv");
  EXPECT_THAT(trace, testing::StartsWith("strategy,iteration,seconds,evaluations,primal_residual,"
                                         "dual_residual,halfspace_distance"));
  EXPECT_EQ(std::ranges::count(trace, '\n'), 61);
  EXPECT_THAT(trace, HasSubstr("\nfull,0,"));
  EXPECT_THAT(trace, HasSubstr("\n\"'=late, a<b & 50%_x\",29,"));
  EXPECT_THAT(trace, HasSubstr(results[1]["dual_residual"].dump().substr(0, 12)));
  EXPECT_THAT(contents("r.tex"), HasSubstr(R"(b \& 50\%\_x)"));
}

TEST_F(Program, SweepRunsTheGrid) {
  const Json runs = halfspace(
                        "sweep ridge.toml --vary schedule=random --vary lag=0,2 "
                        "--vary schedule.dual=1,3 --seeds 2 --json --table s.csv --save s.toml")
                        .json();
  ASSERT_EQ(runs.size(), 8);
  EXPECT_EQ(runs[7]["vary"]["schedule.dual"], 3);
  EXPECT_EQ(runs[7]["observed_D"], 2);
  EXPECT_NE(runs[7]["iterate"], runs[6]["iterate"]);
  EXPECT_THAT(contents("s.csv"), HasSubstr("\nrandom,2,3,2,2,"));
  expect_replay(runs[7], "s.toml --strategy '" + runs[7]["strategy"].get<std::string>() + "'");
}

TEST_F(Program, WhatIsSavedReplays) {
  for (const char* options :
       {"", "--strategy '=late, a<b & 50%_x' --iterations 17", "--tolerance 1e-2", "--iterations 0",
        "--tolerance 0 --iterations 1e12 --seconds 0.005"}) {
    SCOPED_TRACE(options);
    expect_replay(halfspace(std::string("run ridge.toml --json --save s.toml ") + options).json(),
                  "s.toml");
    EXPECT_THAT(contents("s.toml"), HasSubstr("# The baseline."));
  }
}

TEST_F(Program, SavingOverTheScenarioKeepsItsOtherStrategies) {
  EXPECT_EQ(halfspace("run ridge.toml --save ridge.toml").status, 0);
  EXPECT_EQ(halfspace("compare ridge.toml --json").json().size(), 2);
}

TEST_F(Program, ARunOfAnMpsFileIsSavedElsewhere) {
  SKIP_WITHOUT_SHARED_FILES();
  const std::string file = shared_file("data/mps/afiro.mps").string();
  expect_replay(halfspace("run '" + file + "' --json --iterations 50 --save s.toml").json(),
                "s.toml");
}

TEST_F(Program, AnInterruptedRunReportsAndReplays) {
  const Json result = shell(signalled("INT", "--save s.toml")).json();
  EXPECT_EQ(result["status"], "stopped");
  EXPECT_GT(result["iterations"], 0);
  expect_replay(result, "s.toml");
}

TEST_F(Program, AKilledRunResumesAsIfItHadNeverStopped) {
  ASSERT_NE(shell(signalled("KILL", "")).status, 0);
  const std::string run = "run ridge.toml --strategy '=late, a<b & 50%_x' --json --tolerance 0 ";
  const std::string resume = run + "--checkpoint state --resume --iterations ";
  const int done = halfspace(resume + "0").json()["iterations"];
  ASSERT_GT(done, 0);
  const std::string total = std::to_string(done + 10);
  EXPECT_EQ(halfspace(resume + total + " --trace t.csv").json()["iterate"],
            halfspace(run + "--iterations " + total).json()["iterate"]);
  EXPECT_EQ(std::ranges::count(contents("t.csv"), '\n'), done + 11);
}

TEST_F(Program, AFailedRunGivesValidJsonAndStatusOne) {
  folder.write("wild.toml",
               std::string(ridge) + "[[strategy]]\nmethod = 'fejer'\nrelaxation = 1e30");
  const Outcome outcome = halfspace("run wild.toml --json --trace t.csv");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.err, testing::ContainsRegex("warning: .*relaxation"));
  const Json result = Json::parse(outcome.out);
  EXPECT_EQ(result["status"], "failed");
  EXPECT_EQ(std::ranges::count(contents("t.csv"), '\n'), result["iterations"].get<int>() + 1);
}

TEST_F(Program, AFileThatDoesNotFitCostsNeitherTheOldOneNorTheResult) {
  folder.write("t.csv", "old");
  const Outcome outcome = shell(
      "ulimit -f 20; halfspace run ridge.toml --json --tolerance 0 --iterations 5000 --trace "
      "t.csv");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.err, HasSubstr("cannot write t.csv"));
  EXPECT_EQ(Json::parse(outcome.out)["iterations"], 5000);
  EXPECT_EQ(contents("t.csv"), "old");
}

TEST_F(Program, WritesTheSolutionAndFigures) {
  const Outcome outcome = halfspace(
      "compare ridge.toml --tolerance 1e-12 --solution v.csv --block fit.2 --figure f.svg --figure "
      "f.png");
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_NEAR(std::stod(contents("v.csv")), ridge_solution[3], 1e-9);
  EXPECT_THAT(contents("f.svg"), HasSubstr("a&lt;b &amp; 50%_x"));
  EXPECT_THAT(contents("f.png"), testing::StartsWith("\x89PNG"));
}

TEST_F(Program, ResultsAreTheSameInAnyLocaleAndFolder) {
  // A locale that has only the decimal comma, since none need be installed.
  folder.write(
      "comma",
      "LC_NUMERIC\ndecimal_point \",\"\nthousands_sep \".\"\ngrouping 3\nEND LC_NUMERIC\n");
  const std::string comma = "export LOCPATH=\"$PWD\" LC_ALL= LANG=C LC_NUMERIC=xx_XX; ";
  if (shell("localedef -c -i ./comma ./xx_XX; " + comma + "locale decimal_point").out != ",\n") {
    GTEST_SKIP() << "localedef cannot make a locale here";
  }
  const std::string run = " --json --tolerance 0.5e-4 --figure f.svg --solution ";
  const Json plain = halfspace("run ridge.toml" + run + "plain.csv").json();
  const Json local =
      shell(comma + "mkdir 'mes données' && cp ridge.toml 'mes données/é à.toml' && " +
            "halfspace run 'mes données/é à.toml' --save 'mes données/ç.toml'" + run + "local.csv")
          .json();
  EXPECT_EQ(local["iterate"], plain["iterate"]);
  EXPECT_EQ(contents("local.csv"), contents("plain.csv"));
  expect_replay(plain, "'mes données/ç.toml'");
}

}  // namespace
}  // namespace halfspace::test
