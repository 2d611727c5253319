// u = Mx for some x: the complement of the null space of Mᵀ
#include <halfspace/plugin.hpp>

#include "common/vectors.hpp"
#include "matrices/projector.hpp"

namespace hs {
namespace {

class Range {
 public:
  static constexpr bool is_cone = true;

  Range(const Arguments& arguments, std::size_t size)
      : complement_(Matrix(arguments.matrix("matrix")).transposed(),
                    Vector(arguments.matrix("matrix").columns)) {
    require(size == implied_size(arguments), "the size must be the matrix's number of rows");
  }

  static std::size_t implied_size(const Arguments& arguments) {
    return arguments.matrix("matrix").rows;
  }

  void project(In in, Out out) {
    complement_.project(in, out);
    combine(in, -1, out, out);
  }

 private:
  Projector complement_;
};

const bool range = add_set<Range>({
    .name = "range",
    .group = "Sets",
    .summary = "u = Mx for some x",
    .parameters = {{"matrix", "M", HS_MATRIX}},
    .examples = R"({ type = "range", matrix = [[1, 0], [1, 1], [0, 2]] }
{ type = "range", matrix = [[1, 2, 3], [-1, -2, -3]] })",
});

}  // namespace
}  // namespace hs
