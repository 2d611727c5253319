#include "app/figure/model/thinning.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace halfspace::figure {
namespace {

// A line is carried over fewer, and over any that are close together, so that it stays readable.
constexpr int many_zeros = 4;

// Gathers the points of one column after another.
class Thinner {
 public:
  Thinner(const Scale& x, const Scale& y, double width) : x_(&x), y_(&y), width_(width) {}

  void add(const DataPoint& point) {
    if (point.x >= column_end_) {
      open_column(point.x);
    }
    if (!y_->can_show(point.y)) {
      has_zero_ = has_zero_ || (point.y == 0 && x_->range().contains(point.x));
      zeros_in_a_row_ += point.y == 0 ? 1 : 0;
      return;
    }
    const bool follows_zeros = std::exchange(zeros_in_a_row_, 0) >= many_zeros && last_ != nullptr;
    if (follows_zeros && x_->place(point.x) - x_->place(last_->x) > x_->length() / 25) {
      keep_extremes();
      keep(last_);
      result_.resumptions.push_back(result_.line.size());
      last_ = nullptr;
    }
    if (last_ == nullptr) {
      keep(&point);
    }
    last_ = &point;
    lowest_ = lowest_ == nullptr || point.y < lowest_->y ? &point : lowest_;
    highest_ = highest_ == nullptr || point.y > highest_->y ? &point : highest_;
  }

  Thinned finish() {
    close_column();
    keep(last_);
    return std::move(result_);
  }

 private:
  void keep(const DataPoint* point) {
    if (point != kept_) {
      kept_ = point;
      result_.line.push_back({.x = x_->place(point->x), .y = y_->place(point->y)});
    }
  }

  void open_column(double x) {
    close_column();
    column_start_ = std::floor(x_->place(x) / width_) * width_;
    column_end_ = x_->value(column_start_ + width_);
  }

  void keep_extremes() {
    if (lowest_ != nullptr) {
      keep(std::min(lowest_, highest_));
      keep(std::max(lowest_, highest_));
    }
    lowest_ = highest_ = nullptr;
  }

  void close_column() {
    keep_extremes();
    if (has_zero_) {
      std::vector<Interval>& zeros = result_.zeros;
      if (zeros.empty() || zeros.back().high < column_start_ - (width_ / 2)) {
        zeros.push_back({.low = column_start_});
      }
      zeros.back().high = column_start_ + width_;
    }
    has_zero_ = false;
  }

  const Scale* x_;
  const Scale* y_;
  double width_;
  double column_start_ = 0;                                       // a place
  double column_end_ = -std::numeric_limits<double>::infinity();  // a value
  const DataPoint* lowest_ = nullptr;
  const DataPoint* highest_ = nullptr;
  const DataPoint* last_ = nullptr;
  const DataPoint* kept_ = nullptr;
  bool has_zero_ = false;
  int zeros_in_a_row_ = 0;
  Thinned result_;
};

// Narrows `part`, a stretch of the segment from `from` to `to`, to where it is within `limits`.
void narrow(Interval& part, double from, double to, Interval limits) {
  if (from == to) {
    part.high = limits.contains(from) ? part.high : -1;
    return;
  }
  const double at_low = (limits.low - from) / (to - from);
  const double at_high = (limits.high - from) / (to - from);
  part.low = std::max(part.low, std::min(at_low, at_high));
  part.high = std::min(part.high, std::max(at_low, at_high));
}

}  // namespace

std::span<const DataPoint> points_within(std::span<const DataPoint> points, Interval range) {
  const auto first = std::ranges::lower_bound(points, range.low, {}, &DataPoint::x);
  const auto end = std::ranges::upper_bound(points, range.high, {}, &DataPoint::x);
  return {first == points.begin() ? first : first - 1, end == points.end() ? end : end + 1};
}

const DataPoint* nearest_point(std::span<const DataPoint> points, double x) {
  const auto around = points_within(points, {.low = x, .high = x});
  const auto nearest =
      std::ranges::min_element(around, {}, [x](const DataPoint& at) { return std::abs(at.x - x); });
  return around.empty() ? nullptr : &*nearest;
}

Thinned thinned(std::span<const DataPoint> points, const Scale& x, const Scale& y,
                double column_width) {
  Thinner thinner(x, y, column_width);
  for (const DataPoint& point : points_within(points, x.range())) {
    if (x.can_show(point.x)) {
      thinner.add(point);
    }
  }
  return thinner.finish();
}

Polyline simplified(const Polyline& line, double tolerance) {
  if (line.size() < 3) {
    return line;
  }
  constexpr double steepest = std::numeric_limits<double>::max();
  constexpr Interval any_slope{.low = -steepest, .high = steepest};
  Polyline kept{line.front()};
  Interval slopes = any_slope;  // of lines from the last point kept that pass all skipped since
  for (std::size_t k = 1; k + 1 < line.size(); ++k) {
    const Point from = kept.back();
    const double run = line[k].x - from.x;
    if (run > 0) {
      slopes.low = std::max(slopes.low, (line[k].y - from.y - tolerance) / run);
      slopes.high = std::min(slopes.high, (line[k].y - from.y + tolerance) / run);
    }
    if (run <= 0 || !slopes.contains((line[k + 1].y - from.y) / (line[k + 1].x - from.x))) {
      kept.push_back(line[k]);
      slopes = any_slope;
    }
  }
  kept.push_back(line.back());
  return kept;
}

std::vector<Polyline> clipped(const Polyline& line, Interval x, Interval y) {
  std::vector<Polyline> pieces;
  bool is_open = false;
  for (std::size_t k = 1; k < line.size(); ++k) {
    const Point from = line[k - 1];
    const Point to = line[k];
    Interval part;
    narrow(part, from.x, to.x, x);
    narrow(part, from.y, to.y, y);
    if (part.low > part.high || !std::isfinite(to.x - from.x + to.y - from.y)) {
      is_open = false;
      continue;
    }
    const auto at = [&](double share) {
      return Point{.x = x.clamp(std::lerp(from.x, to.x, share)),
                   .y = y.clamp(std::lerp(from.y, to.y, share))};
    };
    if (!is_open) {
      pieces.push_back({at(part.low)});
    }
    pieces.back().push_back(at(part.high));
    is_open = part.high == 1;
  }
  return pieces;
}

double length_of(const Polyline& line) {
  double length = 0;
  for (std::size_t k = 1; k < line.size(); ++k) {
    const double across = line[k].x - line[k - 1].x;
    const double along = line[k].y - line[k - 1].y;
    length += std::sqrt((across * across) + (along * along));
  }
  return length;
}

}  // namespace halfspace::figure
