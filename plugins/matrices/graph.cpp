// u = (x, y) with y = Mx
#include <halfspace/plugin.hpp>

#include "matrices/ridge.hpp"

namespace hs {
namespace {

class Graph {
 public:
  static constexpr bool is_cone = true;

  Graph(const Arguments& arguments, std::size_t size) : ridge_(arguments.matrix("matrix")) {
    require(size == implied_size(arguments), "the size must be the matrix's columns plus its rows");
  }

  static std::size_t implied_size(const Arguments& arguments) {
    const hs_matrix& matrix = arguments.matrix("matrix");
    return matrix.columns + matrix.rows;
  }

  void project(In in, Out out) {
    const std::size_t columns = ridge_.matrix().columns();
    ridge_.aim_at(in.subspan(columns));
    ridge_.solve(1, in.first(columns), out.first(columns));
    ridge_.matrix().apply(out.first(columns), out.subspan(columns));
  }

 private:
  Ridge ridge_;
};

const bool graph = add_set<Graph>({
    .name = "graph",
    .group = "Sets",
    .summary = "u = (x, y) with y = Mx",
    .parameters = {{"matrix", "M", HS_MATRIX}},
    .examples = R"({ type = "graph", matrix = [[1, 0], [1, 1], [0, 2]] }
{ type = "graph", matrix = [[1, 2, 3]] })",
});

}  // namespace
}  // namespace hs
