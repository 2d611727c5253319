// Entry by entry, the graph through the given points, with its end pieces continued for ever
#include <halfspace/plugin.hpp>

#include <algorithm>

#include "common/dense.hpp"
#include "common/vectors.hpp"

namespace hs {
namespace {

class Curve {
 public:
  explicit Curve(const Arguments& arguments) {
    const hs_matrix& points = arguments.matrix("points");
    require(points.columns == 2 && points.rows >= 2, "points must be two or more pairs [u, A(u)]");
    const Vector numbers = dense_entries(points);
    for (std::size_t k = 0; k < points.rows; ++k) {
      corners_.push_back({numbers[2 * k], numbers[(2 * k) + 1]});
    }
    for (std::size_t k = 1; k < corners_.size(); ++k) {
      const double run = corners_[k].x - corners_[k - 1].x;
      const double rise = corners_[k].y - corners_[k - 1].y;
      require(run >= 0 && rise >= 0,
              "points must not decrease in either coordinate, or the curve is not monotone");
      require(run + rise > 0, "points must not repeat");
      steepest_ = std::max(steepest_, run > 0 ? rise / run : infinity);
    }
  }

  void declare(hs_operator& raw) const {
    raw.grain = 1;
    raw.lipschitz = steepest_ < infinity ? steepest_ : 0;
    raw.forward = steepest_ < infinity ? raw.forward : nullptr;
  }

  void resolvent(double step, In in, Out out) const {
    std::transform(in.begin(), in.end(), out.begin(), [&](double u) { return meet(step, u).x; });
  }

  void scaled_resolvent(double step, In scales, In in, Out out) const {
    std::transform(in.begin(), in.end(), scales.begin(), out.begin(),
                   [&](double u, double scale) { return meet(step * scale, u).x; });
  }

  void forward(In in, Out out) const {
    std::transform(in.begin(), in.end(), out.begin(), [&](double u) { return meet(0, u).y; });
  }

 private:
  struct Corner {
    double x = 0;
    double y = 0;
  };

  // Where the curve meets the line x + step·y = u.
  Corner meet(double step, double u) const {
    const auto shortfall = [&](const Corner& corner) { return u - (step * corner.y) - corner.x; };
    const auto to =
        std::partition_point(corners_.begin() + 1, corners_.end() - 1,
                             [&](const Corner& corner) { return shortfall(corner) > 0; });
    const Corner& from = *(to - 1);
    const double run = to->x - from.x;
    const double rise = to->y - from.y;
    const double share = shortfall(from) / (run + (step * rise));
    return {from.x + (share * run), from.y + (share * rise)};
  }

  std::vector<Corner> corners_;
  double steepest_ = 0;
};

const bool curve = add_function<Curve>({
    .name = "curve",
    .group = "Monotone operators",
    .summary = "Entry by entry, a piecewise-linear graph that may have vertical parts; its end "
               "pieces continue",
    .parameters = {{"points", "the corners [u, A(u)], in increasing order", HS_MATRIX}},
    .examples = R"({ type = "curve", points = [[-1, -1], [0, -1], [0, 1], [2, 2], [2, 3]] }
{ type = "curve", points = [[0, 0], [1, 0], [2, 3]] })",
});

}  // namespace
}  // namespace hs
