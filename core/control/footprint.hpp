#pragma once

#include <string>

#include "core/control/settings.hpp"

namespace halfspace {

// The cause to give when a run's memory has run out. It names what takes most: the lag, `memory`
// or the largest block. `settings` may be unread.
[[nodiscard]] std::string memory_shortage(const Settings& settings, const Problem& problem);

}  // namespace halfspace
