#pragma once

#include <QWidget>

#include <memory>
#include <optional>
#include <vector>

#include "app/figure/model/panel.hpp"
#include "app/figure/view/plot_link.hpp"

namespace halfspace::figure {

struct PaintedCell {
  std::size_t block = 0;
  Iteration iteration = 0;

  bool operator==(const PaintedCell&) const = default;
};

// What lies under the pointer.
struct Pick {
  std::string curve{};  // the nearest curve's name; empty on a timeline or heat map
  std::optional<Iteration> iteration{};
};

// Shows any one panel, in the colours of the widget's palette (Base, Text) and the size of its
// font. The wheel zooms x (with Shift, y), a drag pans, and a double click fits the data again. On
// a timeline the left button paints instead, and the middle button or Ctrl pans.
class PlotView : public QWidget {
  Q_OBJECT

 public:
  // Without a link it has one of its own.
  explicit PlotView(PlotLink* link = nullptr, QWidget* parent = nullptr);
  ~PlotView() override;

  // Cheap: drawing waits for the next paint. Zoom is kept while the panel's name stays the same.
  void set_panel(Panel panel);
  [[nodiscard]] const Panel& panel() const;
  // The panel with its axes as zoomed, for export.
  [[nodiscard]] Panel panel_as_shown() const;
  // Off by default, since a FigureView has one legend for all its plots.
  void show_legend(bool on);
  void reset_zoom();

  // Where a point of the data, and a timeline row's lag handle, are in the widget.
  [[nodiscard]] QPointF position_of(double x, double y) const;
  [[nodiscard]] QPointF lag_handle(std::size_t block) const;

  [[nodiscard]] QSize sizeHint() const override;
  [[nodiscard]] QSize minimumSizeHint() const override;

 signals:
  // A stroke on the timeline has ended. It switches cells on if it began on an empty one, else off.
  // The timeline holds still while the button is down.
  void painted(const std::vector<halfspace::figure::PaintedCell>& cells, bool active);
  // A block's lag has been dragged to a new value and let go.
  void lag_dragged(std::size_t block, halfspace::Iteration lag);
  // A click on a heat map; on a plot against named positions, the series and the position.
  void cell_clicked(std::size_t row, std::size_t column);
  // A right click, for a menu with "Fork here" and "Export".
  void menu_requested(const halfspace::figure::Pick& pick, const QPoint& global_position);

 protected:
  bool event(QEvent* event) override;
  void paintEvent(QPaintEvent* event) override;
  void wheelEvent(QWheelEvent* event) override;
  void keyPressEvent(QKeyEvent* event) override;
  void mousePressEvent(QMouseEvent* event) override;
  void mouseMoveEvent(QMouseEvent* event) override;
  void mouseReleaseEvent(QMouseEvent* event) override;
  void mouseDoubleClickEvent(QMouseEvent* event) override;
  void contextMenuEvent(QContextMenuEvent* event) override;
  void leaveEvent(QEvent* event) override;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace halfspace::figure
