#pragma once

#include <string>
#include <vector>

#include "core/control/strategy.hpp"

// Names for strategies that the user has not named, so that a legend stays true to the settings.
namespace halfspace::gui {

// Such as "greedy, lag 20".
[[nodiscard]] std::string name_for(const Value& settings);
// `wanted`, or "wanted (2)" and so on if one of `strategies` has that name.
[[nodiscard]] std::string free_name(const std::string& wanted,
                                    const std::vector<Strategy>& strategies);
// Whether one of those two may have given it.
[[nodiscard]] bool is_provisional_name(const Strategy& strategy);

}  // namespace halfspace::gui
