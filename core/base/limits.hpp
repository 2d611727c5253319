#pragma once

#include <cstddef>
#include <cstdint>

// What a scenario may ask for. Past one of these it is refused before anything is allocated.
namespace halfspace::limits {

inline constexpr std::size_t variables = 50'000'000;  // primal and dual together
inline constexpr std::size_t matrix_entries = 1'000'000'000;
inline constexpr std::size_t blocks = 100'000;
inline constexpr std::size_t couplings = 10'000'000;  // pairs of blocks joined by a map
inline constexpr std::int64_t lag = 1'000'000;
inline constexpr std::size_t history_entries = 500'000'000;
inline constexpr std::size_t nesting = 32;
inline constexpr std::size_t scenario_bytes = 256U << 20U;
inline constexpr std::int64_t iterations = 1'000'000'000'000'000;

}  // namespace halfspace::limits
