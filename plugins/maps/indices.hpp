#pragma once

#include <halfspace/plugin.hpp>

#include <cstdint>
#include <string>

namespace hs {

// Positions counted from 0, each below `size`.
inline std::vector<std::uint32_t> as_indices(In numbers, std::size_t size, const char* name) {
  std::vector<std::uint32_t> indices;
  for (const double number : numbers) {
    if (number != std::floor(number) || number < 0 || number >= static_cast<double>(size)) {
      fail(std::string(name) + " must be whole numbers from 0 to " + std::to_string(size - 1));
    }
    indices.push_back(static_cast<std::uint32_t>(number));
  }
  return indices;
}

}  // namespace hs
