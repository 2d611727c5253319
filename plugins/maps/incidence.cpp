// For each edge of a graph, the value at its head less that at its tail
#include <halfspace/plugin.hpp>

#include "common/dense.hpp"
#include "common/vectors.hpp"
#include "maps/indices.hpp"

namespace hs {
namespace {

class Incidence {
 public:
  Incidence(const Arguments& arguments, std::size_t /*rows*/, std::size_t columns) {
    const hs_matrix& edges = arguments.matrix("edges");
    require(edges.columns == 2, "edges must be pairs [tail, head]");
    const Vector ends = dense_entries(edges);
    nodes_ = arguments.has("nodes") ? arguments.count("nodes") : columns;
    if (nodes_ == 0) {
      nodes_ = static_cast<std::size_t>(clip(largest(ends), 0, 4e9)) + 1;
    }
    ends_ = as_indices(ends, nodes_, "the nodes in edges");
    weights_ = arguments.vector("weights", edges.rows);
  }

  std::size_t rows() const { return weights_.size(); }
  std::size_t columns() const { return nodes_; }

  void apply(In in, Out out, std::size_t first) const {
    for (std::size_t at = 0, edge = first; at < out.size(); ++at, ++edge) {
      out[at] = weights_[edge] * (in[ends_[(2 * edge) + 1]] - in[ends_[2 * edge]]);
    }
  }

  void adjoint(In in, Out out, std::size_t first) const {
    fill(out, 0);
    for (std::size_t at = 0, edge = first; at < in.size(); ++at, ++edge) {
      out[ends_[2 * edge]] -= weights_[edge] * in[at];
      out[ends_[(2 * edge) + 1]] += weights_[edge] * in[at];
    }
  }

 private:
  std::size_t nodes_;
  std::vector<std::uint32_t> ends_;
  Vector weights_;
};

const bool incidence = add_map<Incidence>({
    .name = "incidence",
    .group = "Maps",
    .summary = "For each edge of a graph, the value at its head less that at its tail; its "
               "transpose gives net inflows",
    .parameters = {{"edges", "pairs [tail, head] of nodes, counted from 0", HS_MATRIX},
                   {"weights", "multiplies each edge's difference", HS_LIST, 0, "[1]"},
                   {"nodes",
                    "their number; by default the block's size, or as many as `edges` names",
                    HS_INTEGER, HS_OPTIONAL | HS_POSITIVE}},
    .examples = R"({ type = "incidence", edges = [[0, 1], [1, 2], [2, 0], [1, 3]] }
{ type = "incidence", edges = [[0, 1], [3, 1]], weights = [2, 0.5], nodes = 5 })",
});

}  // namespace
}  // namespace hs
