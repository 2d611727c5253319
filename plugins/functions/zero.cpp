// f(u) = 0
#include <halfspace/plugin.hpp>

namespace hs {
namespace {

struct Zero {
  static constexpr hs_trait traits = HS_LINEAR;

  static double resolvent(double /*step*/, double u) { return u; }
  static double value(double /*u*/) { return 0; }
  static Term conjugate(double v) { return {0, at_most(std::abs(v), 0)}; }
  static double derivative(double /*u*/) { return 0; }
};

const bool zero = add_entrywise<Zero>(
    {.name = "zero", .group = "Norms", .summary = "0: the block is free", .examples = R"("zero")"});

}  // namespace
}  // namespace hs
