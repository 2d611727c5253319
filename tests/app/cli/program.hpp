#pragma once

#include <nlohmann/json.hpp>
#include <sys/wait.h>

#include <sstream>

#include "tests/support/small_problems.hpp"
#include "tests/support/support.hpp"

namespace halfspace::test {

using Json = nlohmann::json;
using testing::HasSubstr;

struct Outcome {
  int status = 0;
  std::string out;
  std::string err;

  [[nodiscard]] Json json() const {
    EXPECT_EQ(status, 0) << err;
    return Json::parse(out);
  }
};

// Runs the real program, with no display, in a folder that holds ridge.toml.
class Program : public testing::Test {
 protected:
  Program() {
    folder.write("ridge.toml", std::string(ridge) + R"(
# The baseline.
[[strategy]]
name = "full"
method = "fejer"

[[strategy]]
name = "=late, a<b & 50%_x"
method = "fejer"
schedule = "random"
lag = 3
)");
  }

  // A shell script, in which `halfspace` is the program.
  [[nodiscard]] Outcome shell(const std::string& script) const {
    const std::string command = "cd '" + folder.path().string() + "' && export PATH='" +
                                program_file().parent_path().string() +
                                R"(':"$PATH" XDG_DATA_HOME="$PWD" && unset DISPLAY && { )" +
                                script + "\n} >out 2>err";
    const int status = std::system(command.c_str());
    return {.status = WEXITSTATUS(status), .out = contents("out"), .err = contents("err")};
  }

  [[nodiscard]] Outcome halfspace(const std::string& arguments) const {
    return shell("halfspace " + arguments);
  }

  [[nodiscard]] std::string contents(const std::string& name) const {
    std::ostringstream bytes;
    bytes << std::ifstream(folder.path() / name, std::ios::binary).rdbuf();
    return bytes.str();
  }

  void expect_replay(const Json& run, const std::string& saved) const {
    const Json replay = halfspace("run --json " + saved).json();
    EXPECT_EQ(replay["iterations"], run["iterations"]);
    EXPECT_EQ(replay["iterate"], run["iterate"]);
  }

  ScratchFolder folder;
};

}  // namespace halfspace::test
