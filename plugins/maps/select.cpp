// Some of the entries, as a shorter vector
#include <halfspace/plugin.hpp>

#include "common/vectors.hpp"
#include "maps/grid.hpp"
#include "maps/indices.hpp"

namespace hs {
namespace {

class Select {
 public:
  Select(const Arguments& arguments, std::size_t /*rows*/, std::size_t columns) {
    require(arguments.has("indices") != arguments.has("keep"), "give either indices or keep");
    if (arguments.has("indices")) {
      columns_ = arguments.has("size") ? arguments.count("size") : known_size(0, columns);
      indices_ = as_indices(arguments.list("indices"), columns_, "indices");
    }
    for (const double flag : arguments.list("keep")) {
      if (flag != 0) {
        indices_.push_back(columns_);
      }
      ++columns_;
    }
    require(!indices_.empty(), "no entry is selected");
  }

  std::size_t rows() const { return indices_.size(); }
  std::size_t columns() const { return columns_; }

  void apply(In in, Out out, std::size_t first) const {
    for (std::size_t row = 0; row < out.size(); ++row) {
      out[row] = in[indices_[first + row]];
    }
  }

  void adjoint(In in, Out out, std::size_t first) const {
    fill(out, 0);
    for (std::size_t row = 0; row < in.size(); ++row) {
      out[indices_[first + row]] += in[row];
    }
  }

 private:
  std::size_t columns_ = 0;
  std::vector<std::uint32_t> indices_;
};

const bool selection = add_map<Select>({
    .name = "select",
    .group = "Maps",
    .summary = "Some of the entries, as a shorter vector",
    .parameters = {{"indices", "their positions, counted from 0", HS_LIST, HS_OPTIONAL},
                   {"keep", "instead, for each entry, 0 to drop it and anything else to keep it",
                    HS_LIST, HS_OPTIONAL},
                   {"size",
                    "the number of entries that `indices` chooses from; by default, the block's",
                    HS_INTEGER, HS_OPTIONAL | HS_POSITIVE}},
    .examples = R"({ type = "select", indices = [4, 0, 0, 2], size = 5 }
{ type = "select", keep = [1, 0, 0, 1, 1] })",
});

}  // namespace
}  // namespace hs
