#include <fmt/format.h>

#include "tests/app/cli/program.hpp"

namespace halfspace::test {
namespace {

std::string blocks_of_size(std::int64_t size, const std::string& more = "") {
  return fmt::format(
      "[[primal]]\nname = 'x'\noperator = 'l1'\nsize = {}\n"
      "[[dual]]\nname = 'fit'\noperator = 'squared_l2'\nmaps.x = 1\n{}\n",
      size, more);
}

struct Excess {
  std::string scenario;
  std::string named;  // in the refusal
  std::string command = "run";
};

class Capped : public Program {
 protected:
  void expect_refusals(int kilobytes, const std::vector<Excess>& cases) {
    const std::string cap = fmt::format("ulimit -v {}; halfspace ", kilobytes);
    if (shell(cap + "--version").status != 0) {
      GTEST_SKIP() << "the program cannot start under a cap, as with a sanitizer";
    }
    for (const Excess& excess : cases) {
      folder.write("big.toml", excess.scenario);
      const Outcome outcome = shell(cap + excess.command + " big.toml --iterations 2 --threads 1");
      EXPECT_EQ(outcome.status, 2) << excess.named;
      EXPECT_THAT(outcome.err, HasSubstr(excess.named));
    }
  }
};

TEST_F(Capped, PastALimitTheSettingIsNamed) {
  folder.write("huge.mtx", "%%MatrixMarket matrix array real general\n900000 900000\n1\n");
  const auto small = [](const std::string& more) { return blocks_of_size(3, more); };
  expect_refusals(
      2'000'000,
      {{blocks_of_size(1'000'000'000), "size must be at most"},
       {blocks_of_size(30'000'000), "dual \"fit\": its size of 30000000 passes the limit"},
       {blocks_of_size(200'000, "split = 200000"), "split must be at most"},
       {small("[[strategy]]\nlag = 1e7"), "lag must be at most"},
       {blocks_of_size(10'000, "[[strategy]]\nlag = 1e6"), "this lag needs a history"},
       {small("[[strategy]]\nexecution = { type = 'threads', workers = 1e5 }"), "workers must"},
       {"a = " + std::string(100'000, '['), "nesting is deeper than 32"},
       {"a = " + std::string(40, '[') + std::string(40, ']'), "nesting is deeper than 32"},
       {small("[data.a]\ngenerator = 'gaussian'\nrows = 1e6\ncolumns = 1e6"), "1000000 rows"},
       {small("[data.a]\nfile = 'huge.mtx'"), "huge.mtx:2: 810000000000 entries"},
       {small("[figure]\nwidth = 1e5"), "width must be"},
       {small("[figure]\ndpi = 1e6"), "dpi must be"},
       {small(""), "values and seeds make", "sweep --seeds 9999 --vary lag=1,2"}});
}

TEST_F(Capped, WithinTheLimitsWhatDoesNotFitIsNamed) {
  const std::string nine = "strategy = [{}, {}, {}, {}, {}, {}, {}, {}, {}]\n";
  expect_refusals(
      500'000,
      {{blocks_of_size(20'000'000), "for its size of 20000000"},
       {blocks_of_size(3'500'000), "primal \"x\" has size 3500000"},
       {blocks_of_size(1000, "[[strategy]]\nlag = 1e5"), "the history that this lag needs"},
       {blocks_of_size(1000, "[[strategy]]\nlag = 31000"), "numbers that its lag needs"},
       {blocks_of_size(30'000, "[[strategy]]\nmethod = 'haugazeau'\nmemory = 1000"), "`memory`"},
       {blocks_of_size(3, "[data.a]\ngenerator = 'gaussian'\nrows = 2e4\ncolumns = 2e4"),
        "20000 rows and 20000 columns"},
       {nine + blocks_of_size(1'000'000), "9 strategies", "compare"},
       {blocks_of_size(10'000), "9999 runs of the sweep", "sweep --json --seeds 9999"}});
}

}  // namespace
}  // namespace halfspace::test
