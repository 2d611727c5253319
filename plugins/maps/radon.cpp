// Line integrals through an image, along parallel rays, with pixels of side 1
//
// With x to the right and y upwards from the centre, the ray at angle θ and offset s is
// x·cos θ + y·sin θ = s. It is followed line by line, sharing its weight between the two nearest
// pixels of each (Joseph's method).
#include <halfspace/plugin.hpp>

#include <algorithm>
#include <numbers>

#include "common/matrix_shape.hpp"
#include "common/vectors.hpp"

namespace hs {
namespace {

class Radon {
 public:
  explicit Radon(const Arguments& arguments) : shape_(arguments) {
    require(arguments.has("views") != arguments.has("degrees"), "give either views or degrees");
    const In degrees = arguments.list("degrees");
    const std::size_t count = degrees.empty() ? arguments.count("views") : degrees.size();
    require(count > 0 && count <= 1'000'000, "there must be from 1 to a million views");
    for (std::size_t k = 0; k < count; ++k) {
      const double turn =
          degrees.empty() ? static_cast<double>(k) / static_cast<double>(count) : degrees[k] / 180;
      views_.push_back({std::cos(turn * std::numbers::pi), std::sin(turn * std::numbers::pi)});
    }
    // Enough for the diagonal, and lined up with the columns at angle 0.
    const auto spare = static_cast<std::size_t>(std::ceil(
        (std::hypot(shape_.rows, shape_.columns) - static_cast<double>(shape_.columns)) / 2));
    detectors_ =
        arguments.has("detectors") ? arguments.count("detectors") : shape_.columns + (2 * spare);
  }

  std::size_t rows() const { return views_.size() * detectors_; }
  std::size_t columns() const { return shape_.rows * shape_.columns; }

  void apply(In in, Out out, std::size_t first) const {
    for (std::size_t at = 0; at < out.size(); ++at) {
      const Ray ray = ray_of(first + at);
      double total = 0;
      ray.follow([&](std::ptrdiff_t pixel, double share) { total += share * in[pixel]; });
      out[at] = ray.length * total;
    }
  }

  void adjoint(In in, Out out, std::size_t first) const {
    fill(out, 0);
    for (std::size_t at = 0; at < in.size(); ++at) {
      const Ray ray = ray_of(first + at);
      const double amount = ray.length * in[at];
      ray.follow([&](std::ptrdiff_t pixel, double share) { out[pixel] += share * amount; });
    }
  }

 private:
  struct View {
    double cosine;
    double sine;
  };

  struct Axis {
    std::ptrdiff_t extent;
    std::ptrdiff_t stride;

    double centre() const { return static_cast<double>(extent - 1) / 2; }
  };

  // It crosses line k of `along` at the position start + k·drift of `across`.
  struct Ray {
    Axis along;
    Axis across;
    double start;
    double drift;
    double length;  // between two lines

    template <class Visit>
    void follow(Visit visit) const {
      for (std::ptrdiff_t line = 0; line < along.extent; ++line) {
        const double past = start + 1 + (static_cast<double>(line) * drift);
        if (past <= 0 || past >= static_cast<double>(across.extent + 1)) {
          continue;
        }
        const auto next = static_cast<std::ptrdiff_t>(past);
        const double share = past - static_cast<double>(next);
        const std::ptrdiff_t pixel = (line * along.stride) + (next * across.stride);
        if (next > 0) {
          visit(pixel - across.stride, 1 - share);
        }
        if (next < across.extent) {
          visit(pixel, share);
        }
      }
    }
  };

  Ray ray_of(std::size_t row) const {
    const auto [cosine, sine] = views_[row / detectors_];
    const double offset =
        static_cast<double>(row % detectors_) - (static_cast<double>(detectors_ - 1) / 2);
    const Axis down{static_cast<std::ptrdiff_t>(shape_.rows),
                    static_cast<std::ptrdiff_t>(shape_.columns)};
    const Axis right{down.stride, 1};
    if (std::abs(cosine) >= std::abs(sine)) {
      return {down, right, right.centre() + ((offset - (down.centre() * sine)) / cosine),
              sine / cosine, 1 / std::abs(cosine)};
    }
    return {right, down, down.centre() - ((offset + (right.centre() * cosine)) / sine),
            cosine / sine, 1 / std::abs(sine)};
  }

  MatrixShape shape_;
  std::vector<View> views_;
  std::size_t detectors_;
};

const bool radon = add_map<Radon>({
    .name = "radon",
    .group = "Maps",
    .summary = "Line integrals along parallel rays, view by view, so that `split` can make a block "
               "of each",
    .parameters =
        {{"shape", "[rows, columns] of the image", HS_SHAPE},
         {"views",
          "how many angles, evenly spaced from 0° (down the columns) to just short of 180°",
          HS_INTEGER, HS_OPTIONAL | HS_POSITIVE},
         {"degrees", "instead, the angle of each view", HS_LIST, HS_OPTIONAL},
         {"detectors", "rays in a view, one pixel apart; by default, enough for the diagonal",
          HS_INTEGER, HS_OPTIONAL | HS_POSITIVE}},
    .examples = R"({ type = "radon", shape = [8, 8], views = 6 }
{ type = "radon", shape = [4, 7], degrees = [0, 45, 100, -170], detectors = 5 })",
});

}  // namespace
}  // namespace hs
