// Pixel by pixel, the forward differences along each axis; 0 at the far edge.
#include <halfspace/plugin.hpp>

#include <algorithm>
#include <array>

#include "common/vectors.hpp"
#include "maps/grid.hpp"

namespace hs {
namespace {

// The pixels [begin, end) of one line along the last axis. `ahead` is the distance to the next
// pixel along each axis, or 0 at the far edge, where the difference thus vanishes by itself.
template <std::size_t D>
struct Run {
  std::size_t begin;
  std::size_t end;
  std::array<std::size_t, D> ahead;
};

template <std::size_t D>
HS_HOT_LOOP void take_differences(Run<D> run, const double* in, double* __restrict out) {
  for (std::size_t j = 0; j < run.end - run.begin; ++j) {
    for (std::size_t axis = 0; axis < D; ++axis) {
      out[(D * j) + axis] = in[run.begin + j + run.ahead[axis]] - in[run.begin + j];
    }
  }
}

template <std::size_t D>
HS_HOT_LOOP void spread_differences(Run<D> run, const double* in, double* __restrict out) {
  const std::size_t count = run.end - run.begin;
  double* here = out + run.begin;
  for (std::size_t axis = 0; axis < D; ++axis) {
    const std::size_t ahead = run.ahead[axis];
    if (ahead == 1) {
      here[0] -= in[axis];
      for (std::size_t j = 1; j < count; ++j) {
        here[j] += in[(D * (j - 1)) + axis] - in[(D * j) + axis];
      }
      here[count] += in[(D * (count - 1)) + axis];
    } else if (ahead != 0) {
#pragma omp simd  // the two lines do not overlap
      for (std::size_t j = 0; j < count; ++j) {
        here[j] -= in[(D * j) + axis];
        here[j + ahead] += in[(D * j) + axis];
      }
    }
  }
}

class Gradient {
 public:
  Gradient(const Arguments& arguments, std::size_t rows, std::size_t columns)
      : grid_(arguments, rows, columns) {}

  std::size_t rows() const { return grid_.dimensions * grid_.size(); }
  std::size_t columns() const { return grid_.size(); }

  void apply(In in, Out out, std::size_t first) const {
    visit(
        first, out.size(),
        [&](auto run, std::size_t at) { take_differences(run, in.data(), &out[at]); },
        [&](std::size_t pixel, std::size_t next, std::size_t at) {
          out[at] = in[next] - in[pixel];
        });
  }

  void adjoint(In in, Out out, std::size_t first) const {
    // Pixels are cleared just ahead of their use, while they stay in cache.
    std::size_t cleared = 0;
    const auto clear_to = [&](std::size_t end) {
      if (end > cleared) {
        std::fill(out.begin() + cleared, out.begin() + end, 0.0);
        cleared = end;
      }
    };
    visit(
        first, in.size(),
        [&](auto run, std::size_t at) {
          clear_to(run.end + *std::max_element(run.ahead.begin(), run.ahead.end()));
          spread_differences(run, &in[at], out.data());
        },
        [&](std::size_t pixel, std::size_t next, std::size_t at) {
          clear_to(next + 1);
          out[pixel] -= next == pixel ? 0 : in[at];
          out[next] += next == pixel ? 0 : in[at];
        });
    clear_to(out.size());
  }

 private:
  template <class Whole, class Single>
  void visit(std::size_t first, std::size_t count, Whole whole, Single single) const {
    if (grid_.dimensions == 1) {
      visit_in<1>(first, count, whole, single);
    } else if (grid_.dimensions == 2) {
      visit_in<2>(first, count, whole, single);
    } else {
      visit_in<3>(first, count, whole, single);
    }
  }

  // Covers the rows with runs of whole pixels, and with single rows where a pixel is cut.
  template <std::size_t D, class Whole, class Single>
  void visit_in(std::size_t first, std::size_t count, Whole whole, Single single) const {
    for (std::size_t at = 0; at < count;) {
      const std::size_t pixel = (first + at) / D;
      const std::size_t axis = (first + at) % D;
      Run<D> run = run_from<D>(pixel);
      if (axis != 0 || count - at < D) {
        single(pixel, pixel + run.ahead[axis], at);
        ++at;
      } else {
        run.end = std::min(run.end, (first + count) / D);
        whole(run, at);
        at += D * (run.end - pixel);
      }
    }
  }

  template <std::size_t D>
  Run<D> run_from(std::size_t pixel) const {
    Run<D> run{pixel, pixel + 1, {}};
    std::size_t rest = pixel;
    for (std::size_t axis = 2; axis + D >= 3 && axis <= 2; --axis) {
      const std::size_t remaining = grid_.extents[axis] - 1 - (rest % grid_.extents[axis]);
      run.ahead[axis + D - 3] = remaining == 0 ? 0 : grid_.stride(axis);
      if (axis == 2 && remaining > 0) {
        run.end = pixel + remaining;
      }
      rest /= grid_.extents[axis];
    }
    return run;
  }

  Grid grid_;
};

const bool gradient = add_map<Gradient>({
    .name = "gradient",
    .group = "Maps",
    .summary = "Pixel by pixel, the forward differences along each axis; 0 at the far edge",
    .parameters = {grid_shape},
    .examples = R"({ type = "gradient", shape = [4, 5] }
{ type = "gradient", shape = [6, 1] }
{ type = "gradient", shape = [2, 3, 4] }
"gradient")",
});

}  // namespace
}  // namespace hs
