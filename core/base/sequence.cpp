#include "core/base/sequence.hpp"

#include <muParser.h>

#include <cmath>
#include <numbers>

#include "core/base/error.hpp"

namespace halfspace {

struct Sequence::Formula {
  explicit Formula(std::string source) : text(std::move(source)) {
    try {
      parser.DefineVar("n", &n);
      parser.DefineConst("pi", std::numbers::pi);
      parser.DefineFun("floor", +[](double x) { return std::floor(x); });
      parser.DefineFun("ceil", +[](double x) { return std::ceil(x); });
      parser.DefineFun("mod", +[](double x, double y) { return std::fmod(x, y); });
      parser.SetExpr(text);
      parser.Eval();  // muParser parses on first use
    } catch (const mu::ParserError& error) {
      throw InputError("cannot read \"" + text + "\" as a formula in n: " + error.GetMsg());
    }
    if (parser.GetNumResults() != 1) {
      throw InputError("the formula \"" + text + "\" gives several values; decimals take a point");
    }
  }

  std::string text;
  double n = 0;
  mu::Parser parser;
};

Sequence::Sequence() = default;
Sequence::Sequence(double constant) : constant_(constant) {}
Sequence::Sequence(const std::string& formula) : formula_(std::make_unique<Formula>(formula)) {}
Sequence::Sequence(const Sequence& other)
    : constant_(other.constant_),
      formula_(other.formula_ ? std::make_unique<Formula>(other.formula_->text) : nullptr) {}
Sequence::Sequence(Sequence&& other) noexcept = default;
Sequence& Sequence::operator=(const Sequence& other) { return *this = Sequence(other); }
Sequence& Sequence::operator=(Sequence&& other) noexcept = default;
Sequence::~Sequence() = default;

double Sequence::evaluate(Iteration n) const {
  formula_->n = static_cast<double>(n);
  return formula_->parser.Eval();
}

}  // namespace halfspace
