#pragma once

#include <halfspace/plugin.hpp>

namespace hs {

inline constexpr Parameter radius_parameter{"radius", "its radius", HS_NUMBER, HS_NON_NEGATIVE,
                                            "1"};

}  // namespace hs
