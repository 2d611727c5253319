// The orthonormal DCT-II along each axis. Reordered with its even entries first and its odd ones
// reversed, a line has a Fourier transform that is its DCT, but for a turn of each term.
#include <halfspace/plugin.hpp>
#include <unsupported/Eigen/FFT>

#include <array>
#include <complex>
#include <numbers>

#include "common/vectors.hpp"
#include "maps/grid.hpp"
#include "maps/scratch.hpp"

namespace hs {
namespace {

class Dct : public OnGrid {
 public:
  Dct(const Arguments& arguments, std::size_t rows, std::size_t columns)
      : OnGrid(arguments, rows, columns) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const auto size = static_cast<double>(grid_.extents[axis]);
      for (std::size_t k = 0; k < grid_.extents[axis]; ++k) {
        turns_[axis].push_back(std::polar(std::sqrt((k == 0 ? 1 : 2) / size),
                                          -std::numbers::pi * static_cast<double>(k) / (2 * size)));
      }
    }
  }

  void apply(In in, Out out) const { along_each_axis(analyse, in, out); }
  void adjoint(In in, Out out) const { along_each_axis(synthesise, in, out); }

 private:
  using Complexes = std::vector<std::complex<double>>;

  struct Fourier {
    Eigen::FFT<double> plans;
    Complexes in;
    Complexes out;

    void transform() { plans.fwd(out.data(), in.data(), static_cast<Eigen::Index>(in.size())); }
  };

  static std::size_t reordered(std::size_t j, std::size_t size) {
    return j % 2 == 0 ? j / 2 : size - 1 - (j / 2);
  }

  static void analyse(const Complexes& turns, Fourier& fourier, Out line) {
    for (std::size_t j = 0; j < line.size(); ++j) {
      fourier.in[reordered(j, line.size())] = line[j];
    }
    fourier.transform();
    for (std::size_t k = 0; k < line.size(); ++k) {
      line[k] = (turns[k] * fourier.out[k]).real();
    }
  }

  // The same steps transposed; the Fourier matrix is symmetric.
  static void synthesise(const Complexes& turns, Fourier& fourier, Out line) {
    for (std::size_t k = 0; k < line.size(); ++k) {
      fourier.in[k] = turns[k] * line[k];
    }
    fourier.transform();
    for (std::size_t j = 0; j < line.size(); ++j) {
      line[j] = fourier.out[reordered(j, line.size())].real();
    }
  }

  void along_each_axis(void (*change)(const Complexes&, Fourier&, Out), In in, Out out) const {
    thread_local Fourier fourier;
    Scratch line(grid_.longest());
    copy(in, out);
    for (std::size_t axis = 0; axis < 3; ++axis) {
      if (grid_.extents[axis] > 1) {
        fourier.in.resize(grid_.extents[axis]);
        fourier.out.resize(grid_.extents[axis]);
        grid_.change_lines(axis, grid_.extents, out, *line,
                           [&](Out entries) { change(turns_[axis], fourier, entries); });
      }
    }
  }

  std::array<Complexes, 3> turns_;
};

const bool dct = add_map<Dct>({
    .name = "dct",
    .group = "Maps",
    .summary = "The orthonormal discrete cosine transform (type II) along each axis",
    .parameters = {grid_shape},
    .examples = R"({ type = "dct", shape = [4, 7] }
"dct")",
});

}  // namespace
}  // namespace hs
