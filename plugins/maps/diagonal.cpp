// Maps that multiply each entry by a number: a diagonal matrix, or a mask of 0s and 1s.
#include <halfspace/plugin.hpp>

#include <algorithm>

#include "common/vectors.hpp"

namespace hs {
namespace {

class Diagonal {
 public:
  explicit Diagonal(const Arguments& arguments) : Diagonal(arguments.list("entries")) {}
  explicit Diagonal(In entries) : entries_(entries.begin(), entries.end()) {}

  std::size_t rows() const { return entries_.size(); }
  std::size_t columns() const { return entries_.size(); }

  void apply(In in, Out out, std::size_t first) const { scale(in.subspan(first), first, out); }
  void adjoint(In in, Out out, std::size_t first) const {
    fill(out, 0);
    scale(in, first, out.subspan(first, in.size()));
  }

 protected:
  Vector entries_;

 private:
  void scale(In in, std::size_t first, Out out) const {
    for (std::size_t j = 0; j < out.size(); ++j) {
      out[j] = entries_[first + j] * in[j];
    }
  }
};

struct Mask : Diagonal {
  explicit Mask(const Arguments& arguments) : Diagonal(arguments.list("keep")) {
    std::replace_if(entries_.begin(), entries_.end(), [](double entry) { return entry != 0; }, 1.0);
  }
};

const bool diagonal = add_map<Diagonal>({
    .name = "diagonal",
    .group = "Maps",
    .summary = "Multiplies each entry by its own number",
    .parameters = {{"entries", "the diagonal", HS_LIST}},
    .examples = R"({ type = "diagonal", entries = [2, 0, -1, 0.5] })",
});

const bool mask = add_map<Mask>({
    .name = "mask",
    .group = "Maps",
    .summary = "Keeps some entries in place, and sets the rest to 0",
    .parameters = {{"keep", "for each entry, 0 to drop it and anything else to keep it", HS_LIST}},
    .examples = R"({ type = "mask", keep = [1, 0, 0, 1, 1] })",
});

}  // namespace
}  // namespace hs
