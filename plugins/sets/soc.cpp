// ‖u₂..ₙ‖ ≤ u₁, and the rotated cone ‖u₃..ₙ‖² ≤ 2u₁u₂; one cone, or one for each group
#include <halfspace/plugin.hpp>

#include <numbers>

#include "common/groups.hpp"

namespace hs {
namespace {

void project_onto_soc(Out u) {
  const Out rest = u.subspan(1);
  const double length = norm(rest);
  if (length <= u[0]) {
    return;
  }
  u[0] = positive_part((u[0] / 2) + (length / 2));
  multiply(u[0] > 0 ? u[0] / length : 0, rest, rest);
}

void project_onto_rotated_soc(Out u) {
  const auto reflect = [&] {
    const double difference = u[0] - u[1];
    u[0] = (u[0] + u[1]) / std::numbers::sqrt2;
    u[1] = difference / std::numbers::sqrt2;
  };
  reflect();
  project_onto_soc(u);
  reflect();
}

template <void (*Project)(Out), std::size_t LeastSize>
class ConeProduct : public Grouped {
 public:
  static constexpr bool is_cone = true;

  ConeProduct(const Arguments& arguments, std::size_t size)
      : groups_(Groups::or_whole(arguments, size)) {
    groups_.for_each(Vector(size),
                     [](std::size_t /*group*/, std::size_t /*at*/, std::size_t entries) {
                       require(entries >= LeastSize, "a rotated cone needs at least 2 entries");
                     });
  }

  void declare(hs_operator& raw) const { raw.grain = groups_.grain(); }

  void project(Part in, Out out) const {
    copy(in, out);
    groups_.for_each(in, [&](std::size_t /*group*/, std::size_t at, std::size_t size) {
      Project(out.subspan(at, size));
    });
  }

 private:
  Groups groups_;
};

const bool soc = add_set<ConeProduct<project_onto_soc, 1>>({
    .name = "soc",
    .group = "Cones",
    .summary = "‖u₂..ₙ‖ ≤ u₁; with groups, one such cone for each",
    .parameters = Groups::parameters(),
    .examples = R"("soc"
{ type = "soc", group_size = 3 }
{ type = "soc", group_sizes = [1, 2, 4] })",
});

const bool rotated_soc = add_set<ConeProduct<project_onto_rotated_soc, 2>>({
    .name = "rotated_soc",
    .group = "Cones",
    .summary = "‖u₃..ₙ‖² ≤ 2u₁u₂ with u₁, u₂ ≥ 0; with groups, one such cone for each",
    .parameters = Groups::parameters(),
    .examples = R"("rotated_soc"
{ type = "rotated_soc", group_size = 3 })",
});

}  // namespace
}  // namespace hs
