// Maps made from other maps: the transpose, a product, and a stack of rows.
#include <halfspace/plugin.hpp>

#include <algorithm>

#include "common/vectors.hpp"
#include "maps/scratch.hpp"

namespace hs {
namespace {

class Combined {
 protected:
  static std::span<const hs_nested_map> listed(const Arguments& arguments) {
    require(arguments["maps"].count > 0, "maps must not be empty");
    return {arguments["maps"].maps, arguments["maps"].count};
  }

  void append(const hs_nested_map& source, std::size_t rows, std::size_t columns) {
    maps_.emplace_back(source, rows, columns);
    if (maps_.size() > 1 && maps_.back().columns() != columns) {
      fail("one of the maps has " + std::to_string(maps_.back().columns()) +
           " columns, but needs " + std::to_string(columns));
    }
  }

  std::vector<NestedMap> maps_;
};

struct Transpose : Combined {
  Transpose(const Arguments& arguments, std::size_t rows, std::size_t columns) {
    append(*arguments["map"].maps, columns, rows);
  }

  std::size_t rows() const { return maps_[0].columns(); }
  std::size_t columns() const { return maps_[0].rows(); }
  void apply(In in, Out out) const { maps_[0].adjoint(in, out); }
  void adjoint(In in, Out out) const { maps_[0].apply(in, out); }
};

// Holds its factors in the order in which they act.
class Product : public Combined {
 public:
  Product(const Arguments& arguments, std::size_t rows, std::size_t columns) {
    const auto sources = listed(arguments);
    for (std::size_t k = sources.size(); k-- > 0;) {
      append(sources[k], k == 0 ? rows : 0, maps_.empty() ? columns : maps_.back().rows());
    }
  }

  void declare(hs_map& raw) const {
    raw.traits &= maps_.back().is(HS_ROW_RANGES) ? raw.traits : ~HS_ROW_RANGES;
  }

  std::size_t rows() const { return maps_.back().rows(); }
  std::size_t columns() const { return maps_.front().columns(); }

  void apply(In in, Out out, std::size_t first, std::size_t factor = 0) const {
    if (factor + 1 == maps_.size()) {
      maps_[factor].apply(in, out, first);
      return;
    }
    Scratch between(maps_[factor].rows());
    maps_[factor].apply(in, *between);
    apply(*between, out, first, factor + 1);
  }

  void adjoint(In in, Out out, std::size_t first, std::size_t factor = 0) const {
    if (factor + 1 == maps_.size()) {
      maps_[factor].adjoint(in, out, first);
      return;
    }
    Scratch between(maps_[factor].rows());
    adjoint(in, *between, first, factor + 1);
    maps_[factor].adjoint(*between, out);
  }
};

class Stack : public Combined {
 public:
  Stack(const Arguments& arguments, std::size_t /*rows*/, std::size_t columns) {
    for (const hs_nested_map& source : listed(arguments)) {
      append(source, 0, maps_.empty() ? columns : maps_.front().columns());
      rows_ += maps_.back().rows();
    }
  }

  void declare(hs_map& raw) const {
    for (const NestedMap& map : maps_) {
      raw.traits &= map.is(HS_ROW_RANGES) ? raw.traits : ~HS_ROW_RANGES;
    }
  }

  std::size_t rows() const { return rows_; }
  std::size_t columns() const { return maps_.front().columns(); }

  void apply(In in, Out out, std::size_t first) const {
    for_each(first, out.size(),
             [&](const NestedMap& map, std::size_t within, std::size_t at, std::size_t count) {
               map.apply(in, out.subspan(at, count), within);
             });
  }

  void adjoint(In in, Out out, std::size_t first) const {
    Scratch term(out.size());
    fill(out, 0);
    for_each(first, in.size(),
             [&](const NestedMap& map, std::size_t within, std::size_t at, std::size_t count) {
               map.adjoint(in.subspan(at, count), *term, within);
               add(1, *term, out);
             });
  }

 private:
  // Calls visit(map, its first row, where that lies in the range, rows) for each map in the range.
  template <class Visit>
  void for_each(std::size_t first, std::size_t count, Visit visit) const {
    std::size_t start = 0;
    for (const NestedMap& map : maps_) {
      const std::size_t begin = std::max(first, start);
      const std::size_t end = std::min(first + count, start + map.rows());
      if (begin < end) {
        visit(map, begin - start, begin - first, end - begin);
      }
      start += map.rows();
    }
  }

  std::size_t rows_ = 0;
};

const bool transpose = add_map<Transpose>({
    .name = "transpose",
    .group = "Maps",
    .summary = "The transpose of a map",
    .parameters = {{"map", "a matrix or any map", HS_MAP}},
    .examples = R"({ type = "transpose", map = { type = "gradient", shape = [3, 4] } }
{ type = "transpose", map = [[1, 2, 3], [4, 5, 6]] })",
});

const bool product = add_map<Product>({
    .name = "product",
    .group = "Maps",
    .summary = "The product of maps, of which the last acts first",
    .parameters = {{"maps", "numbers, matrices or any maps", HS_MAPS}},
    .examples =
        R"({ type = "product", maps = [{ type = "select", indices = [0, 5, 7] }, { type = "dct", shape = [2, 4] }] }
{ type = "product", maps = ["wavelet", 2, { type = "product", maps = ["gradient", [[1, 2], [3, 4], [5, 7]]] }] })",
});

const bool stack = add_map<Stack>({
    .name = "stack",
    .group = "Maps",
    .summary = "The rows of several maps, one below another",
    .parameters = {{"maps", "numbers, matrices or any maps", HS_MAPS}},
    .examples = R"({ type = "stack", maps = [{ type = "gradient", shape = [2, 3] }, 0.5] }
{ type = "stack", maps = [[[1, 2, 3]], "dct"] })",
});

}  // namespace
}  // namespace hs
