#include <gtest/gtest.h>

#include <array>

#include "core/base/error.hpp"
#include "core/base/random.hpp"
#include "tests/fuzz/targets.hpp"

namespace halfspace::fuzz {
namespace {

void mutate(std::string& bytes, Random& random) {
  constexpr std::array tokens{
      "\n", " ", ",", "\"", "-", "0", "nan", "1e999", "18446744073709551616", "[", "#"};
  const std::size_t at = random.below(bytes.size() + 1);
  const std::size_t length = random.below(12);
  switch (random.below(4)) {
    case 0:
      bytes.erase(at, length);
      break;
    case 1:
      bytes.insert(at, bytes.substr(random.below(bytes.size() + 1), length));
      break;
    case 2:
      bytes.insert(at, tokens[random.below(tokens.size())]);
      break;
    default:
      bytes.replace(at, 1, 1, static_cast<char>(random.bits()));
  }
}

bool is_accepted(const Target& target, const std::string& bytes) {
  try {
    target.parse(bytes);
    return true;
  } catch (const InputError&) {
    return false;
  } catch (const std::exception& error) {
    ADD_FAILURE() << error.what() << " for " << testing::PrintToString(bytes);
    return false;
  }
}

TEST(Mutations, GiveASoundResultOrAnInputError) {
  for (const Target& target : targets()) {
    SCOPED_TRACE(target.name);
    for (const std::string& seed : target.seeds) {
      EXPECT_TRUE(is_accepted(target, seed)) << seed;
    }
    int accepted = 0;
    for (std::uint64_t trial = 0; trial < 1500; ++trial) {
      Random random(trial);
      std::string bytes = target.seeds[trial % target.seeds.size()];
      for (std::uint64_t left = 1 + random.below(3); left > 0; --left) {
        mutate(bytes, random);
      }
      accepted += is_accepted(target, bytes) ? 1 : 0;
    }
    EXPECT_GT(accepted, 10);
  }
}

}  // namespace
}  // namespace halfspace::fuzz
