#include "core/base/memory.hpp"

#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

#include "core/base/error.hpp"

namespace halfspace {
namespace {

constexpr std::uint64_t megabyte = 1'000'000;

std::uint64_t machine_memory() {
  const auto bytes = static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES)) *
                     static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE));
  std::uint64_t container = 0;  // "max" where there is no cap
  std::ifstream("/sys/fs/cgroup/memory.max") >> container;
  return container > 0 ? std::min(bytes, container) : bytes;
}

}  // namespace

std::uint64_t usable_memory() {
  static const std::uint64_t usable = [] {
    std::uint64_t bytes = machine_memory();
    for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
      if (rlimit cap{}; getrlimit(resource, &cap) == 0) {
        bytes = std::min<std::uint64_t>(bytes, cap.rlim_cur);
      }
    }
    return bytes;
  }();
  return usable;
}

void require_memory(std::uint64_t bytes, std::string_view what, int line) {
  if (bytes > usable_memory()) {
    throw InputError(
        {.file = {}, .line = line},
        fmt::format("{}: at least {} MB is needed", beyond_memory(what), bytes / megabyte));
  }
}

std::string beyond_memory(std::string_view what) {
  return fmt::format("the {} MB of memory that this process may use is not enough for {}",
                     usable_memory() / megabyte, what);
}

}  // namespace halfspace
