// Sums of a function of one variable. The class gives formulas for one entry; ranges, weights and
// scales for each entry, and vectorised loops are added here.
#pragma once

#include <halfspace/wrapper/entries.hpp>
#include <halfspace/wrapper/registry.hpp>

#include <algorithm>
#include <array>
#include <utility>

namespace hs {

// A function's value at one entry, with the indicator of its domain kept apart.
struct Term {
  Term(double number, bool in_domain = true) : value(number), inside(in_domain) {}
  double total(bool relaxed) const { return inside || relaxed ? value : infinity; }

  double value;
  bool inside;
};

namespace detail {

template <class K>
constexpr std::uint32_t traits_of() {
  if constexpr (requires { K::traits; }) {
    return K::traits;
  } else {
    return 0;
  }
}

template <class K>
constexpr bool takes_weight = (traits_of<K>() & HS_INDICATOR) == 0;

HS_HOT_LOOP static inline void fill_steps(std::size_t count, double step, const double* weights,
                                          const double* scales, double* __restrict steps) {
  for (std::size_t j = 0; j < count; ++j) {
    steps[j] = step * weights[j] * (scales == nullptr ? 1 : scales[j]);
  }
}

[[gnu::noinline]] inline void restore_free_entries(const Entries& weights, Part in, Out out) {
  for (std::size_t j = 0; j < in.size(); ++j) {
    out[j] = weights[in.offset + j] == 0 ? in[j] : out[j];
  }
}

template <class... Parameters>
std::index_sequence_for<Parameters...> positions(double (*resolvent)(double, double,
                                                                     Parameters...));

template <class K, class = decltype(positions(&K::resolvent))>
class Entrywise;

template <class K, std::size_t... P>
class Entrywise<K, std::index_sequence<P...>> {
 public:
  HS_COLD Entrywise(const Arguments& arguments, std::size_t size)
      : parameters_{Entries(arguments.at(P), size)...} {
    if constexpr (takes_weight<K>) {
      weights_ = Entries(arguments["weight"], size);
      has_free_entries_ = weights_.has_zero();
    }
    if constexpr (requires { &K::prepare; }) {
      K::prepare(parameters_[P]...);
    }
    for (std::size_t j = 0; j < size; ++j) {
      if constexpr (requires { &K::check; }) {
        K::check(parameters_[P][j]...);
      }
      if constexpr (requires { &K::lipschitz; }) {
        lipschitz_ = std::max(lipschitz_, weights_[j] * K::lipschitz(parameters_[P][j]...));
      }
    }
  }

  void declare(hs_operator& raw) const {
    raw.grain = 1;
    raw.traits |= traits_of<K>();
    raw.lipschitz = lipschitz_;
  }

  void resolvent(double step, Part in, Out out) const { scaled_resolvent(step, {}, in, out); }

  [[gnu::noinline]] void scaled_resolvent(double step, In scales, Part in, Out out) const {
    alignas(64) std::array<double, Entries::chunk> steps;
    const bool same_steps = scales.empty() && weights_.is_uniform();
    for (std::size_t at = 0; at < in.size(); at += Entries::chunk) {
      const std::size_t count = std::min(Entries::chunk, in.size() - at);
      const std::size_t first = in.offset + at;
      if (at == 0 || (takes_weight<K> && !same_steps)) {
        fill_steps(count, step, weights_.from(first), scales.empty() ? nullptr : &scales[at],
                   steps.data());
      }
      if constexpr (requires { &K::resolvents; }) {
        K::resolvents(count, steps.data(), &in[at], &out[at], parameters_[P].from(first)...);
      } else {
        resolvents(count, steps.data(), &in[at], &out[at], parameters_[P].from(first)...);
      }
    }
    if (has_free_entries_) {
      restore_free_entries(weights_, in, out);
    }
  }

