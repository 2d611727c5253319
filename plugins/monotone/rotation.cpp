// Each pair of entries, turned anticlockwise
#include <halfspace/plugin.hpp>

#include <numbers>

#include "common/vectors.hpp"

namespace hs {
namespace {

class Rotation {
 public:
  Rotation(const Arguments& arguments, std::size_t size) {
    const double degrees = arguments.number("degrees");
    require(std::abs(degrees) <= 90,
            "degrees must be from -90 to 90, or the rotation is not monotone");
    require(size % 2 == 0, "the size must be even, since entries turn in pairs");
    sine_ = std::sin(degrees * std::numbers::pi / 180);
    cosine_ = std::sin((90 - std::abs(degrees)) * std::numbers::pi / 180);  // exactly 0 at 90°
  }

  static void declare(hs_operator& raw) {
    raw.grain = 2;
    raw.lipschitz = 1;
    raw.traits |= HS_LINEAR;
  }

  void resolvent(double step, In in, Out out) const {
    const double real = 1 + (step * cosine_);
    const double imaginary = step * sine_;
    const double squares = square(real) + square(imaginary);
    turn(real / squares, -imaginary / squares, in, out);
  }

  void forward(In in, Out out) const { turn(cosine_, sine_, in, out); }

 private:
  // Multiplies each pair, as a complex number.
  static void turn(double real, double imaginary, In in, Out out) {
    for (std::size_t j = 0; j < in.size(); j += 2) {
      out[j] = (real * in[j]) - (imaginary * in[j + 1]);
      out[j + 1] = (imaginary * in[j]) + (real * in[j + 1]);
    }
  }

  double sine_;
  double cosine_;
};

const bool rotation = add_function<Rotation>({
    .name = "rotation",
    .group = "Monotone operators",
    .summary = "Turns each pair of entries anticlockwise",
    .parameters = {{"degrees", "the angle, from −90 to 90", HS_NUMBER, 0, "90"}},
    .examples = R"("rotation"
{ type = "rotation", degrees = -30, weight = 2 })",
});

}  // namespace
}  // namespace hs
