// What must hold whoever the workers are.
#include "tests/core/execution/executions.hpp"

namespace halfspace::test {
namespace {

class ThreadedAndSimulated : public testing::TestWithParam<const char*> {
 protected:
  static Strategy strategy_with(const std::string& settings, const std::string& execution) {
    return strategy_of(
        fmt::format("{}, execution = {{ {}, {} }}", settings, GetParam(), execution));
  }
};

INSTANTIATE_TEST_SUITE_P(ThreadedKinds, ThreadedAndSimulated,
                         testing::Values("type = 'threads'", "type = 'simulated', spread = 1"),
                         [](const auto& kind) {
                           return kind.index == 0 ? "threads" : "simulated";
                         });

TEST_P(ThreadedAndSimulated, ReachTheSynchronousSolutionWithinTheBoundsAndRepeatExactly) {
  const std::array settings{"method = 'fejer'",
                            "method = 'auto'",
                            "method = 'haugazeau', memory = 40",
                            "method = 'fejer', schedule = 'cyclic', gamma = '1 + 1 / (n + 1)'",
                            "method = 'auto', schedule = 'greedy'",
                            "method = 'fejer', schedule = 'random', evaluation = 'inexact'",
                            "method = 'auto', schedule = 'shuffled', evaluation = 'perturbed'",
                            "method = 'fejer', evaluation = 'forward'"};
  const std::array extras{"batch = 1", "batch = 3", "local = 'x'", "pinned = true", "slow = 20"};
  for (std::uint64_t seed = 0; seed < 2 * settings.size(); ++seed) {
    Random random(seed, 1);
    const Iteration max_lag = seed == 0 ? 0 : random.below(12);
    const Iteration max_wait = 1 + random.below(20);
    const Strategy strategy = strategy_with(
        settings.at(seed % settings.size()),
        fmt::format("workers = {}, max_lag = {}, max_wait = {}, {}", 1 + random.below(6), max_lag,
                    max_wait, extras.at(seed % extras.size())));
    SCOPED_TRACE(to_toml(strategy.settings));
    const auto problem = random_coupled_problem(seed);
    Solver synchronous(problem, strategy_of("method = 'fejer'"));
    ASSERT_TRUE(solve(synchronous, 1e-10, 100'000));

    Solver solver(problem, strategy);
    ASSERT_TRUE(solve(solver, 1e-6, 200'000));
    EXPECT_LT(distance_between(solver.state().point, synchronous.state().point), 1e-4);
    EXPECT_LE(solver.coverage().lag(), max_lag);
    EXPECT_LE(solver.coverage().coverage(), max_wait);

    const auto repeat = repeat_of(solver, problem);
    EXPECT_EQ(repeat->state().iterate, solver.state().iterate);
    EXPECT_EQ(repeat->state().activity.lags, solver.state().activity.lags);
    EXPECT_EQ(repeat->record().passes, solver.record().passes);
  }
}

TEST_P(ThreadedAndSimulated, ABarrierGivesTheScriptedRun) {
  const auto problem = random_coupled_problem(1);
  const std::string settings = "method = 'fejer', schedule = { type = 'greedy', dual = 2 }";
  Solver scripted(problem, strategy_of(settings));
  Solver solver(problem, strategy_with(settings, "workers = 3, barrier = true"));
  for (int n = 0; n < 50; ++n) {
    scripted.step();
    solver.step();
    ASSERT_EQ(solver.state().activation, scripted.state().activation);
  }
  EXPECT_EQ(solver.state().iterate, scripted.state().iterate);
}

TEST_P(ThreadedAndSimulated, ABlockThatTheScheduleStarvesIsVisitedEveryMaxWait) {
  Solver solver(problem_of_rows(3),
                strategy_with("method = 'fejer', schedule = { type = 'table', rows = [['fit']] }",
                              "workers = 2, max_wait = 7"));
  for (Iteration n = 0; n < 50; ++n) {
    solver.step();
    EXPECT_EQ(solver.coverage().last_active()[0], n - (n % 7));
  }
}

TEST_P(ThreadedAndSimulated, EditsOfEveryKindRepeatExactly) {
  const auto problem = random_coupled_problem(2);
  Solver solver(problem, strategy_with("method = 'auto'", "workers = 3"));
  const auto execution = [](const char* keys) {
    return fmt::format("execution = {{ {}, {} }}", GetParam(), keys);
  };
  for (const std::string& changes : std::vector<std::string>{
           "mu = 2", "gamma = 0.5", execution("workers = 3, slow = [1, 30]"), "schedule = 'random'",
           "method = 'haugazeau'", execution("workers = 5, max_lag = 2"), "execution = 'scripted'",
           "method = 'chambolle_pock'", execution("workers = 2"), "method = 'fejer'"}) {
    solver.edit(parse_toml_value("{" + changes + "}"));
    advance(solver, solver.iterations() + 25);
  }
  EXPECT_EQ(repeat_of(solver, problem)->state().iterate, solver.state().iterate);
}

TEST_P(ThreadedAndSimulated, SlowingAWorkerRestartsNothing) {
  Solver solver(problem_of_rows(30), strategy_with("method = 'fejer'", "workers = 2"));
  advance(solver, 10);
  solver.edit(strategy_with("seed = 0", "workers = 2, slow = 3").settings);
  solver.step();
  EXPECT_LE(solver.state().activation.size(), 2);
}

TEST_P(ThreadedAndSimulated, ARunRestoredWithJobsInFlightGoesOnAndStillRepeats) {
  const auto problem = random_coupled_problem(3);
  const Strategy strategy =
      strategy_with("method = 'auto', evaluation = 'inexact'", "workers = 4, max_lag = 6");
  Solver solver(problem, strategy);
  advance(solver, 40);
  const auto resumed = restored_copy(solver, strategy, problem);
  ASSERT_TRUE(solve(*resumed, 1e-6, 100'000));
  EXPECT_LE(resumed->coverage().lag(), 6);
  EXPECT_EQ(repeat_of(*resumed, problem)->state().iterate, resumed->state().iterate);
}

TEST_P(ThreadedAndSimulated, AFailingOperatorEndsTheRunAndNamesItsBlock) {
  const auto problem = problem_from(R"(format = 1
primal = [{ name = "x", operator = "zero", start = [1e308, -1e308] }]
dual = [{ name = "far", operator = "l1", maps = { x = 1e10 } }]
)");
  Solver solver(problem, strategy_with("method = 'fejer'", "workers = 2"));
  EXPECT_THAT([&] { advance(solver, 10); },
              testing::ThrowsMessage<RunError>(testing::HasSubstr("block \"")));
}

}  // namespace
}  // namespace halfspace::test
