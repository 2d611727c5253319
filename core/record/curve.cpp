// Reading a trace: its positions, and its values thinned for the screen.
#include <algorithm>
#include <cmath>

#include "core/record/trace.hpp"

namespace halfspace {
namespace {

bool is_sampled(Quantity quantity) { return quantity > Quantity::weight; }

// Of points that come in ascending x, keeps each column's highest, its lowest above 0, and a 0.
class Thinner {
 public:
  Thinner(const AxisView& view, double first, double last)
      : view_(view), from_(std::max(view.from, first)), to_(std::min(view.to, last)) {}

  void add(CurvePoint point) {
    if (!std::isfinite(point.y)) {
      return;
    }
    if (point.x > edge_) {
      flush();
      edge_ = edge_after(point.x);
    }
    if (point.y == 0) {
      zero_ = point;
      return;
    }
    if (!highest_ || point.y > highest_->y) {
      highest_ = point;
    }
    if (!lowest_ || point.y <= lowest_->y) {
      lowest_ = point;
    }
  }

  // A bucket's values, from after `before` up to `end`. When within it they came is not known,
  // beyond which was last.
  void add(const Extent& extent, double before, double end) {
    const double middle = (before + end) / 2;
    if (extent.most > 0 && extent.most != extent.last) {
      add({.x = middle, .y = extent.most});
    }
    if (extent.least != extent.last) {
      add({.x = middle, .y = extent.least});
    }
    if (extent.has_zero && extent.last != 0) {
      add({.x = middle, .y = 0});
    }
    add({.x = end, .y = extent.last});
  }

  Curve finish() {
    flush();
    return std::move(curve_);
  }

 private:
  // The right edge of the column that x is in. All that is left of the view is one column, and so
  // is all that is right of it.
  [[nodiscard]] double edge_after(double x) const {
    if (x <= from_) {
      return from_;
    }
    if (x > to_) {
      return std::numeric_limits<double>::infinity();
    }
    const auto columns = static_cast<double>(std::max<std::size_t>(view_.columns, 1));
    if (view_.logarithmic && from_ > 0) {
      const double width = std::log(to_ / from_) / columns;
      return from_ * std::exp(width * std::ceil(std::log(x / from_) / width));
    }
    const double width = (to_ - from_) / columns;
    return from_ + (width * std::ceil((x - from_) / width));
  }

  void flush() {
    if (highest_ && highest_->x == lowest_->x && highest_->y == lowest_->y) {
      lowest_.reset();
    }
    const auto column = static_cast<std::ptrdiff_t>(curve_.size());
    for (std::optional<CurvePoint>* point : {&highest_, &lowest_, &zero_}) {
      if (*point) {
        const auto place = std::ranges::upper_bound(curve_.begin() + column, curve_.end(),
                                                    (*point)->x, {}, &CurvePoint::x);
        curve_.insert(place, **point);
        point->reset();
      }
    }
  }

  AxisView view_;
  double from_;
  double to_;
  double edge_ = -std::numeric_limits<double>::infinity();
  std::optional<CurvePoint> highest_;
  std::optional<CurvePoint> lowest_;
  std::optional<CurvePoint> zero_;
  Curve curve_;
};

}  // namespace

std::size_t Trace::bucket_count() const {
  const std::size_t closed = closed_.size();
  const Iteration covered = closed == 0 ? 0 : closed_[closed - 1].end.iterations;
  return closed + (end().iterations > covered ? 1 : 0);
}

const Bucket& Trace::bucket(std::size_t index) const {
  return index < closed_.size() ? closed_[index] : open_;
}

// The first bucket that ends at x or later; failing that, the last.
std::size_t Trace::first_bucket_from(Axis axis, double x) const {
  std::size_t low = 0;
  for (std::size_t high = bucket_count() - 1; low < high;) {
    const std::size_t middle = (low + high) / 2;
    if (bucket(middle).end.along(axis) < x) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

Position Trace::start() const { return bucket(0).end; }

Position Trace::position_at(Axis axis, double x) const {
  if (is_empty() || x >= end().along(axis)) {
    return end();
  }
  const std::size_t index = first_bucket_from(axis, x);
  const Position from = index == 0 ? Position{} : bucket(index - 1).end;
  const Position& to = bucket(index).end;
  const double length = to.along(axis) - from.along(axis);
  const auto steps = static_cast<double>(to.iterations - from.iterations);
  const double taken =
      length > 0 ? std::round(steps * std::clamp((x - from.along(axis)) / length, 0.0, 1.0)) : 0;
  const auto between = [&](Axis measure) {
    return std::lerp(from.along(measure), to.along(measure), taken / steps);
  };
  return {.iterations = std::llround(between(Axis::iterations)),
          .evaluations = std::llround(between(Axis::evaluations)),
          .passes = between(Axis::passes),
          .seconds = between(Axis::seconds),
          .virtual_seconds = std::lerp(from.virtual_seconds, to.virtual_seconds, taken / steps)};
}

Curve Trace::sampled_curve(Quantity quantity, Axis axis) const {
  Curve points;
  for (std::size_t index = 0; index < distances_.size(); ++index) {
    const Sample& sample = *samples_[index];
    const double x = sample.position.along(axis);
    if (quantity == Quantity::distance) {
      points.push_back({.x = x, .y = distances_[index]});
    } else if (sample.objective && reference_->objective) {
      const double best = *reference_->objective;
      points.push_back(
          {.x = x, .y = std::abs(*sample.objective - best) / std::max(1.0, std::abs(best))});
    }
  }
  return points;
}

Curve Trace::curve(Quantity quantity, const AxisView& view) const {
  if (is_empty()) {
    return {};
  }
  const Axis axis = view.axis;
  Thinner thinner(view, start().along(axis), end().along(axis));
  if (is_sampled(quantity)) {
    const Curve points = sampled_curve(quantity, axis);
    for (std::size_t index = 0; index < points.size(); ++index) {
      const bool is_before = index + 1 < points.size() && points[index + 1].x < view.from;
      if (!is_before && (index == 0 || points[index - 1].x <= view.to)) {
        thinner.add(points[index]);
      }
    }
    return thinner.finish();
  }
  const std::size_t first = std::max<std::size_t>(first_bucket_from(axis, view.from), 1) - 1;
  const std::size_t last = first_bucket_from(axis, view.to);
  double before = first == 0 ? 0 : bucket(first - 1).end.along(axis);
  for (std::size_t index = first; index <= last; ++index) {
    const Bucket& current = bucket(index);
    const double x = current.end.along(axis);
    thinner.add(current.extents[static_cast<std::size_t>(quantity)], before, x);
    before = x;
  }
  return thinner.finish();
}

std::optional<CurvePoint> Trace::value_at(Quantity quantity, Axis axis, double x) const {
  if (is_empty() || x > end().along(axis)) {
    return std::nullopt;
  }
  Curve near;
  if (is_sampled(quantity)) {
    near = sampled_curve(quantity, axis);
  } else {
    const std::size_t after = first_bucket_from(axis, x);
    for (std::size_t index = std::max<std::size_t>(after, 1) - 1; index <= after; ++index) {
      near.push_back({.x = bucket(index).end.along(axis),
                      .y = bucket(index).extents[static_cast<std::size_t>(quantity)].last});
    }
  }
  const auto nearest =
      std::ranges::min_element(near, {}, [x](CurvePoint point) { return std::abs(point.x - x); });
  if (nearest == near.end() || !std::isfinite(nearest->y)) {
    return std::nullopt;
  }
  return *nearest;
}

}  // namespace halfspace
