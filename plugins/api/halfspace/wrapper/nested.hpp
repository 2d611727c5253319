// Operators and maps that were given as arguments. The host owns them.
#pragma once

#include <halfspace/wrapper/basics.hpp>

namespace hs {

namespace detail {

inline void rethrow(const char* message) { require(message == nullptr, message); }

}  // namespace detail

class NestedOperator {
 public:
  NestedOperator(const hs_nested_operator& source, std::size_t size)
      : raw_(source.create(source.context, size)) {
    require(raw_ != nullptr, "an operator among the arguments cannot be made");
  }

  const hs_operator& raw() const { return *raw_; }
  bool is(hs_trait trait) const { return (raw_->traits & trait) != 0; }

  void resolvent(double step, Part in, Out out) const {
    detail::rethrow(
        raw_->resolvent(raw_->state, in.offset, in.size(), step, in.data(), out.data()));
  }
  void scaled_resolvent(double step, In scales, Part in, Out out) const {
    detail::rethrow(raw_->scaled_resolvent(raw_->state, in.offset, in.size(), step, scales.data(),
                                           in.data(), out.data()));
  }
  void inexact_resolvent(double step, Part in, Out point, Out image, Accept accept) const {
    detail::rethrow(raw_->inexact_resolvent(raw_->state, in.offset, in.size(), step, in.data(),
                                            point.data(), image.data(), accept.function,
                                            accept.context));
  }
  void forward(Part in, Out out) const {
    detail::rethrow(raw_->forward(raw_->state, in.offset, in.size(), in.data(), out.data()));
  }
  double value(Part u, bool relaxed) const { return evaluate(raw_->value, u, relaxed); }
  double conjugate(Part u, bool relaxed) const { return evaluate(raw_->conjugate, u, relaxed); }

 private:
  double evaluate(decltype(hs_operator::value) function, Part u, bool relaxed) const {
    double result = 0;
    detail::rethrow(function(raw_->state, u.offset, u.size(), u.data(), relaxed ? 1 : 0, &result));
    return result;
  }

  const hs_operator* raw_;
};

class NestedMap {
 public:
  // `rows` and `columns` are hints, 0 where unknown.
  NestedMap(const hs_nested_map& source, std::size_t rows, std::size_t columns)
      : raw_(source.create(source.context, rows, columns)) {
    require(raw_ != nullptr, "a map among the arguments cannot be made");
  }

  std::size_t rows() const { return raw_->rows; }
  std::size_t columns() const { return raw_->columns; }
  bool is(hs_trait trait) const { return (raw_->traits & trait) != 0; }

  void apply(In in, Out out, std::size_t first = 0) const {
    detail::rethrow(raw_->apply(raw_->state, first, out.size(), in.data(), out.data()));
  }
  void adjoint(In in, Out out, std::size_t first = 0) const {
    detail::rethrow(raw_->adjoint(raw_->state, first, in.size(), in.data(), out.data()));
  }

 private:
  const hs_map* raw_;
};

}  // namespace hs
