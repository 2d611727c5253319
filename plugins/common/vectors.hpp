#pragma once

#include <halfspace/plugin.hpp>

#include <algorithm>
#include <cmath>

// Loops over whole vectors are kept out of line: inlined at every use, they double the build time.
namespace hs {

using detail::largest_magnitude;
using detail::multiply;

inline double square(double x) { return x * x; }

// Unlike std::clamp, by value, which lets loops vectorise.
inline double clip(double x, double low, double high) {
  const double raised = x < low ? low : x;
  return raised > high ? high : raised;
}

inline double positive_part(double x) { return x > 0 ? x : 0; }

inline double soft_threshold(double u, double threshold) {
  return u - clip(u, -threshold, threshold);
}

// x log x, continued by 0.
inline double x_log_x(double x) { return x > 0 ? x * std::log(x) : 0; }

// The root x ≥ 0 of x² − a·x = c, for c ≥ 0, without cancellation.
inline double positive_root(double a, double c) {
  const double half = std::abs(a) / 2;
  const double far = half + (half > 1e150 ? half : std::sqrt(square(half) + c));
  const double near = far > 0 ? c / far : 0;
  return a > 0 ? far : near;
}

inline double dot(In a, In b) {
  double total = 0;
#pragma omp simd reduction(+ : total)
  for (std::size_t j = 0; j < a.size(); ++j) {
    total += a[j] * b[j];
  }
  return total;
}

[[gnu::noinline]] inline double sum(In u) {
  double total = 0;
  for (const double entry : u) {
    total += entry;
  }
  return total;
}

[[gnu::noinline]] inline double sum_of_magnitudes(In u) {
  double total = 0;
  for (const double entry : u) {
    total += std::abs(entry);
  }
  return total;
}

inline double largest(In u) { return *std::max_element(u.begin(), u.end()); }

// Safe from overflow and underflow.
[[gnu::noinline]] inline double norm(In u) {
  const double squares = dot(u, u);
  const bool out_of_range = squares < 1e-280 || squares == infinity;
  if (!out_of_range) {
    return std::sqrt(squares);
  }
  const double scale = largest_magnitude(u);
  double scaled = 0;
  for (const double entry : u) {
    scaled += scale == 0 ? 0 : square(entry / scale);
  }
  return scale * std::sqrt(scaled);
}

inline void copy(In in, Out out) { std::copy(in.begin(), in.end(), out.begin()); }
inline void fill(Out out, double value) { std::fill(out.begin(), out.end(), value); }

// out = a + factor * b, where `out` may be either.
[[gnu::noinline]] inline void combine(In a, double factor, In b, Out out) {
#pragma omp simd
  for (std::size_t j = 0; j < a.size(); ++j) {
    out[j] = a[j] + (factor * b[j]);
  }
}

inline void add(double factor, In in, Out out) { combine(out, factor, in, out); }

// Projects `x` in place, and again while most of it cancels: the error of a projection is relative
// to where it started, which from far away leaves the result outside the set.
template <class Project>
void project_from_afar(Out x, Project project) {
  for (double before = infinity; norm(x) < 1e-3 * before;) {
    before = norm(x);
    project(x);
  }
}

// Whether a difference from `u` is within what rounding may leave.
inline bool negligible(double gap, In u) { return gap <= slack * (1 + largest_magnitude(u)); }

}  // namespace hs
