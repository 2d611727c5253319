#include "monotone/expression.hpp"

#include <muParser.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <numbers>

namespace hs {

namespace {

// muParser computes with plain doubles. To carry slopes through it, every operation is replaced by
// one that stores its result here and hands back the position, in the spare bits of a NaN.
thread_local std::vector<Sloped> results;
constexpr std::uint64_t handle_bits = 0x7FFC'0000'0000'0000;

double store(Sloped result) {
  results.push_back(result);
  return std::bit_cast<double>(handle_bits | (results.size() - 1));
}

Sloped load(double number) {
  const std::uint64_t position = std::bit_cast<std::uint64_t>(number) ^ handle_bits;
  return position < results.size() ? results[position] : Sloped{number, 0};
}

// The chain rule. What is constant stays so, even where the outer slope is infinite.
long double chained(long double outer, long double inner) { return inner == 0 ? 0 : outer * inner; }

template <auto Rule>
double unary(double argument) {
  const Sloped x = load(argument);
  const Sloped y = Rule(x.value);
  return store({y.value, chained(y.slope, x.slope)});
}

template <auto Rule>
double binary(double left, double right) {
  return store(Rule(load(left), load(right)));
}

// A plain 0 or 1, which is what `?:` needs.
template <class Test>
double test(double left, double right) {
  return Test()(load(left).value, load(right).value) ? 1 : 0;
}

template <class Better>
double extreme(const double* arguments, int count) {
  return *std::min_element(arguments, arguments + count,
                           [](double a, double b) { return test<Better>(a, b) != 0; });
}

using Real = long double;

Real sign_of(Real x) { return x == 0 ? 0 : std::copysign(1.0L, x); }

Sloped raise(Sloped a, Sloped b) {
  const Real value = std::pow(a.value, b.value);
  Real slope =
      a.slope == 0 || b.value == 0 ? 0 : b.value * std::pow(a.value, b.value - 1) * a.slope;
  slope += b.slope == 0 ? 0 : value * std::log(a.value) * b.slope;
  return {value, slope};
}

void define_operators(mu::Parser& parser) {
  parser.EnableBuiltInOprt(false);
  parser.ClearInfixOprt();
  parser.DefineInfixOprt("-", unary<[](Real x) { return Sloped{-x, -1}; }>);
  parser.DefineInfixOprt("+", unary<[](Real x) { return Sloped{x, 1}; }>);
  parser.DefineOprt(
      "+", binary<[](Sloped a, Sloped b) { return Sloped{a.value + b.value, a.slope + b.slope}; }>,
      mu::prADD_SUB);
  parser.DefineOprt(
      "-", binary<[](Sloped a, Sloped b) { return Sloped{a.value - b.value, a.slope - b.slope}; }>,
      mu::prADD_SUB);
  parser.DefineOprt("*", binary<[](Sloped a, Sloped b) {
                      return Sloped{a.value * b.value,
                                    chained(b.value, a.slope) + chained(a.value, b.slope)};
                    }>,
                    mu::prMUL_DIV);
  parser.DefineOprt("/", binary<[](Sloped a, Sloped b) {
                      return Sloped{a.value / b.value,
                                    (a.slope - chained(a.value / b.value, b.slope)) / b.value};
                    }>,
                    mu::prMUL_DIV);
  parser.DefineOprt("^", binary<raise>, mu::prPOW, mu::oaRIGHT);
  parser.DefineOprt("<", test<std::less<>>, mu::prCMP);
  parser.DefineOprt("<=", test<std::less_equal<>>, mu::prCMP);
  parser.DefineOprt(">", test<std::greater<>>, mu::prCMP);
  parser.DefineOprt(">=", test<std::greater_equal<>>, mu::prCMP);
  parser.DefineOprt("==", test<std::equal_to<>>, mu::prCMP);
  parser.DefineOprt("!=", test<std::not_equal_to<>>, mu::prCMP);
  parser.DefineOprt("&&", test<std::logical_and<>>, mu::prLAND);
  parser.DefineOprt("||", test<std::logical_or<>>, mu::prLOR);
}

void define_functions(mu::Parser& parser) {
  parser.ClearFun();
  parser.DefineConst("pi", std::numbers::pi);
  parser.DefineFun("abs", unary<[](Real x) { return Sloped{std::abs(x), sign_of(x)}; }>);
  parser.DefineFun("sign", unary<[](Real x) { return Sloped{sign_of(x), 0}; }>);
  parser.DefineFun("sqrt", unary<[](Real x) { return Sloped{std::sqrt(x), 0.5L / std::sqrt(x)}; }>);
  parser.DefineFun("exp", unary<[](Real x) { return Sloped{std::exp(x), std::exp(x)}; }>);
  const auto logarithm =
      unary<[](Real x) { return Sloped{std::log(x), x < 0 ? std::log(x) : 1 / x}; }>;
  parser.DefineFun("log", logarithm);
  parser.DefineFun("ln", logarithm);
  parser.DefineFun("sin", unary<[](Real x) { return Sloped{std::sin(x), std::cos(x)}; }>);
  parser.DefineFun("cos", unary<[](Real x) { return Sloped{std::cos(x), -std::sin(x)}; }>);
  parser.DefineFun(
      "tan", unary<[](Real x) { return Sloped{std::tan(x), 1 + (std::tan(x) * std::tan(x))}; }>);
  parser.DefineFun("atan", unary<[](Real x) { return Sloped{std::atan(x), 1 / (1 + (x * x))}; }>);
  parser.DefineFun("sinh", unary<[](Real x) { return Sloped{std::sinh(x), std::cosh(x)}; }>);
  parser.DefineFun("cosh", unary<[](Real x) { return Sloped{std::cosh(x), std::sinh(x)}; }>);
  parser.DefineFun(
      "tanh",
      unary<[](Real x) { return Sloped{std::tanh(x), 1 - (std::tanh(x) * std::tanh(x))}; }>);
  parser.DefineFun("asinh",
                   unary<[](Real x) { return Sloped{std::asinh(x), 1 / std::hypot(1.0L, x)}; }>);
  parser.DefineFun("min", extreme<std::less<>>);
  parser.DefineFun("max", extreme<std::greater<>>);
}

bool mentions(const std::string& text, std::initializer_list<const char*> words) {
  return std::any_of(words.begin(), words.end(),
                     [&](const char* word) { return text.find(word) != std::string::npos; });
}

}  // namespace

struct Expression::Parser : mu::Parser {};

Expression::Expression(const std::string& text, const std::vector<Variable>& variables)
    : text_(text), parser_(std::make_unique<Parser>()) {
  try {
    parser_->EnableOptimizer(false);
    define_operators(*parser_);
    define_functions(*parser_);
    for (const Variable& variable : variables) {
      parser_->DefineVar(variable.name, variable.place);
    }
    parser_->SetExpr(text);
    value();
  } catch (const mu::ParserError& error) {
    fail("the formula \"" + text + "\" cannot be read: " + error.GetMsg());
  }
  if (parser_->GetNumResults() != 1) {
    fail("the formula \"" + text + "\" has a comma outside a function; decimals take a point");
  }
}

Expression::Expression(Expression&& other) noexcept = default;
Expression& Expression::operator=(Expression&& other) noexcept = default;
Expression::~Expression() = default;

Sloped Expression::evaluate() const { return load(parser_->Eval()); }

double Expression::value() const {
  results.clear();
  return static_cast<double>(evaluate().value);
}

Sloped Expression::differentiate(double& place) const {
  results.clear();
  const double at = place;
  place = store({at, 1});
  const Sloped result = evaluate();
  place = at;
  return result;
}

bool Expression::may_jump() const { return mentions(text_, {"sign", "<", ">", "=", "?"}); }
bool Expression::may_kink() const {
  return may_jump() || mentions(text_, {"abs", "min", "max", "sqrt"});
}

}  // namespace hs
