#include <fmt/format.h>

#include "tests/app/cli/program.hpp"

namespace halfspace::test {
namespace {

// Every kind of file that a run writes, each over an old one.
constexpr const char* every_output =
    "--save keep/s.toml --trace keep/t.csv --table keep/r.tex --solution keep/x.npy "
    "--figure keep/f.png --figure keep/f.svg --figure keep/f.pdf --figure keep/f.tex";
constexpr const char* make_old_files =
    "mkdir keep; for f in s.toml t.csv r.tex x.npy f.png f.svg f.pdf f.tex; do printf o >keep/$f; "
    "done; ";
constexpr const char* all_old = "oooooooo";

TEST_F(Program, AFaultyOperatorFailsItsRunAloneAndIsNamed) {
  for (const auto& [mode, cause] : {std::pair{"nan", "NaN"}, std::pair{"error", "a \"quoted\""},
                                    std::pair{"overflow", "overflowed"}}) {
    SCOPED_TRACE(mode);
    folder.write("fickle.toml", fmt::format(R"({}
[[dual]]
name = "bad"
operator = {{ type = "fickle", mode = "{}" }}
maps.x = 1
[[strategy]]
method = "fejer"
[[strategy]]
[[strategy]]
method = "chambolle_pock"
[[strategy]]
execution = {{ type = "threads", barrier = true }}
[[strategy]]
method = "fejer"
until = 4
)",
                                            ridge, mode));
    const Outcome outcome =
        halfspace("compare fickle.toml --json --trace t.csv --plugins '" HALFSPACE_FICKLE "'");
    EXPECT_EQ(outcome.status, 1);
    const Json runs = Json::parse(outcome.out);
    std::ptrdiff_t rows = 1 + 4;
    for (std::size_t run = 0; run < 4; ++run) {
      const int done = runs[run]["iterations"];
      EXPECT_EQ(runs[run]["status"], "failed");
      EXPECT_THAT(runs[run]["message"].get<std::string>(),
                  testing::AllOf(HasSubstr(fmt::format("iteration {}: block \"bad\"", done)),
                                 HasSubstr(cause)));
      rows += done;
    }
    EXPECT_EQ(runs[0]["iterations"], 5);
    EXPECT_EQ(runs[4]["status"], "iteration_limit");
    EXPECT_EQ(std::ranges::count(contents("t.csv"), '\n'), rows);
  }
}

TEST_F(Program, WithNoRoomEveryOldFileStaysWholeAndIsNamed) {
  const Outcome outcome = shell(fmt::format(
      "{}(ulimit -f 0; halfspace run ridge.toml {} 2>&1; echo status $?) | cat >&2; cat keep/*; "
      "ls -A keep | wc -l",
      make_old_files, every_output));
  EXPECT_EQ(outcome.out, std::string(all_old) + "8\n");
  EXPECT_THAT(outcome.err, HasSubstr("status 1"));
  for (const auto& file : std::filesystem::directory_iterator(folder.path() / "keep")) {
    EXPECT_THAT(outcome.err, HasSubstr("cannot write keep/" + file.path().filename().string()));
  }
}

TEST_F(Program, AReadOnlyFolderIsNamedBeforeTheRun) {
  // Root may write anywhere until it gives that power up.
  const std::string as_user = geteuid() == 0 ? "setpriv --bounding-set -dac_override " : "";
  if (shell(as_user + "true").status != 0) {
    GTEST_SKIP() << "root cannot be bound by permissions here";
  }
  const Outcome outcome = shell(fmt::format(
      "{}chmod 555 keep; {}halfspace run ridge.toml {}; echo $?; chmod 755 keep; cat keep/*",
      make_old_files, as_user, every_output));
  EXPECT_EQ(outcome.out, std::string("2\n") + all_old);
  EXPECT_THAT(outcome.err, HasSubstr("cannot write keep/s.toml: Permission denied"));
}

TEST_F(Program, AKillWhileWritingLeavesEveryOldFileWhole) {
  const Outcome outcome = shell(fmt::format(
      "{}halfspace run ridge.toml --tolerance 0 --iterations 1e12 --checkpoint state "
      "--checkpoint-seconds 0.1 {} &\n"
      "while [ ! -f state ] && kill -0 $!; do sleep 0.01; done; kill -KILL $!; wait $!; echo $?; "
      "cat keep/*",
      make_old_files, every_output));
  EXPECT_EQ(outcome.out, std::string("137\n") + all_old);
}

TEST_F(Program, AScenarioCanNeitherLoadNorRunNorWrite) {
  const std::string beside = "cp '" HALFSPACE_FICKLE "'/*fickle.so .; ";
  const std::string block = "[[primal]]\nname = 'x'\nsize = 1\noperator = ";
  for (const std::string& text :
       {block + "{ type = 'fickle', mode = 'nan' }", block + "'./libfickle.so'",
        "plugins = ['.']\n" + block + "'l1'", "figure.file = 'made'\n" + block + "'l1'",
        "data.a.file = 'touch made |'\n" + block + "'l1'",
        "data.a.file = '/dev/stdin'\n" + block + "'l1'",
        block + "{ type = 'formula', function = 'system(\"touch made\")' }"}) {
    folder.write("stranger.toml", text);
    EXPECT_EQ(shell(beside + "halfspace run stranger.toml </dev/null").status, 2) << text;
    EXPECT_FALSE(std::filesystem::exists(folder.path() / "made"));
  }
}

TEST_F(Program, AGuessAtAScenariosCodePageIsStated) {
  folder.write("old.toml", std::string(ridge) + "[[strategy]]\nname = '\xE9t\xE9'");
  const Outcome outcome = halfspace("run old.toml --json");
  EXPECT_EQ(outcome.json()["strategy"], "été");
  EXPECT_THAT(outcome.err, HasSubstr("warning: old.toml: it is not UTF-8"));
}

}  // namespace
}  // namespace halfspace::test
