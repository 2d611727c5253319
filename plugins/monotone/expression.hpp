#pragma once

#include <halfspace/plugin.hpp>

#include <memory>
#include <string>

namespace hs {

// Long doubles put off the overflow of such as log(1 + exp(u)).
struct Sloped {
  long double value = 0;
  long double slope = 0;
};

// A formula, parsed by muParser, that gives its exact derivative along with its value. At a kink
// the derivative is that of one side, or lies between the two.
class Expression {
 public:
  struct Variable {
    std::string name;
    double* place;
  };

  // Throws if `text` does not parse. The places must outlive this object.
  Expression(const std::string& text, const std::vector<Variable>& variables);
  Expression(Expression&& other) noexcept;
  Expression& operator=(Expression&& other) noexcept;
  ~Expression();

  double value() const;
  // With the derivative with respect to the variable at `place`.
  Sloped differentiate(double& place) const;

  // Judged by the operations in the text, so they may be true of a smooth formula.
  bool may_jump() const;
  bool may_kink() const;

 private:
  struct Parser;
  Sloped evaluate() const;

  std::string text_;
  std::unique_ptr<Parser> parser_;
};

}  // namespace hs
