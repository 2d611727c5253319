#pragma once

#include <optional>
#include <vector>

#include "app/figure/draw/canvas.hpp"
#include "app/figure/draw/frame.hpp"
#include "app/figure/view/plot_view.hpp"

// The two gestures that edit a run on its timeline.
namespace halfspace::figure {

// Painting cells on or off.
class Brush {
 public:
  Brush(const Panel& panel, const Frame& frame, QPointF place);

  // Takes in every cell on the way there.
  void move_to(const Frame& frame, QPointF place);
  void draw(Canvas& canvas, const Frame& frame) const;

  [[nodiscard]] const std::vector<PaintedCell>& cells() const { return cells_; }
  [[nodiscard]] bool activates() const { return activates_; }

 private:
  void add(const Frame& frame, QPointF place);

  std::size_t blocks_;
  QPointF place_;
  std::vector<PaintedCell> cells_;
  bool activates_ = true;
};

// Dragging a block's lag.
struct LagDrag {
  LagDrag(const Panel& panel, const Frame& frame, QPointF place);

  // The lag changes by one for each short step of the pointer, and faster as it goes further.
  void move_to(QPointF place, double em);

  std::size_t block;
  Iteration before;
  Iteration lag;
  double start;
};

[[nodiscard]] QPointF lag_handle_place(const Panel& panel, const Frame& frame, std::size_t block,
                                       double em);
// A handle for each row, and a warning on the rows that starve.
void draw_row_states(Canvas& canvas, const Panel& panel, const Frame& frame,
                     const std::optional<LagDrag>& drag);

}  // namespace halfspace::figure
