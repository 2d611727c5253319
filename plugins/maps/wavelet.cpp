// The orthogonal wavelet transform, periodic at the edges. Each level replaces the corner that
// holds the averages with averages, then details, along each axis. An odd last entry is left as it
// is.
#include <halfspace/plugin.hpp>

#include <array>
#include <numbers>

#include "common/vectors.hpp"
#include "maps/grid.hpp"
#include "maps/scratch.hpp"

namespace hs {
namespace {

Vector low_pass(std::string_view family) {
  if (family == "haar") {
    return {1 / std::numbers::sqrt2, 1 / std::numbers::sqrt2};
  }
  if (family == "db2") {
    const double root = std::numbers::sqrt3;
    const double scale = 4 * std::numbers::sqrt2;
    return {(1 + root) / scale, (3 + root) / scale, (3 - root) / scale, (1 - root) / scale};
  }
  return {0.23037781330889650,  0.71484657055291565, 0.63088076792985891, -0.02798376941685985,
          -0.18703481171909308, 0.03084138183556076, 0.03288301166688520, -0.01059740178506903};
}

class Wavelet : public OnGrid {
 public:
  Wavelet(const Arguments& arguments, std::size_t rows, std::size_t columns)
      : OnGrid(arguments, rows, columns),
        low_(low_pass(arguments.text("family"))),
        high_(low_.rbegin(), low_.rend()) {
    for (std::size_t k = 1; k < high_.size(); k += 2) {
      high_[k] = -high_[k];
    }
    const std::size_t levels = arguments.has("levels") ? arguments.count("levels") : 64;
    for (auto corner = grid_.extents;
         corners_.size() < levels && corner[0] * corner[1] * corner[2] > 1;) {
      corners_.push_back(corner);
      for (std::size_t& extent : corner) {
        extent = std::max<std::size_t>(extent / 2, 1);
      }
    }
  }

  void apply(In in, Out out) const {
    copy(in, out);
    for (const auto& corner : corners_) {
      transform<false>(corner, out);
    }
  }

  void adjoint(In in, Out out) const {
    copy(in, out);
    for (std::size_t level = corners_.size(); level-- > 0;) {
      transform<true>(corners_[level], out);
    }
  }

 private:
  template <bool Inverse>
  void transform(std::array<std::size_t, 3> corner, Out data) const {
    Scratch line(grid_.longest());
    Scratch result(grid_.longest());
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const Out even = (*result).first(corner[axis] / 2 * 2);
      if (!even.empty()) {
        grid_.change_lines(axis, corner, data, *line, [&](Out entries) {
          filter<Inverse>(entries, even);
          copy(even, entries);
        });
      }
    }
  }

  template <bool Inverse>
  void filter(In in, Out out) const {
    const std::size_t half = out.size() / 2;
    fill(out, 0);
    for (std::size_t tap = 0; tap < low_.size(); ++tap) {
      for (std::size_t j = 0, at = tap % out.size(); j < half; ++j) {
        if constexpr (Inverse) {
          out[at] += (low_[tap] * in[j]) + (high_[tap] * in[half + j]);
        } else {
          out[j] += low_[tap] * in[at];
          out[half + j] += high_[tap] * in[at];
        }
        at = at + 2 < out.size() ? at + 2 : at + 2 - out.size();
      }
    }
  }

  Vector low_;
  Vector high_;
  std::vector<std::array<std::size_t, 3>> corners_;  // by level
};

const bool wavelet = add_map<Wavelet>({
    .name = "wavelet",
    .group = "Maps",
    .summary =
        "The orthogonal wavelet transform, periodic at the edges, with the coarsest level first",
    .parameters = {grid_shape,
                   {"family", "Haar's, or Daubechies' with 2 or 4 vanishing moments", HS_TEXT, 0,
                    R"("haar")", "haar|db2|db4"},
                   {"levels", "the most halvings; by default, all", HS_INTEGER,
                    HS_OPTIONAL | HS_POSITIVE}},
    .examples = R"({ type = "wavelet", shape = [8, 8], family = "db2", levels = 2 }
{ type = "wavelet", shape = [3, 5, 6], family = "db4" }
"wavelet")",
});

}  // namespace
}  // namespace hs
