// F + N, where N is the normal cone of a box. Its zeros solve a variational inequality, such as the
// equilibrium of a game.
#include <halfspace/plugin.hpp>

#include <sstream>

#include "common/probe.hpp"
#include "monotone/box_newton.hpp"
#include "monotone/expression.hpp"

namespace hs {
namespace {

struct VariationalInequality : BoxNewton {
  VariationalInequality(const Arguments& arguments, std::size_t size)
      : BoxNewton(arguments, size, forward_of(arguments.nested("operator", size))) {}

  static Map forward_of(NestedOperator map) {
    require(map.raw().forward != nullptr, "operator must be single-valued and defined everywhere");
    return [map](In in, Out out) { map.forward(in, out); };
  }
};

class FormulaMap : public BoxNewton {
 public:
  FormulaMap(const Arguments& arguments, std::size_t size)
      : BoxNewton(arguments, size, [this](In in, Out out) { compute(in, out); }), entries_(size) {
    const auto texts = arguments.texts("formulas");
    require(texts.size() == 1 || texts.size() == size,
            "formulas must be one for all entries, or one for each");
    std::vector<Expression::Variable> variables{
        {"u", &own_}, {"i", &position_}, {"total", &total_}};
    for (std::size_t j = 0; j < size; ++j) {
      variables.push_back({"u" + std::to_string(j + 1), &entries_[j]});
    }
    for (const char* text : texts) {
      formulas_.emplace_back(text, variables);
    }
    check_samples();
  }

  static std::size_t implied_size(const Arguments& arguments) {
    const std::size_t count = arguments.texts("formulas").size();
    return count > 1 ? count : 0;
  }

 private:
  void compute(In in, Out out) {
    copy(in, entries_);
    total_ = sum(in);
    for (std::size_t j = 0; j < in.size(); ++j) {
      own_ = in[j];
      position_ = static_cast<double>(j + 1);
      out[j] = formulas_[j % formulas_.size()].value();
    }
  }

  // A point of the box, within `reach` of the origin or of its nearest side.
  Vector sample(Probe& probe, double reach) const {
    Vector u(entries_.size());
    for (std::size_t j = 0; j < u.size(); ++j) {
      const double origin = clip(0, lower()[j], upper()[j]);
      const double low = std::max(lower()[j], origin - reach);
      u[j] = low + (probe.next() * (std::min(upper()[j], origin + reach) - low));
    }
    return u;
  }

  // Pairs of points, far apart and close, that differ in every entry or in one.
  void check_samples() {
    const std::size_t size = entries_.size();
    Probe probe;
    Vector image(size);
    Vector change(size);
    for (std::size_t trial = 0; trial < 60 + (6000 / size); ++trial) {
      const double reach = std::pow(10, static_cast<double>(trial % 4) - 1);
      const Vector u = sample(probe, reach);
      Vector move = sample(probe, reach);
      for (std::size_t j = 0; j < size; ++j) {
        const bool still = trial % 5 == 0 && j != (trial / 20) % size;
        move[j] = still ? 0 : (move[j] - u[j]) / (trial % 3 == 0 ? 1 : 100);
      }
      compute(u, image);
      combine(u, 1, move, change);
      compute(Vector(change), change);
      add(-1, image, change);
      if (std::isnan(sum(image)) && reach < 100) {
        refuse("are not defined; give their domain with lower and upper", u);
      }
      if (dot(change, move) <
          -1e-10 * norm(image) * norm(move) - (1e-10 * norm(change) * norm(move))) {
        refuse("are not monotone", u);
      }
    }
  }

  [[noreturn]] static void refuse(const char* fault, In u) {
    std::ostringstream message;
    message << "near u = (" << u[0];
    for (std::size_t j = 1; j < std::min<std::size_t>(u.size(), 6); ++j) {
      message << ", " << u[j];
    }
    message << (u.size() > 6 ? ", …" : "") << ") the formulas " << fault;
    fail(message.str());
  }

  Vector entries_;
  double own_ = 0;
  double position_ = 1;
  double total_ = 0;
  std::vector<Expression> formulas_;
};

const bool variational_inequality = add_function<VariationalInequality>({
    .name = "variational_inequality",
    .group = "Monotone operators",
    .summary = "F plus the normal cone of the box lower ≤ u ≤ upper, for a small size",
    .parameters = {{"operator", "F, single-valued", HS_OPERATOR, HS_FIXES_SIZE},
                   Interval::lower_parameter,
                   Interval::upper_parameter},
    .examples =
        R"({ type = "variational_inequality", operator = { type = "affine", matrix = [[1, 2], [-2, 0]], vector = [-1, 1] }, lower = 0 }
{ type = "variational_inequality", operator = { type = "saddle", matrix = [[1, -1], [-2, 3]] }, lower = [0, 0, -1, 1], upper = 1 })",
});

const bool formula_map = add_function<FormulaMap>({
    .name = "formula_map",
    .group = "Formulas",
    .summary = "A continuous monotone map of a few entries, plus the normal cone of the box lower "
               "≤ u ≤ upper",
    .parameters = {{"formulas",
                    "one for each entry or one for all, in `u1`, `u2`, …, their `total`, the "
                    "entry's own `u` and its position `i` from 1",
                    HS_TEXTS},
                   Interval::lower_parameter,
                   Interval::upper_parameter},
    .examples = R"f({ type = "formula_map", formulas = ["u1^3 + u2", "atan(u2) - u1"] }
{ type = "formula_map", formulas = "i + u^1.2 - (20 - total) + u", lower = 0, upper = [4, 10, inf] })f",
});

}  // namespace
}  // namespace hs
