#pragma once

#include <halfspace/plugin.h>

#include <cmath>
#include <cstddef>
#include <limits>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

// Compiles a function again for newer processors, chosen on loading. AVX-512 pays only where there
// is much arithmetic for each entry.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && \
    !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
#define HS_HOT_LOOP __attribute__((target_clones("avx2", "default")))
#define HS_HEAVY_LOOP __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define HS_HOT_LOOP
#define HS_HEAVY_LOOP
#endif

// Code that runs once, and is not worth the compiler's time.
#define HS_COLD [[gnu::cold, gnu::noinline]]

namespace hs {

using Vector = std::vector<double>;
using In = std::span<const double>;
using Out = std::span<double>;

// An input that knows where it begins among the operator's entries. A method that does not care
// takes an `In`.
struct Part : In {
  Part(In entries, std::size_t first = 0) : In(entries), offset(first) {}
  Part(Out entries, std::size_t first = 0) : In(entries), offset(first) {}
  Part(const Vector& entries) : In(entries) {}

  // The same range of an array that has a place for every entry.
  Out of(Vector& whole) const { return Out(whole).subspan(offset, size()); }
  In of(const Vector& whole) const { return In(whole).subspan(offset, size()); }

  std::size_t offset = 0;
};

// Whether the candidate of an inexact resolvent is good enough.
struct Accept {
  hs_accept function = nullptr;
  void* context = nullptr;

  template <class Test>
  static Accept from(Test& test) {
    return {[](void* self) { return (*static_cast<Test*>(self))() ? 1 : 0; }, &test};
  }
  bool operator()() const { return function != nullptr && function(context) != 0; }
};

inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr double epsilon = std::numeric_limits<double>::epsilon();
// How far outside a set rounding may leave a point, relative to its size.
inline constexpr double slack = 1e-9;

inline bool at_most(double a, double b) { return a <= b + (slack * (1 + std::abs(b))); }

// The value of an indicator.
inline double indicator(bool inside) { return inside ? 0 : infinity; }

[[noreturn]] HS_COLD inline void fail(std::string_view message) {
  throw std::runtime_error(std::string(message));
}

inline void require(bool condition, const char* message) {
  if (!condition) {
    fail(message);
  }
}

}  // namespace hs
