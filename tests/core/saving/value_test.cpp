#include <gtest/gtest.h>

#include "core/base/toml.hpp"

namespace halfspace::test {
namespace {

TEST(Value, TablesAreEqualInAnyOrder) {
  const Value table = parse_toml("a = 1\nb = 2\nc = 3");
  EXPECT_TRUE(table == parse_toml("a = 1.0\nc = 3\nb = 2"));
  EXPECT_FALSE(table == parse_toml("a = 1\nc = 2\nb = 3"));
  EXPECT_FALSE(table == parse_toml("a = 1\nc = 3\nd = 2"));
  EXPECT_FALSE(table == parse_toml("a = 1\nb = 2"));
}

TEST(Value, MergingReplacesInPlaceAndAppendsTheRest) {
  Value table = parse_toml("a = 1\nb = { c = 2 }");
  table.merge(parse_toml("z = 0\ny = 0\nb = { d = 3 }\nx = 0"));
  EXPECT_EQ(to_toml(table), "{ a = 1, b = { d = 3 }, z = 0, y = 0, x = 0 }");
}

}  // namespace
}  // namespace halfspace::test
