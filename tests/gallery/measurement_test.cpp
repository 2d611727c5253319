#include "tests/gallery/algebra.hpp"
#include "tests/support/support.hpp"

namespace halfspace::test {
namespace {

using testing::HasSubstr;

Vector measurement_of(const std::string& keys, const std::string& other_data = "") {
  const auto problem = problem_from("format = 1\n[data.seen]\ngenerator = 'measurement'\n" + keys +
                                    "\n" + other_data + R"(
[[primal]]
name = "x"
operator = "zero"
[[dual]]
name = "fit"
operator = "squared_l2"
maps = { x = 1 }
shift = "seen"
)");
  return problem->library->array("seen", "seen")->values;
}

TEST(Measurement, AppliesAMatrixANumberOrATypedMap) {
  EXPECT_EQ(measurement_of("map = [[1, 2], [0, 1], [3, 0]]\nof = [1, 10]"), Vector({21, 10, 3}));
  EXPECT_EQ(measurement_of("map = 2\nof = [[1, 2], [3, 4]]"), Vector({2, 4, 6, 8}));
  EXPECT_EQ(measurement_of("map = 'gradient'\nof = 'twice'",
                           "[data.twice]\ngenerator = 'measurement'\nmap = 2\nof = [1, 4, 9]"),
            Vector({6, 10, 0}));
}

TEST(Measurement, AddsSeededNoiseOfTheGivenDeviation) {
  const std::string keys = "map = 0\nof = 'many'\nnoise = 0.5\nseed = ";
  const std::string many = "[data.many]\ngenerator = 'uniform'\nrows = 10000";
  EXPECT_NEAR(length(measurement_of(keys + "1", many)), 50, 2);
  EXPECT_EQ(measurement_of(keys + "1", many), measurement_of(keys + "1", many));
  EXPECT_NE(measurement_of(keys + "1", many), measurement_of(keys + "2", many));
}

TEST(Measurement, RefusesWhatHasNoMeaning) {
  const auto error = [](const std::string& keys) { return refusal([&] { measurement_of(keys); }); };
  EXPECT_THAT(error("map = 1\nof = 'seen'"), HasSubstr("a measurement of itself"));
  EXPECT_THAT(error("map = [[1, 2]]\nof = [1, 2, 3]"), HasSubstr("2 columns"));
  EXPECT_THAT(error("map = 1e300\nof = [1e300]"), HasSubstr("not finite"));
  EXPECT_THAT(error("of = [1]"), HasSubstr("\"map\""));
  EXPECT_THAT(error("map = 1\nof = [1]\nnose = 1"), HasSubstr("\"noise\""));
}

}  // namespace
}  // namespace halfspace::test
