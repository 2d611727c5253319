#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace halfspace {

using Iteration = std::int64_t;
using Vector = std::vector<double>;
using Span = std::span<double>;
using ConstSpan = std::span<const double>;

// Consecutive entries of a vector, or rows of a map.
struct Range {
  std::size_t first = 0;
  std::size_t count = 0;

  [[nodiscard]] std::size_t end() const { return first + count; }
  [[nodiscard]] Span of(Span whole) const { return whole.subspan(first, count); }
  [[nodiscard]] Span of(Vector& whole) const { return of(Span(whole)); }
  [[nodiscard]] ConstSpan of(ConstSpan whole) const { return whole.subspan(first, count); }
  bool operator==(const Range&) const = default;
};

}  // namespace halfspace
