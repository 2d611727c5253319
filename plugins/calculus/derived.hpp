#pragma once

#include <halfspace/plugin.hpp>

namespace hs {

inline constexpr Parameter inner_parameter{"operator", "the function f, or operator A", HS_OPERATOR,
                                           HS_FIXES_SIZE};
inline constexpr Parameter set_parameter{"set", "the set C", HS_OPERATOR, HS_FIXES_SIZE};

// Withdraws each ability of `raw` that `inner` lacks.
inline void limit_to(const hs_operator& inner, hs_operator& raw) {
  const auto limit = [&](auto ability) { raw.*ability = inner.*ability ? raw.*ability : nullptr; };
  limit(&hs_operator::scaled_resolvent);
  limit(&hs_operator::inexact_resolvent);
  limit(&hs_operator::value);
  limit(&hs_operator::conjugate);
  limit(&hs_operator::forward);
  raw.traits &= inner.traits;
}

// Gives `raw` the grain and Lipschitz constant of `inner`, and those of `traits` that it has.
inline void inherit(const NestedOperator& inner, std::uint32_t traits, hs_operator& raw) {
  raw.traits = HS_THREAD_SAFE | traits;
  raw.grain = inner.raw().grain;
  raw.lipschitz = inner.raw().lipschitz;
  limit_to(inner.raw(), raw);
}

inline NestedOperator nested_set(const Arguments& arguments, std::size_t size) {
  const NestedOperator set = arguments.nested("set", size);
  require(set.is(HS_INDICATOR), "set must be a set, such as a ball or a box");
  return set;
}

// With one step, where there are no scales.
inline void resolve(const NestedOperator& inner, double step, In scales, Part in, Out out) {
  if (scales.empty()) {
    inner.resolvent(step, in, out);
  } else {
    inner.scaled_resolvent(step, scales, in, out);
  }
}

// The step at each entry of a call.
struct Steps {
  double step;
  In scales;

  double operator[](std::size_t j) const { return scales.empty() ? step : step * scales[j]; }

  // The resolvent of `inner` with change(step) for each step. `storage` is as long as `in`.
  template <class Change>
  void resolve(const NestedOperator& inner, Change change, Out storage, Part in, Out out) const {
    for (std::size_t j = 0; j < scales.size(); ++j) {
      storage[j] = change((*this)[j]);
    }
    hs::resolve(inner, scales.empty() ? change(step) : 1, storage.first(scales.size()), in, out);
  }
};

}  // namespace hs
