#include <algorithm>
#include <csignal>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <fstream>

#include "core/base/error.hpp"
#include "tests/fuzz/targets.hpp"

// libFuzzer's entry points, for tests/fuzz/run. HALFSPACE_FUZZ names the target; without it, the
// program lists them.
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
    if (name == nullptr) {
      std::puts(target.name.c_str());
    } else if (target.name == name) {
      chosen_target() = target;
    }
  }
  if (chosen_target().parse == nullptr) {
    std::exit(name == nullptr ? 0 : 2);
  }
  const std::vector<std::string>& seeds = chosen_target().seeds;
  for (std::size_t at = 0; at < seeds.size(); ++at) {
    std::ofstream(std::string((*arguments)[*count - 1]) + "/seed" + std::to_string(at))
        << seeds[at];
  }
  // libFuzzer's own limit is on wall time. This ends it in good order at the limit on CPU time.
  std::signal(SIGXCPU, [](int /*signal*/) { std::raise(SIGUSR1); });
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  try {
    chosen_target().parse({reinterpret_cast<const char*>(bytes), size});
  } catch (const halfspace::InputError&) {
    return 0;
  }
  return 0;
}
