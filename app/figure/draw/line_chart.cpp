#include "app/figure/draw/line_chart.hpp"

#include <QAreaSeries>
#include <QChart>
#include <QGraphicsLayout>
#include <QGraphicsScene>
#include <QLineSeries>
#include <QValueAxis>

namespace halfspace::figure {

class LineChart::Chart {
 public:
  Chart() {
    scene_.setItemIndexMethod(QGraphicsScene::NoIndex);
    scene_.addItem(chart_);
    chart_->legend()->hide();
    chart_->setBackgroundVisible(false);
    chart_->setMargins({});
    chart_->layout()->setContentsMargins(0, 0, 0, 0);
    for (const Qt::Alignment edge : {Qt::AlignBottom, Qt::AlignLeft}) {
      auto* axis = new QValueAxis(chart_);
      axis->setVisible(false);
      axis->setRange(0, 1);
      chart_->addAxis(axis, edge);
    }
  }

  void begin(const QRectF& area) {
    area_ = area;
    lines_used_ = bands_used_ = 0;
    if (const QRectF whole({}, area.size()); chart_->plotArea() != whole) {
      chart_->setGeometry(whole);
      chart_->setPlotArea(whole);
    }
  }

  void add_line(const Polyline& points, const QPen& pen) {
    if (lines_used_ == lines_.size()) {
      lines_.push_back(attached(new QLineSeries(chart_)));
    }
    QLineSeries* line = lines_[lines_used_++];
    line->setPen(pen);
    line->replace(in_unit_square(points));
  }

  void add_band(const Stroke& stroke, const QColor& colour) {
    if (bands_used_ == bands_.size()) {
      bands_.push_back(attached(new QAreaSeries(new QLineSeries(chart_), new QLineSeries(chart_))));
    }
    QAreaSeries* band = bands_[bands_used_++];
    band->setPen(Qt::NoPen);
    band->setBrush(colour);
    band->upperSeries()->replace(in_unit_square(stroke.band_high));
    band->lowerSeries()->replace(in_unit_square(stroke.band_low));
  }

  void render(QPainter& painter) {
    for (std::size_t k = 0; k < lines_.size(); ++k) {
      lines_[k]->setVisible(k < lines_used_);
    }
    for (std::size_t k = 0; k < bands_.size(); ++k) {
      bands_[k]->setVisible(k < bands_used_);
    }
    chart_->layout()->activate();
    painter.setBrush(Qt::NoBrush);  // Qt Charts would fill the curves with it
    scene_.render(&painter, area_, QRectF({}, area_.size()), Qt::IgnoreAspectRatio);
  }

 private:
  template <class Kind>
  Kind* attached(Kind* series) {
    chart_->addSeries(series);
    for (QAbstractAxis* axis : chart_->axes()) {
      series->attachAxis(axis);
      axis->setRange(0, 1);
    }
    return series;
  }

  [[nodiscard]] QList<QPointF> in_unit_square(const Polyline& points) const {
    QList<QPointF> result;
    result.reserve(static_cast<qsizetype>(points.size()));
    for (const Point& point : points) {
      result.append(
          {(point.x - area_.left()) / area_.width(), (area_.bottom() - point.y) / area_.height()});
    }
    return result;
  }

  QGraphicsScene scene_;
  QChart* chart_ = new QChart;  // the scene owns it
  std::vector<QLineSeries*> lines_;
  std::vector<QAreaSeries*> bands_;
  std::size_t lines_used_ = 0;
  std::size_t bands_used_ = 0;
  QRectF area_;
};

namespace {

QPen chart_pen(const Stroke& stroke, const Style& style) {
  QPen pen = stroke.pen(style.theme);
  if (!style.on_paper) {
    pen.setCapStyle(stroke.width > style.pixel ? Qt::SquareCap : Qt::FlatCap);
    pen.setJoinStyle(Qt::BevelJoin);
  } else if (pen.style() == Qt::SolidLine) {
    // Qt Charts draws a solid line segment by segment, which is quick but bloats a vector file. A
    // dashed one is drawn as one path, so this has a single dash, longer than any curve.
    pen.setDashPattern({1e5, 1e-3});
  }
  return pen;
}

// Qt Charts works out the outline of each segment that it is given, which for a dense zigzag takes
// several times as long as drawing it.
void draw_zigzag(QPainter& painter, const Stroke& stroke, const QRectF& area, const Style& style) {
  painter.save();
  painter.setClipRect(area, Qt::IntersectClip);
  painter.setPen(chart_pen(stroke, style));
  for (const Polyline& line : stroke.lines) {
    QPolygonF corners(std::ssize(line));
    std::ranges::transform(line, corners.begin(), [](Point at) { return QPointF(at.x, at.y); });
    painter.drawPolyline(corners);
  }
  painter.restore();
}

}  // namespace

LineChart::LineChart() = default;
LineChart::~LineChart() = default;

void LineChart::draw(PainterCanvas& canvas, const QRectF& area,
                     const std::vector<Stroke>& strokes) {
  if (strokes.empty()) {
    return;
  }
  if (!chart_) {
    chart_ = std::make_unique<Chart>();
  }
  const Style& style = canvas.style();
  chart_->begin(area);
  for (const Stroke& stroke : strokes) {
    if (!stroke.band_low.empty()) {
      chart_->add_band(stroke, translucent(style.theme.colour(stroke.ink), band_opacity));
    }
    if (stroke.is_dense && !style.on_paper) {
      draw_zigzag(canvas.painter(), stroke, area, style);
      continue;
    }
    for (const Polyline& line : stroke.lines) {
      chart_->add_line(line, chart_pen(stroke, style));
    }
  }
  chart_->render(canvas.painter());
}

}  // namespace halfspace::figure
