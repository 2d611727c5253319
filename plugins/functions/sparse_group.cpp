// f(u) = l1·‖u‖₁ + Σ ‖u_g‖₂, whose resolvent is that of one term after the other
#include <halfspace/plugin.hpp>

#include "common/radial.hpp"

namespace hs {
namespace {

class SparseGroup : public Grouped {
 public:
  SparseGroup(const Arguments& arguments, std::size_t size)
      : l1_(arguments.number("l1")), lengths_({}, Groups(arguments, size)), shrunk_(size) {}

  void declare(hs_operator& raw) const { lengths_.declare(raw); }

  void resolvent(double step, Part in, Out out) { scaled_resolvent(step, {}, in, out); }
  void scaled_resolvent(double step, In scales, Part in, Out out) {
    lengths_.scaled_resolvent(step, scales, shrink(step, scales, in), out);
  }
  double value(Part u) const { return (l1_ * sum_of_magnitudes(u)) + lengths_.value(u, true); }
  double conjugate(Part v, bool relaxed) { return lengths_.conjugate(shrink(1, {}, v), relaxed); }

 private:
  Part shrink(double step, In scales, Part in) {
    const Out out = in.of(shrunk_);
    for (std::size_t j = 0; j < in.size(); ++j) {
      out[j] = soft_threshold(in[j], step * l1_ * (scales.empty() ? 1 : scales[j]));
    }
    return {out, in.offset};
  }

  double l1_;
  Radial<Length> lengths_;
  Vector shrunk_;
};

const bool sparse_group = add_function<SparseGroup>({
    .name = "sparse_group",
    .group = "Norms",
    .summary = "l1·‖u‖₁ + Σ ‖u_g‖₂ over consecutive groups",
    .parameters = Groups::parameters({{"l1", "multiplies ‖u‖₁", HS_NUMBER, HS_NON_NEGATIVE, "1"}}),
    .examples = R"({ type = "sparse_group", group_size = 3, l1 = 0.3 }
{ type = "sparse_group", group_sizes = [2, 1, 4], weight = 0.5 })",
});

}  // namespace
}  // namespace hs
