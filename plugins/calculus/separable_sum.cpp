// f₁(u₁) + f₂(u₂) + …, over consecutive pieces of u
#include <halfspace/plugin.hpp>

#include <algorithm>
#include <numeric>

#include "calculus/derived.hpp"
#include "common/vectors.hpp"

namespace hs {
namespace {

class SeparableSum {
 public:
  SeparableSum(const Arguments& arguments, std::size_t size) {
    const std::vector<std::size_t> sizes = sizes_of(arguments);
    require(implied_size(arguments) > 0,
            "the operators do not all fix their own size, so give sizes");
    require(implied_size(arguments) == size, "sizes must add up to the size");
    std::size_t first = 0;
    for (std::size_t k = 0; k < sizes.size(); first += sizes[k++]) {
      pieces_.push_back({{arguments["operators"].operators[k], sizes[k]}, first, sizes[k]});
    }
  }

  static std::size_t implied_size(const Arguments& arguments) {
    const std::vector<std::size_t> sizes = sizes_of(arguments);
    return std::count(sizes.begin(), sizes.end(), 0) > 0
               ? 0
               : std::accumulate(sizes.begin(), sizes.end(), std::size_t{0});
  }

  void declare(hs_operator& raw) const {
    raw.traits |= HS_INDICATOR | HS_LINEAR;
    raw.grain = 1;
    bool bounded = true;
    for (const Piece& piece : pieces_) {
      const hs_operator& inner = piece.inner.raw();
      limit_to(inner, raw);
      raw.grain = std::lcm(raw.grain, inner.grain);
      raw.lipschitz = std::max(raw.lipschitz, inner.lipschitz);
      bounded = bounded && inner.lipschitz > 0;
    }
    for (const Piece& piece : pieces_) {
      raw.grain = raw.grain != 0 && piece.size % raw.grain == 0 ? raw.grain : 0;
    }
    raw.lipschitz = bounded ? raw.lipschitz : 0;
    raw.scaled_resolvent = raw.grain == 0 ? nullptr : raw.scaled_resolvent;
  }

  void resolvent(double step, Part in, Out out) const { scaled_resolvent(step, {}, in, out); }

  void scaled_resolvent(double step, In scales, Part in, Out out) const {
    for_each(in, [&](const NestedOperator& inner, Part part, std::size_t at) {
      resolve(inner, step, scales.empty() ? scales : scales.subspan(at, part.size()), part,
              out.subspan(at, part.size()));
    });
  }

  void forward(Part in, Out out) const {
    for_each(in, [&](const NestedOperator& inner, Part part, std::size_t at) {
      inner.forward(part, out.subspan(at, part.size()));
    });
  }

  double value(Part u, bool relaxed) const { return total(&NestedOperator::value, u, relaxed); }
  double conjugate(Part v, bool relaxed) const {
    return total(&NestedOperator::conjugate, v, relaxed);
  }

 private:
  struct Piece {
    NestedOperator inner;
    std::size_t first;
    std::size_t size;
  };

  static std::vector<std::size_t> sizes_of(const Arguments& arguments) {
    const hs_argument& operators = arguments["operators"];
    require(operators.count > 0, "operators must not be empty");
    const In given = arguments.list("sizes");
    require(given.empty() || given.size() == operators.count,
            "sizes needs one number for each operator");
    std::vector<std::size_t> sizes;
    for (std::size_t k = 0; k < operators.count; ++k) {
      require(given.empty() || (given[k] == std::floor(given[k]) && given[k] < 1e12),
              "sizes must be whole numbers");
      sizes.push_back(given.empty() ? operators.operators[k].size
                                    : static_cast<std::size_t>(given[k]));
    }
    return sizes;
  }

  // Calls visit(operator, its share of `in`, where that begins in `in`).
  template <class Visit>
  void for_each(Part in, Visit visit) const {
    auto piece = std::partition_point(pieces_.begin(), pieces_.end(), [&](const Piece& p) {
      return p.first + p.size <= in.offset;
    });
    for (std::size_t at = 0; at < in.size(); ++piece) {
      const std::size_t within = in.offset + at - piece->first;
      const std::size_t count = std::min(piece->size - within, in.size() - at);
      visit(piece->inner, Part(in.subspan(at, count), within), at);
      at += count;
    }
  }

  double total(double (NestedOperator::*function)(Part, bool) const, Part u, bool relaxed) const {
    double result = 0;
    for_each(u, [&](const NestedOperator& inner, Part part, std::size_t /*at*/) {
      result += (inner.*function)(part, relaxed);
    });
    return result;
  }

  std::vector<Piece> pieces_;
};

const bool separable_sum = add_function<SeparableSum>({
    .name = "separable_sum",
    .group = "Calculus",
    .summary = "f₁(u₁) + f₂(u₂) + … over consecutive pieces; of sets, their product",
    .parameters = {{"operators", "one for each piece", HS_OPERATORS},
                   {"sizes", "the size of each piece, unless every operator fixes its own", HS_LIST,
                    HS_OPTIONAL | HS_POSITIVE}},
    .examples = R"({ type = "separable_sum", operators = ["l1", "zero"], sizes = [4, 1] }
{ type = "separable_sum", operators = ["nonnegative", "soc", "exp_cone"], sizes = [2, 4, 3] }
{ type = "separable_sum", operators = [{ type = "group_l2", group_size = 2 }, "hinge"], sizes = [4, 2] }
{ type = "separable_sum", operators = [{ type = "huber", delta = [1, 2] }, { type = "squared_l2", weight = [3] }] })",
});

}  // namespace
}  // namespace hs
