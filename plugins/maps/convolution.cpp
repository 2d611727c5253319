// (k ∗ u)[p] = Σ k[q]·u[p − (q − centre)], of the same shape as u; the centre is at ⌊extent/2⌋
#include <halfspace/plugin.hpp>

#include <algorithm>

#include "common/dense.hpp"
#include "common/vectors.hpp"
#include "maps/grid.hpp"

namespace hs {
namespace {

HS_HOT_LOOP void add_multiple(std::ptrdiff_t count, double factor, const double* in,
                              double* __restrict out) {
  for (std::ptrdiff_t j = 0; j < count; ++j) {
    out[j] += factor * in[j];
  }
}

class Convolution : public OnGrid {
 public:
  Convolution(const Arguments& arguments, std::size_t rows, std::size_t columns)
      : OnGrid(arguments, rows, columns),
        periodic_(arguments.text("boundary") == "periodic"),
        reflect_(arguments.text("boundary") == "reflect") {
    const hs_matrix& kernel = arguments.matrix("kernel");
    const Vector weights = dense_entries(kernel);
    const bool signal = grid_.dimensions == 1;
    require(!signal || kernel.rows == 1 || kernel.columns == 1,
            "a kernel with rows and columns needs shape = [rows, columns]");
    const auto count = static_cast<Index>(weights.size());
    const Index width = signal ? count : static_cast<Index>(kernel.columns);
    for (Index k = 0; k < count; ++k) {
      if (weights[k] != 0) {
        taps_.push_back({(count / width / 2) - (k / width), (width / 2) - (k % width), weights[k]});
      }
    }
  }

  void apply(In in, Out out, std::size_t first) const {
    fill(out, 0);
    for_each_run(first, out.size(), [&](Index count, double weight, Index row, Index column) {
      add_multiple(count, weight, &in[column], &out[row]);
    });
  }

  void adjoint(In in, Out out, std::size_t first) const {
    fill(out, 0);
    for_each_run(first, in.size(), [&](Index count, double weight, Index row, Index column) {
      add_multiple(count, weight, &in[row], &out[column]);
    });
  }

 private:
  using Index = std::ptrdiff_t;

  struct Tap {
    Index down;
    Index right;
    double weight;
  };

  // The position that stands for `at`, or −1 for a zero.
  Index fold(Index at, Index extent) const {
    if (at >= 0 && at < extent) {
      return at;
    }
    const Index period = reflect_ ? 2 * extent : extent;
    const Index wrapped = ((at % period) + period) % period;
    if (reflect_) {
      return std::min(wrapped, period - 1 - wrapped);
    }
    return periodic_ ? wrapped : -1;
  }

  // Calls visit(count, weight, row − first, column) for diagonal runs that add up to the matrix.
  template <class Visit>
  void for_each_run(Index first, Index count, Visit visit) const {
    const auto height = static_cast<Index>(grid_.extents[1]);
    const auto width = static_cast<Index>(grid_.extents[2]);
    for (Index line = first / width; line * width < first + count; ++line) {
      const Index start = (line * width) - first;
      const Index end = std::min(width, count - start);
      for (const Tap& tap : taps_) {
        const Index source = fold((line % height) + tap.down, height);
        for (Index x = std::max<Index>(0, -start); source >= 0 && x < end;) {
          const Index from = fold(x + tap.right, width);
          const Index length =
              from == x + tap.right && from >= 0 ? std::min(end - x, width - from) : 1;
          if (from >= 0) {
            visit(length, tap.weight, start + x,
                  ((line - (line % height) + source) * width) + from);
          }
          x += length;
        }
      }
    }
  }

  bool periodic_;
  bool reflect_;
  std::vector<Tap> taps_;
};

const bool convolution = add_map<Convolution>({
    .name = "convolution",
    .group = "Maps",
    .summary = "Convolution with a kernel, keeping the shape; in 3 dimensions, plane by plane",
    .parameters = {{"kernel", "a list or a matrix, centred on entry ⌊extent/2⌋ counted from 0",
                    HS_MATRIX},
                   grid_shape,
                   {"boundary", "what lies beyond the edge", HS_TEXT, 0, R"("zero")",
                    "zero|periodic|reflect"}},
    .examples =
        R"({ type = "convolution", kernel = [[0, 1, 0], [1, 4, 2], [0, 3, 0]], shape = [4, 5] }
{ type = "convolution", kernel = [0.25, 0.5, 0.25, 1], boundary = "periodic" }
{ type = "convolution", kernel = [[1, 2, 3, 4, 5], [6, 7, 8, 9, 1]], shape = [2, 3, 2], boundary = "reflect" })",
});

}  // namespace
}  // namespace hs
