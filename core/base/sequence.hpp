#pragma once

#include <memory>
#include <string>

#include "core/base/types.hpp"

namespace halfspace {

// A number, or a formula in the iteration `n`. A copy may be used on another thread.
class Sequence {
 public:
  Sequence();  // 1
  explicit Sequence(double constant);
  explicit Sequence(const std::string& formula);  // InputError if it does not parse
  Sequence(const Sequence& other);
  Sequence(Sequence&& other) noexcept;
  Sequence& operator=(const Sequence& other);
  Sequence& operator=(Sequence&& other) noexcept;
  ~Sequence();

  [[nodiscard]] bool is_constant() const { return formula_ == nullptr; }
  [[nodiscard]] double at(Iteration n) const { return is_constant() ? constant_ : evaluate(n); }

 private:
  struct Formula;
  [[nodiscard]] double evaluate(Iteration n) const;

  double constant_ = 1;
  std::unique_ptr<Formula> formula_;
};

}  // namespace halfspace
