#include "app/figure/view/plot_link.hpp"

namespace halfspace::figure {

std::optional<Interval> PlotLink::range(const PlotAxis& axis) const {
  const auto found = ranges_.find({axis.link, axis.logarithmic});
  return found == ranges_.end() ? std::nullopt : std::optional(found->second);
}

void PlotLink::set_range(const PlotAxis& axis, std::optional<Interval> range) {
  if (range) {
    ranges_[{axis.link, axis.logarithmic}] = *range;
  } else {
    ranges_.erase({axis.link, axis.logarithmic});
  }
  emit changed();
}

std::optional<double> PlotLink::crosshair(const PlotAxis& axis) const {
  return !axis.link.empty() && axis.link == crosshair_link_ ? crosshair_ : std::nullopt;
}

void PlotLink::set_crosshair(const PlotAxis& axis, std::optional<double> x) {
  if (x != crosshair_ || axis.link != crosshair_link_) {
    crosshair_link_ = axis.link;
    crosshair_ = x;
    emit crosshair_moved();
  }
}

void PlotLink::reset_zoom() {
  ranges_.clear();
  emit zoom_reset();
}

void PlotLink::set_presentation(bool on) {
  presentation_ = on;
  emit changed();
}

}  // namespace halfspace::figure