  // Newton's method on every entry, falling back on bisection.
  void inexact_resolvent(double step, Part in, Out point, Out image, Accept accept) const
    requires requires { &K::curvature; }
  {
    thread_local std::vector<Bracket> brackets;
    brackets.assign(in.size(), {});
    for (bool moved = true; moved;) {
      forward(Part(point, in.offset), image);
      if (accept()) {
        return;
      }
      moved = false;
      for (std::size_t at = 0, j = in.offset; at < in.size(); ++at, ++j) {
        const double slope =
            1 + (step * weights_[j] * K::curvature(point[at], parameters_[P][j]...));
        const double next =
            brackets[at].next(point[at], point[at] - in[at] + (step * image[at]), slope);
        moved = moved || std::abs(next - point[at]) > 0;
        point[at] = next;
      }
    }
  }

  void forward(Part in, Out out) const
    requires requires { &K::derivative; }
  {
    for (std::size_t at = 0, j = in.offset; at < in.size(); ++at, ++j) {
      out[at] = weights_[j] * K::derivative(in[at], parameters_[P][j]...);
    }
  }

  double value(Part u, bool relaxed) const
    requires requires { &K::value; }
  {
    double sum = 0;
    for (std::size_t at = 0, j = u.offset; at < u.size(); ++at, ++j) {
      const double w = weights_[j];
      sum += w == 0 ? 0 : w * Term(K::value(u[at], parameters_[P][j]...)).total(relaxed);
    }
    return sum;
  }

  double conjugate(Part u, bool relaxed) const
    requires requires { &K::conjugate; }
  {
    double sum = 0;
    for (std::size_t at = 0, j = u.offset; at < u.size(); ++at, ++j) {
      const double w = weights_[j];
      sum += w == 0 ? indicator(relaxed || std::abs(u[at]) <= slack)
                    : w * Term(K::conjugate(u[at] / w, parameters_[P][j]...)).total(relaxed);
    }
    return sum;
  }

 private:
  // Encloses the root of a function whose slope is at least 1.
  struct Bracket {
    double low = -infinity;
    double high = infinity;
    double last_move = infinity;

    double next(double x, double residual, double slope) {
      low = std::max(low, std::min(x, x - residual));
      high = std::min(high, std::max(x, x - residual));
      const double newton = x - (residual / slope);
      const double resolution = 4 * epsilon * std::abs(x);
      if (std::abs(newton - x) <= resolution || high - low <= resolution) {
        return x;
      }
      const bool sound = low <= newton && newton <= high && 2 * std::abs(newton - x) <= last_move;
      const double chosen = sound ? newton : (low / 2) + (high / 2);
      last_move = std::abs(chosen - x);
      return chosen;
    }
  };

  template <class... Arrays>
  HS_HOT_LOOP static void resolvents(std::size_t count, const double* steps, const double* in,
                                     double* __restrict out, Arrays... parameters) {
    for (std::size_t j = 0; j < count; ++j) {
      out[j] = K::resolvent(steps[j], in[j], parameters[j]...);
    }
  }

  std::array<Entries, sizeof...(P)> parameters_;
  Entries weights_;
  bool has_free_entries_ = false;  // those of weight 0, whatever K makes of a step of 0
  double lipschitz_ = 0;
};

}  // namespace detail

// Every parameter has kind HS_ENTRIES, and K's static functions take their numbers last, in order.
// K has resolvent(step, u, ...), and any of
//   value(u, ...), conjugate(u, ...), which return a double or a Term,
//   derivative(u, ...), lipschitz(...), curvature(u, ...), which adds an inexact resolvent,
//   check(...), which throws, prepare(Entries&...), which may recode the numbers,
//   resolvents(count, steps, in, out, arrays...), which replaces the loop over a chunk,
//   `static constexpr hs_trait traits`. All but an HS_INDICATOR gain the parameter `weight`.
template <class K>
HS_COLD bool add_entrywise(const Description& description) {
  constexpr Parameter weight{"weight", "multiplies each term", HS_ENTRIES, HS_NON_NEGATIVE, "1"};
  return add_operator<detail::Entrywise<K>>(detail::takes_weight<K> ? description.with(weight)
                                                                    : description);
}

}  // namespace hs
