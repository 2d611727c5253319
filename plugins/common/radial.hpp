// Σ w_g φ(‖u_g‖₂) over groups g. Its resolvent only changes the length of each group, so a profile
// φ gives factor(step, length), by which it does, and value and conjugate at a length.
#pragma once

#include <halfspace/plugin.hpp>

#include <cmath>

#include "common/groups.hpp"
#include "common/vectors.hpp"

namespace hs {

template <class Profile>
class Radial {
 public:
  Radial(Profile profile, Groups groups, In weights = {})
      : profile_(profile), groups_(groups), weights_(weights) {
    require(weights.empty() || weights.size() == groups.count(),
            "group_weights needs one number for each group");
  }

  void declare(hs_operator& raw) const {
    raw.grain = groups_.grain();
    if (raw.grain == 0) {
      raw.scaled_resolvent = nullptr;
    }
  }

  void resolvent(double step, Part in, Out out) const { scaled_resolvent(step, {}, in, out); }

  void scaled_resolvent(double step, In scales, Part in, Out out) const {
    if (groups_.grain() == 2 && weights_.empty() && resolve_pairs(step, scales, in, out)) {
      return;
    }
    groups_.for_each(in, [&](std::size_t group, std::size_t at, std::size_t size) {
      const In u = in.subspan(at, size);
      const double own_step = step * weight(group) * (scales.empty() ? 1 : scales[at]);
      multiply(own_step == 0 ? 1 : profile_.factor(own_step, norm(u)), u, out.subspan(at, size));
    });
  }

  double value(Part u, bool relaxed) const {
    return total(u, [&](double w, double length) {
      return w * Term(profile_.value(length)).total(relaxed);
    });
  }

  double conjugate(Part u, bool relaxed) const {
    return total(u, [&](double w, double length) {
      return w == 0 ? indicator(relaxed || length <= slack)
                    : w * Term(profile_.conjugate(length / w)).total(relaxed);
    });
  }

  // The profile's gain(length) is φ′(length) / length.
  void forward(Part in, Out out) const
    requires requires { &Profile::gain; }
  {
    groups_.for_each(in, [&](std::size_t group, std::size_t at, std::size_t size) {
      const In u = in.subspan(at, size);
      multiply(weight(group) * profile_.gain(norm(u)), u, out.subspan(at, size));
    });
  }

 private:
  double weight(std::size_t group) const { return weights_.empty() ? 1 : weights_[group]; }

  template <class Function>
  double total(Part u, Function term) const {
    double result = 0;
    groups_.for_each(u, [&](std::size_t group, std::size_t at, std::size_t size) {
      result += term(weight(group), norm(u.subspan(at, size)));
    });
    return result;
  }

  // The case of total variation in an image. False if a square overflowed.
  HS_HOT_LOOP bool resolve_pairs(double step, In scales, In in, Out out) const {
    const Profile profile = profile_;
    const double* u = in.data();
    double* x = out.data();
    double overflows = 0;
    const auto resolve = [=](std::size_t j, double own_step) {
      const double length = std::sqrt(square(u[j]) + square(u[j + 1]));
      const double factor = profile.factor(own_step, length);
      x[j] = factor * u[j];
      x[j + 1] = factor * u[j + 1];
      return length > 1e150 ? 1.0 : 0.0;
    };
    const std::size_t pairs = in.size() / 2;
    if (scales.empty()) {
#pragma omp simd reduction(+ : overflows)
      for (std::size_t pair = 0; pair < pairs; ++pair) {
        overflows += resolve(2 * pair, step);
      }
    } else {
      const double* scale = scales.data();
#pragma omp simd reduction(+ : overflows)
      for (std::size_t pair = 0; pair < pairs; ++pair) {
        overflows += resolve(2 * pair, step * scale[2 * pair]);
      }
    }
    return overflows == 0;
  }

  Profile profile_;
  Groups groups_;
  In weights_;
};

// φ(r) = r
struct Length {
  static double factor(double step, double r) { return r > step ? (r - step) / r : 0; }
  static double value(double r) { return r; }
  static Term conjugate(double r) { return {0, at_most(r, 1)}; }
};

// The indicator of r ≤ radius.
struct WithinRadius {
  double radius;

  double factor(double /*step*/, double r) const { return r > radius ? radius / r : 1; }
  Term value(double r) const { return {0, at_most(r, radius)}; }
  double conjugate(double r) const { return radius * r; }
};

}  // namespace hs
