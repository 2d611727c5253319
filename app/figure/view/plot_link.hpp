#pragma once

#include <QObject>

#include <map>
#include <optional>
#include <string>

#include "app/figure/model/panel.hpp"

namespace halfspace::figure {

// What a group of plots shares: the zoom and crosshair of x-axes with the same PlotAxis::link, and
// whether they are being presented.
class PlotLink : public QObject {
  Q_OBJECT

 public:
  using QObject::QObject;

  [[nodiscard]] std::optional<Interval> range(const PlotAxis& axis) const;
  void set_range(const PlotAxis& axis, std::optional<Interval> range);
  [[nodiscard]] std::optional<double> crosshair(const PlotAxis& axis) const;
  void set_crosshair(const PlotAxis& axis, std::optional<double> x);

  // Fits every plot to its data again.
  void reset_zoom();

  // Thick lines, as Theme::for_presentation has them. Type follows each widget's font.
  [[nodiscard]] bool presentation() const { return presentation_; }
  void set_presentation(bool on);

 signals:
  void changed();
  void crosshair_moved();
  void zoom_reset();

 private:
  std::map<std::pair<std::string, bool>, Interval> ranges_;  // by link and logarithmic
  std::string crosshair_link_;
  std::optional<double> crosshair_;
  bool presentation_ = false;
};

}  // namespace halfspace::figure
