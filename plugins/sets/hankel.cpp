// Matrices that are constant along each antidiagonal
#include <halfspace/plugin.hpp>

#include <algorithm>

#include "common/matrix_shape.hpp"

namespace hs {
namespace {

class Hankel {
 public:
  static constexpr bool is_cone = true;

  explicit Hankel(const Arguments& arguments) : shape_(arguments) {}

  void project(In in, Out out) const {
    const std::size_t columns = shape_.columns;
    for (std::size_t diagonal = 0; diagonal + 1 < shape_.rows + columns; ++diagonal) {
      const std::size_t first = diagonal < columns ? 0 : diagonal + 1 - columns;
      const std::size_t end = std::min(diagonal + 1, shape_.rows);
      double total = 0;
      for (std::size_t row = first; row < end; ++row) {
        total += in[(row * columns) + diagonal - row];
      }
      for (std::size_t row = first; row < end; ++row) {
        out[(row * columns) + diagonal - row] = total / static_cast<double>(end - first);
      }
    }
  }

 private:
  MatrixShape shape_;
};

const bool hankel = add_set<Hankel>({
    .name = "hankel",
    .group = "Sets",
    .summary = "Matrices that are constant along each antidiagonal",
    .parameters = {matrix_shape},
    .examples = R"({ type = "hankel", shape = [3, 4] }
{ type = "hankel", shape = [4, 2] })",
});

}  // namespace
}  // namespace hs
