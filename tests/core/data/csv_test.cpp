#include <limits>

#include "tests/core/data/reading.hpp"

namespace halfspace::test {
namespace {

TEST(Csv, ReadsATableHoweverItWasSaved) {
  for (const char* text :
       {"a,b,y\n1.5,-2,3\n4,5e-1,6\n", "a;b;y\r\n1,5;-2;3\r\n4;0,5;6",
        "A \tB\tY\n1,5\t−2\t3\n4\t0,5\t6\n", "  a   b  y\n  1.5  -2 \t 3 \n+4  5D-1  6\n",
        "\"a\",\"b\nin \"\"m\"\"\",\"y\"\n\"1,5\",\"-2\",\"3\"\n\"4\",\"0,5\",\"6\"\n",
        "a, b, y,\n1.5, -2, 3,\n\n,,,\n4, .5, 6,\n,,,\n",
        "Trial 7, March\nRows,2\n\na,b,y\nkg,m,s\n1.5,-2,3\n4,0.5,6\n",
        "# a note\na,b,y\n1.5,-2,3 # checked\n% another\n4,0.5,6\n", "# a b y\n1.5 -2 3\n4 0.5 6\n",
        "sep=|\na|b|y\n1.5|-2|3\n4|0.5|6\n", "```csv\ny,a,b\n3,1.5,-2\n6,4,0.5\n```\n",
        ",a,b,y\n0,1.5,-2,3\n1,4,0.5,6\n", "2019,2020,y\n1.5,-2,3\n4,0.5,6\n"}) {
    SCOPED_TRACE(text);
    const Dataset data = read_as("a.csv", text, "target = 'y'");
    EXPECT_THAT(values(data, "X"), ElementsAre(1.5, -2, 4, 0.5));
    EXPECT_THAT(values(data, "y"), ElementsAre(3, 6));
  }
}

TEST(Csv, NeedsNoHeader) {
  for (const char* text : {"1,2.5\n3,4\n", "Results\n1,2.5\n3,4\n", "Run 3\np q\n1 2.5\n3 4\n",
                           "My latest results\n1 2.5\n3 4\n", "p;q\n1;2,5\n3;4\n"}) {
    const Dataset data = read_as("a.csv", text);
    EXPECT_EQ(shape(data), std::pair(2, 2)) << text;
    EXPECT_THAT(values(data), ElementsAre(1, 2.5, 3, 4)) << text;
  }
  EXPECT_THAT(values(read_as("a.csv", "my signal\n1 \n2 \n")), ElementsAre(1, 2));
  EXPECT_THAT(values(read_as("a.csv", "0,1\n5,6\n", "header = true")), ElementsAre(5, 6));
  EXPECT_THAT(values(read_as("a.csv", "7,7\n5,6\n", "skip = 1")), ElementsAre(5, 6));
}

TEST(Csv, RefusesWhatIsMissingOrBroken) {
  expect_refusals("a.csv",
                  {{"a,b\n1,2\n3,\n", "a.csv:3: column 2 (\"b\"): the value is missing"},
                   {"a,b\n#N/A,2\n3,4\n", "a.csv:2: column 1 (\"a\"): the value is missing"},
                   {"a,b\nNA,NA\n3,4\n", "a.csv:2: column 1"},
                   {"1,NaN\n3,4\n", "a.csv:1: column 2: the value is missing"},
                   {"1,2\n1e999,4\n", "a.csv:2: column 1: \"1e999\" is not a finite number"},
                   {"1,2,3\n4,5,6\n7,8", "a.csv:3: this row has 2 cells"},
                   {"1,2\n4,5,6\n7,8,9", "a.csv:1: this row has 2 cells"},
                   {"a,b\n1,2\na,b\n3,4\n", "a.csv:3: column 1 (\"a\"): \"a\" is not a number"},
                   {"a,y\n1,$2\n3,$4\n", "without units", "target = 'y'"},
                   {"a,b\n1,2 kg\n", "without units"},
                   {"a,b\n1,\"2\n", "a.csv:2: column 2"},
                   {"a,b\n", "no row of numbers"},
                   {"a,price\n1,2\n", "did you mean \"price\"", "target = 'prize'"},
                   {"1,2\n", "no header names a column \"y\"", "target = 'y'"},
                   {"y,y,x\n1,2,3\n", "columns 1 and 2 are both named", "target = 'y'"},
                   {"1,2\n", "there is no column 3", "target = 3"}});
}

TEST(Csv, RefusesWhatIsAmbiguousUntilItIsTold) {
  expect_refusals("a.csv", {{"value\n1,5\n2,25\n", "a.csv:2: \"1,5\" may be two numbers"},
                            {"1,5\n2,05\n", "may be two numbers"},
                            {"a,b\n1,5,2,5\n", "a.csv:2: this row has 4 cells, but the header"},
                            {"a\tb\n1,234\t5\n", "a.csv:2: the comma in \"1,234\" may mark"},
                            {"a;b\n1,5;2\n1.250;3\n", "a.csv:3: column 1"},
                            {"a;b\n1.234,5;2\n", "thousands"},
                            {"id,2019\n1,2\n", "header = true"}});
  EXPECT_THAT(values(read_as("a.csv", "value\n1,5\n2,25\n", "decimal = ','")),
              ElementsAre(1.5, 2.25));
  EXPECT_THAT(values(read_as("a.csv", "a\tb\n1,234\t5\n", "decimal = ','")), ElementsAre(1.234, 5));
}

TEST(Csv, AcceptsInfiniteBoundsInAVector) {
  EXPECT_THAT(values(read_as("a.csv", "-inf\n2\n")),
              ElementsAre(-std::numeric_limits<double>::infinity(), 2));
}

TEST(Csv, PicksColumnsAndReadsClassNames) {
  const std::string text = "name,a,b,ill\nAda,1,2,yes\nBo,3,4,No\nCy,5,6,no\n";
  const Dataset picked = read_as("a.csv", text, "target = -1\ncolumns = ['b', 2]");
  EXPECT_THAT(values(picked, "X"), ElementsAre(2, 1, 4, 3, 6, 5));
  EXPECT_THAT(values(picked, "y"), ElementsAre(1, -1, -1));
  EXPECT_THAT(picked.warnings, ElementsAre(HasSubstr("\"yes\" as +1")));
  EXPECT_EQ(shape(read_as("a.csv", text, "drop = ['name', 'ill']")), std::pair(3, 2));
  EXPECT_THAT(refusal_of("a.csv", text, "target = 'name'\ndrop = 'ill'"), HasSubstr("third name"));
}

TEST(Csv, StandardisesAllButTheTarget) {
  const Dataset data =
      read_as("a.csv", "1,1e200,0.1,9\n3,-1e200,0.1,8\n", "target = 4\nstandardise = true");
  EXPECT_THAT(values(data, "X"), ElementsAre(-1, 1, 0, 1, -1, 0));
  EXPECT_THAT(values(data, "y"), ElementsAre(9, 8));
  EXPECT_THAT(data.warnings, ElementsAre(HasSubstr("constant")));
}

TEST(Csv, FindsTheSeparatorBelowAVeryLongHeader) {
  constexpr std::size_t columns = 20'000;
  std::string header = "gene";
  std::string row = "0.5";
  for (std::size_t column = 1; column < columns; ++column) {
    header += ",gene" + std::to_string(column);
    row += ",0.5";
  }
  EXPECT_EQ(values(read_as("a.csv", header + "\n" + row + "\n" + row + "\n")).size(), 2 * columns);
}

}  // namespace
}  // namespace halfspace::test
