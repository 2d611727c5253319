// Mu = rhs
#include <halfspace/plugin.hpp>

#include "common/vectors.hpp"
#include "matrices/projector.hpp"

namespace hs {
namespace {

class AffineSet {
 public:
  AffineSet(const Arguments& arguments, std::size_t size)
      : projector_(Matrix(arguments.matrix("matrix")),
                   arguments.vector("rhs", arguments.matrix("matrix").rows)),
        along_(size) {}

  void project(In in, Out out) { projector_.project(in, out); }

  double support(In v, bool relaxed) {
    if (!relaxed) {
      projector_.project_direction(v, along_);
    }
    return dot(projector_.centre(), v) + indicator(relaxed || negligible(norm(along_), v));
  }

 private:
  Projector projector_;
  Vector along_;
};

const bool affine_set = add_set<AffineSet>({
    .name = "affine_set",
    .group = "Sets",
    .summary = "Mu = rhs; M may be rank-deficient",
    .parameters = {{"matrix", "M", HS_MATRIX, HS_FIXES_SIZE},
                   {"rhs", "a number, or one for each row", HS_LIST, 0, "[0]"}},
    .examples = R"({ type = "affine_set", matrix = [[1, 1, 0], [0, 1, -2]], rhs = [1, 2] }
{ type = "affine_set", matrix = [[1, 2, 0, 1], [2, 4, 0, 2], [0, 0, 0, 0], [1, 3, 1, 1]], rhs = [1, 2, 0, 5] }
{ type = "affine_set", matrix = [[1, 2], [3, 4]], rhs = [1, 0] })",
});

}  // namespace
}  // namespace hs
