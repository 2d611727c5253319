// (k ∗ u)[p] = Σ k[q]·u[p − (q − centre)], of the same shape as u; the centre is at ⌊extent/2⌋
#include <halfspace/plugin.hpp>

#include <algorithm>
#include <array>
#include <cstring>

#include "common/dense.hpp"
#include "common/vectors.hpp"
#include "maps/grid.hpp"
#include "maps/scratch.hpp"

namespace hs {
namespace {

using Offset = std::ptrdiff_t;

struct Tap {
  Offset right;  // from the left end of the kernel's reach
  double weight;
};

// out[j] += Σ weight·in[j + direction·right]. A strip's sums stay in registers for all the taps.
HS_HOT_LOOP void add_taps(const std::vector<Tap>& taps, Offset direction, Offset count,
                          const double* in, double* __restrict out) {
  using Lanes = double __attribute__((vector_size(4 * sizeof(double))));
  constexpr Offset lanes = 4;
  constexpr Offset strip = 4;
  Offset j = 0;
  for (; j + (strip * lanes) <= count; j += strip * lanes) {
    std::array<Lanes, strip> sums;
#pragma GCC unroll 4
    for (Offset s = 0; s < strip; ++s) {
      std::memcpy(&sums[s], out + j + (s * lanes), sizeof(Lanes));
    }
    for (const Tap& tap : taps) {
#pragma GCC unroll 4
      for (Offset s = 0; s < strip; ++s) {
        Lanes values;
        std::memcpy(&values, in + j + (s * lanes) + (direction * tap.right), sizeof values);
        sums[s] += tap.weight * values;
      }
    }
#pragma GCC unroll 4
    for (Offset s = 0; s < strip; ++s) {
      std::memcpy(out + j + (s * lanes), &sums[s], sizeof(Lanes));
    }
  }
  for (; j < count; ++j) {
    for (const Tap& tap : taps) {
      out[j] += tap.weight * in[j + (direction * tap.right)];
    }
  }
}

class Convolution : public OnGrid {
 public:
  Convolution(const Arguments& arguments, std::size_t rows, std::size_t columns)
      : OnGrid(arguments, rows, columns),
        periodic_(arguments.text("boundary") == "periodic"),
        reflect_(arguments.text("boundary") == "reflect"),
        width_(static_cast<Offset>(grid_.extents[2])) {
    const hs_matrix& kernel = arguments.matrix("kernel");
    const Vector weights = dense_entries(kernel);
    const bool signal = grid_.dimensions == 1;
    require(!signal || kernel.rows == 1 || kernel.columns == 1,
            "a kernel with rows and columns needs shape = [rows, columns]");
    const auto count = static_cast<Offset>(weights.size());
    const Offset width = signal ? count : static_cast<Offset>(kernel.columns);
    margin_ = width - 1;
    left_ = margin_ - (width / 2);
    taps_.resize(count / width);
    for (Offset k = 0; k < count; ++k) {
      if (weights[k] != 0) {
        taps_[k / width].push_back({margin_ - (k % width), weights[k]});
      }
    }
  }

  void apply(In in, Out out, std::size_t first) const {
    fill(out, 0);
    Scratch scratch(width_ + margin_);
    const Out reach = *scratch;
    for_each_piece(first, out.size(), [&](const Piece& piece) {
      for_each_source(piece, [&](const std::vector<Tap>& taps, Offset source) {
        std::fill_n(reach.begin(), piece.count + margin_, 0.0);
        along_reach(piece, [&](Offset count, Offset at, Offset x) {
          std::copy_n(&in[source + x], count, &reach[at]);
        });
        add_taps(taps, 1, piece.count, reach.data(), &out[piece.at]);
      });
    });
  }

  void adjoint(In in, Out out, std::size_t first) const {
    fill(out, 0);
    Scratch scratch((2 * width_) + (3 * margin_));
    const Out reach = (*scratch).first(width_ + margin_);
    const Out padded = (*scratch).subspan(reach.size());
    for_each_piece(first, in.size(), [&](const Piece& piece) {
      std::fill_n(padded.begin(), piece.count + (2 * margin_), 0.0);
      std::copy_n(&in[piece.at], piece.count, &padded[margin_]);
      for_each_source(piece, [&](const std::vector<Tap>& taps, Offset source) {
        std::fill_n(reach.begin(), piece.count + margin_, 0.0);
        add_taps(taps, -1, piece.count + margin_, &padded[margin_], reach.data());
        along_reach(piece, [&](Offset count, Offset at, Offset x) {
          add_run(count, &reach[at], &out[source + x]);
        });
      });
    });
  }

 private:
  // The part of one line that lies in a range of rows.
  struct Piece {
    Offset line;
    Offset x;
    Offset count;
    Offset at;  // in the range
  };

  HS_HOT_LOOP static void add_run(Offset count, const double* in, double* __restrict out) {
    for (Offset j = 0; j < count; ++j) {
      out[j] += in[j];
    }
  }

  // The position that stands for `at`, or −1 for a zero.
  Offset fold(Offset at, Offset extent) const {
    if (at >= 0 && at < extent) {
      return at;
    }
    if (!periodic_ && !reflect_) {
      return -1;
    }
    const Offset period = reflect_ ? 2 * extent : extent;
    const Offset wrapped = ((at % period) + period) % period;
    return reflect_ ? std::min(wrapped, period - 1 - wrapped) : wrapped;
  }

  template <class Visit>
  void for_each_piece(Offset first, Offset count, Visit visit) const {
    for (Offset at = 0; at < count;) {
      const Offset x = (first + at) % width_;
      const Piece piece{(first + at) / width_, x, std::min(width_ - x, count - at), at};
      visit(piece);
      at += piece.count;
    }
  }

  // Calls visit(a row of the kernel, where the line that it reads begins).
  template <class Visit>
  void for_each_source(const Piece& piece, Visit visit) const {
    const auto height = static_cast<Offset>(grid_.extents[1]);
    const Offset y = piece.line % height;
    for (Offset row = 0; row < std::ssize(taps_); ++row) {
      const Offset source = fold(y + (std::ssize(taps_) / 2) - row, height);
      if (source >= 0 && !taps_[row].empty()) {
        visit(taps_[row], (piece.line - y + source) * width_);
      }
    }
  }

  // Calls visit(count, place in the reach, place in the line) for runs of what a piece reads.
  template <class Visit>
  void along_reach(const Piece& piece, Visit visit) const {
    const Offset length = piece.count + margin_;
    for (Offset at = 0; at < length;) {
      const Offset wanted = piece.x - left_ + at;
      const Offset x = fold(wanted, width_);
      const Offset count = x == wanted && x >= 0 ? std::min(length - at, width_ - x) : 1;
      if (x >= 0) {
        visit(count, at, x);
      }
      at += count;
    }
  }

  bool periodic_;
  bool reflect_;
  Offset width_;
  Offset margin_ = 0;                   // how many more entries a piece reads than it has
  Offset left_ = 0;                     // how many of those lie to its left
  std::vector<std::vector<Tap>> taps_;  // by row of the kernel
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
