#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <fstream>

#include "core/base/error.hpp"
#include "tests/fuzz/targets.hpp"

// libFuzzer's entry point. HALFSPACE_FUZZ names the target; docs/data.md has the commands.
namespace {

halfspace::fuzz::Target& chosen_target() {
  static halfspace::fuzz::Target target;
  return target;
}

}  // namespace

// Also writes the target's seeds into the corpus folder, which is the last argument.
extern "C" int LLVMFuzzerInitialize(const int* count, char*** arguments) {
  const char* name = std::getenv("HALFSPACE_FUZZ");
  for (const halfspace::fuzz::Target& target : halfspace::fuzz::targets()) {
    if (name != nullptr && target.name == name) {
      chosen_target() = target;
      for (std::size_t at = 0; at < target.seeds.size(); ++at) {
        std::ofstream(std::string((*arguments)[*count - 1]) + "/seed" + std::to_string(at))
            << target.seeds[at];
      }
      return 0;
    }
  }
  std::fputs("HALFSPACE_FUZZ must name a target\n", stderr);
  std::exit(2);
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  try {
    chosen_target().parse({reinterpret_cast<const char*>(bytes), size});
  } catch (const halfspace::InputError&) {
    return 0;
  }
  return 0;
}
