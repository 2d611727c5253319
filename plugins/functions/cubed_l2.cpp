// f(u) = ‖u‖₂³
#include <halfspace/plugin.hpp>

#include "common/radial.hpp"

namespace hs {
namespace {

struct CubedLength {
  static double factor(double step, double r) { return 2 / (1 + std::sqrt(1 + (12 * step * r))); }
  static double value(double r) { return r * r * r; }
  static double conjugate(double r) { return 2 * std::pow(r / 3, 1.5); }
  static double gain(double r) { return 3 * r; }
};

struct CubedL2 : Radial<CubedLength> {
  CubedL2(const Arguments& /*arguments*/, std::size_t size) : Radial({}, Groups(size)) {}
};

const bool cubed_l2 = add_function<CubedL2>({.name = "cubed_l2",
                                             .group = "Norms",
                                             .summary = "‖u‖₂³",
                                             .examples = R"({ type = "cubed_l2", weight = 0.5 })"});

}  // namespace
}  // namespace hs
