#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace halfspace {

// The most bytes that this process can have: the machine's, or less under a cap.
[[nodiscard]] std::uint64_t usable_memory();

// InputError at `line` if `what` needs more bytes than that.
void require_memory(std::uint64_t bytes, std::string_view what, int line = 0);

// The cause to give when an allocation for `what` has failed.
[[nodiscard]] std::string beyond_memory(std::string_view what);

}  // namespace halfspace
