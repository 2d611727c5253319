#pragma once

#include <QRectF>

#include <optional>
#include <vector>

#include "app/figure/geometry/scene_painter.hpp"

namespace halfspace::figure {

// Finds each label of a scene a place beside its shape, clear of lines, points and other labels.
class LabelPlacer {
 public:
  LabelPlacer(const SceneLayout& layout, double em);

  // Nothing if the shape is out of view.
  [[nodiscard]] std::optional<QRectF> place(const Outline& outline, QSizeF size);

 private:
  [[nodiscard]] Polyline anchors_of(const Outline& outline) const;
  [[nodiscard]] double crowding(const QRectF& box) const;

  QRectF area_;
  double em_;
  Polyline ink_;  // samples of all the lines
  std::vector<QRectF> taken_;
};

}  // namespace halfspace::figure
