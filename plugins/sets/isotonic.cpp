// u₁ ≤ u₂ ≤ … ≤ uₙ
#include "common/isotonic.hpp"

#include <halfspace/plugin.hpp>

namespace hs {
namespace {

class Isotonic {
 public:
  static constexpr bool is_cone = true;

  Isotonic(const Arguments& arguments, std::size_t size)
      : sign_(arguments.flag("decreasing") ? -1 : 1), pooling_(size) {}

  void project(In in, Out out) {
    multiply(sign_, in, out);
    pooling_.make_increasing(out);
    multiply(sign_, out, out);
  }

 private:
  double sign_;
  Pooling pooling_;
};

const bool isotonic = add_set<Isotonic>({
    .name = "isotonic",
    .group = "Cones",
    .summary = "u₁ ≤ u₂ ≤ … ≤ uₙ",
    .parameters = {{"decreasing", "reverses the order", HS_FLAG, 0, "false"}},
    .examples = R"("isotonic"
{ type = "isotonic", decreasing = true })",
});

}  // namespace
}  // namespace hs
