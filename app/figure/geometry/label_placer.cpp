#include "app/figure/geometry/label_placer.hpp"

#include <QPolygonF>

#include <limits>
#include <numbers>

#include "app/figure/geometry/vectors.hpp"

namespace halfspace::figure {
namespace {

Polyline evenly_along(const std::vector<Polyline>& lines, double pitch) {
  Polyline samples;
  double way = 0;  // to the next sample
  for (const Polyline& line : lines) {
    for (std::size_t k = 1; k < line.size(); ++k) {
      const Point along = line[k] - line[k - 1];
      for (; way < norm(along); way += pitch) {
        samples.push_back(line[k - 1] + (way * unit(along)));
      }
      way -= norm(along);
    }
  }
  return samples;
}

}  // namespace

LabelPlacer::LabelPlacer(const SceneLayout& layout, double em) : area_(layout.frame.area), em_(em) {
  for (const Outline& outline : layout.outlines) {
    if (outline.role != Role::level_lines) {
      const Polyline samples = evenly_along(outline.lines, 0.4 * em);
      ink_.insert(ink_.end(), samples.begin(), samples.end());
    }
    for (const Point point : outline.form == Shape::Form::trail ? Polyline() : outline.points) {
      taken_.emplace_back(point.x - (0.35 * em), point.y - (0.35 * em), 0.7 * em, 0.7 * em);
    }
  }
}

// A line is labelled towards an end, since the step is in the middle.
Polyline LabelPlacer::anchors_of(const Outline& outline) const {
  const Polyline samples = evenly_along(outline.lines, em_);
  if (samples.empty()) {
    return outline.points;
  }
  Polyline anchors;
  for (const std::size_t percent : {88, 12, 76, 24, 50}) {
    anchors.push_back(samples[samples.size() * percent / 100]);
  }
  return anchors;
}

double LabelPlacer::crowding(const QRectF& box) const {
  double cost = area_.contains(box) ? 0 : 1000;
  for (const QRectF& other : taken_) {
    cost += other.intersects(box) ? 30 : 0;
  }
  for (const Point point : ink_) {
    cost += box.contains(point.x, point.y) ? 1 : 0;
  }
  return cost;
}

std::optional<QRectF> LabelPlacer::place(const Outline& outline, QSizeF size) {
  QPolygonF inside;
  for (const Point corner : outline.inside) {
    inside << QPointF(corner.x, corner.y);
  }
  std::optional<QRectF> best;
  double least = std::numeric_limits<double>::infinity();
  double reluctance = 0;  // towards the places tried later
  constexpr int directions = 12;
  for (const Point anchor : anchors_of(outline)) {
    for (int k = 0; k < 2 * directions; ++k) {
      const double angle = 2 * std::numbers::pi * (k - 1.0) / directions;
      const Point way{.x = std::cos(angle), .y = std::sin(angle)};
      const double gap = (k < directions ? 0.55 : 1.2) * em_;
      const Point side = (1 / std::max(std::abs(way.x), std::abs(way.y))) * way;
      QRectF box({}, size);
      box.moveCenter({anchor.x + (gap * way.x) + (side.x * size.width() / 2),
                      anchor.y + (gap * way.y) + (side.y * size.height() / 2)});
      const bool is_astray =
          !inside.empty() && !inside.containsPoint(box.center(), Qt::OddEvenFill);
      reluctance += 0.002;
      const double cost =
          crowding(box) + reluctance + (is_astray ? 4 : 0) + (k < directions ? 0 : 2);
      if (cost < least) {
        least = cost;
        best = box;
      }
    }
  }
  if (best) {
    taken_.push_back(*best);
  }
  return best;
}

}  // namespace halfspace::figure
