// Functions, which gain the parameter `weight`, and sets, which need only a projection.
#pragma once

#include <halfspace/wrapper/binding.hpp>
#include <halfspace/wrapper/registry.hpp>

#include <algorithm>

namespace hs {

namespace detail {

[[gnu::noinline]] inline double largest_magnitude(In u) {
  double largest = 0;
  for (const double entry : u) {
    largest = std::max(largest, std::abs(entry));
  }
  return largest;
}

[[gnu::noinline]] inline void multiply(double factor, In in, Out out) {
#pragma omp simd
  for (std::size_t j = 0; j < in.size(); ++j) {
    out[j] = factor * in[j];
  }
}

// weight * T. With a weight of 0 that is the zero function, whatever the domain of T.
template <class T>
class Weighted {
 public:
  Weighted(const Arguments& arguments, std::size_t size)
      : inner_(make<T>(arguments, size)),
        weight_(arguments.number("weight")),
        scratch_(weight_ == 1 ? 0 : size) {}

  static std::size_t implied_size(const Arguments& arguments)
    requires HasImpliedSize<T>
  {
    return T::implied_size(arguments);
  }

  void declare(hs_operator& raw) const {
    detail::declare(inner_, raw);
    raw.lipschitz *= weight_;
    if (weight_ == 0) {
      raw.traits &= ~HS_INDICATOR;
      raw.inexact_resolvent = nullptr;
      raw.scaled_resolvent = nullptr;
    }
  }

  void resolvent(double step, Part in, Out out) {
    if (weight_ == 0) {
      std::copy(in.begin(), in.end(), out.begin());
    } else {
      inner_.resolvent(step * weight_, in, out);
    }
  }

  void scaled_resolvent(double step, In scales, Part in, Out out)
    requires HasScaledResolvent<T>
  {
    inner_.scaled_resolvent(step * weight_, scales, in, out);
  }

  void inexact_resolvent(double step, Part in, Out point, Out image, Accept accept)
    requires HasInexactResolvent<T>
  {
    const Out unweighted = weight_ == 1 ? image : in.of(scratch_);
    auto test = [&] {
      multiply(weight_, unweighted, image);
      return accept();
    };
    inner_.inexact_resolvent(step * weight_, in, point, unweighted, Accept::from(test));
    multiply(weight_, unweighted, image);
  }

  void forward(Part in, Out out)
    requires HasForward<T>
  {
    inner_.forward(in, out);
    multiply(weight_, out, out);
  }

  double value(Part u, [[maybe_unused]] bool relaxed)
    requires HasValue<T> || HasFiniteValue<T>
  {
    if constexpr (HasValue<T>) {
      return weight_ == 0 ? 0 : weight_ * inner_.value(u, relaxed);
    } else {
      return weight_ == 0 ? 0 : weight_ * inner_.value(u);
    }
  }

  double conjugate(Part u, bool relaxed)
    requires HasConjugate<T>
  {
    if (weight_ == 1) {
      return inner_.conjugate(u, relaxed);
    }
    if (weight_ == 0) {
      return indicator(relaxed || largest_magnitude(u) <= slack);
    }
    multiply(1 / weight_, u, u.of(scratch_));
    return weight_ * inner_.conjugate(Part(u.of(scratch_), u.offset), relaxed);
  }

 private:
  T inner_;
  double weight_;
  Vector scratch_;
};

template <class T>
concept IsCone = T::is_cone;
template <class T>
concept HasSupport = requires(T& t, Part u) { t.support(u, true); };

// The indicator of the set T.
template <class T>
class Indicator {
 public:
  Indicator(const Arguments& arguments, std::size_t size)
      : set_(make<T>(arguments, size)), nearest_(size) {}

  static std::size_t implied_size(const Arguments& arguments)
    requires HasImpliedSize<T>
  {
    return T::implied_size(arguments);
  }

  void declare(hs_operator& raw) const {
    raw.traits |= HS_INDICATOR;
    detail::declare(set_, raw);
    if (raw.grain == 0) {
      raw.scaled_resolvent = nullptr;
    }
  }

  void resolvent(double /*step*/, Part in, Out out) { set_.project(in, out); }
  void scaled_resolvent(double /*step*/, In /*scales*/, Part in, Out out) { set_.project(in, out); }

  double value(Part u, bool relaxed) {
    if (relaxed) {
      return 0;
    }
    const Out gap = u.of(nearest_);
    set_.project(u, gap);
    for (std::size_t j = 0; j < u.size(); ++j) {
      gap[j] -= u[j];
    }
    return indicator(negligible(gap, u));
  }

  double conjugate(Part u, bool relaxed)
    requires HasSupport<T> || IsCone<T>
  {
    if constexpr (HasSupport<T>) {
      return set_.support(u, relaxed);
    } else {
      if (relaxed) {
        return 0;
      }
      set_.project(u, u.of(nearest_));  // the polar cone is what projects to 0
      return indicator(negligible(u.of(nearest_), u));
    }
  }

 private:
  static bool negligible(In gap, In u) {
    return largest_magnitude(gap) <= slack * (1 + largest_magnitude(u));
  }

  T set_;
  Vector nearest_;
};

}  // namespace detail

// As add_operator, for T with a weight of 1. A function that is finite everywhere may have
// value(u).
template <class T>
HS_COLD bool add_function(const Description& description) {
  return add_operator<detail::Weighted<T>>(
      description.with({"weight", "multiplies it", HS_NUMBER, HS_NON_NEGATIVE, "1"}));
}

// A closed convex set with project(in, out). Its conjugate comes from support(u, relaxed), or from
// `static constexpr bool is_cone = true`.
template <class T>
HS_COLD bool add_set(const Description& description) {
  return add_operator<detail::Indicator<T>>(description);
}

}  // namespace hs
