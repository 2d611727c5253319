#pragma once

#include <cmath>

#include "app/figure/model/panel.hpp"

namespace halfspace::figure {

// Maps an axis's range onto the places from `from` to `to` of a drawing.
class Scale {
 public:
  Scale() = default;
  Scale(Interval range, bool logarithmic, double from = 0, double to = 1)
      : range_(range),
        logarithmic_(logarithmic),
        from_(from),
        to_(to),
        origin_(straightened(range.low)),
        span_(straightened(range.high) - origin_) {}

  [[nodiscard]] const Interval& range() const { return range_; }
  [[nodiscard]] bool logarithmic() const { return logarithmic_; }
  [[nodiscard]] double length() const { return std::abs(to_ - from_); }
  [[nodiscard]] bool can_show(double value) const {
    return std::isfinite(value) && (!logarithmic_ || value > 0);
  }

  // 0 at the low end of the range and 1 at the high end.
  [[nodiscard]] double share(double value) const { return (straightened(value) - origin_) / span_; }
  [[nodiscard]] double at_share(double share) const {
    const double straight = origin_ + (share * span_);
    return logarithmic_ ? std::pow(10.0, straight) : straight;
  }
  [[nodiscard]] double place(double value) const { return from_ + (share(value) * (to_ - from_)); }
  [[nodiscard]] double value(double place) const { return at_share(share_at(place)); }

  // The range, `factor` times as long, with the value at `place` kept there.
  [[nodiscard]] Interval zoomed(double place, double factor) const {
    const double pivot = share_at(place);
    return between(pivot * (1 - factor), pivot + ((1 - pivot) * factor));
  }
  // The range once its content has been dragged by `distance`.
  [[nodiscard]] Interval panned(double distance) const {
    const double shift = distance / (to_ - from_);
    return between(-shift, 1 - shift);
  }

 private:
  [[nodiscard]] double straightened(double value) const {
    return logarithmic_ ? std::log10(value) : value;
  }
  [[nodiscard]] double share_at(double place) const { return (place - from_) / (to_ - from_); }
  // Stays as it is rather than go beyond what doubles resolve.
  [[nodiscard]] Interval between(double low, double high) const {
    const Interval next{.low = at_share(low), .high = at_share(high)};
    const bool usable = can_show(next.low) && can_show(next.length()) &&
                        next.length() > 1e-11 * std::abs(next.high);
    return usable ? next : range_;
  }

  Interval range_;
  bool logarithmic_ = false;
  double from_ = 0;
  double to_ = 1;
  double origin_ = 0;
  double span_ = 1;
};

}  // namespace halfspace::figure
