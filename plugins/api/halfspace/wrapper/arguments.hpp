// How a type describes its parameters, and reads their values by name.
#pragma once

#include <halfspace/wrapper/basics.hpp>
#include <halfspace/wrapper/nested.hpp>

#include <cstdint>
#include <string_view>

namespace hs {

// See hs_parameter.
struct Parameter {
  const char* name = nullptr;
  const char* meaning = nullptr;
  hs_kind kind = HS_NUMBER;
  std::uint32_t rules = 0;
  const char* default_value = nullptr;
  const char* choices = nullptr;
};

// See hs_description.
struct Description {
  const char* name = nullptr;
  const char* group = "Other";
  const char* summary = "Not described";
  std::vector<Parameter> parameters{};
  const char* examples = nullptr;

  HS_COLD Description with(const Parameter& last) const {
    Description longer = *this;
    longer.parameters.push_back(last);
    return longer;
  }
};

// The host has already checked each against its kind and rules.
class Arguments {
 public:
  Arguments(std::span<const hs_parameter> parameters, const hs_argument* values)
      : parameters_(parameters), values_(values) {}

  const hs_argument& at(std::size_t position) const { return values_[position]; }
  HS_COLD const hs_argument& operator[](std::string_view name) const {
    for (std::size_t position = 0; position < parameters_.size(); ++position) {
      if (name == parameters_[position].name) {
        return at(position);
      }
    }
    fail("the plugin reads the parameter \"" + std::string(name) + "\", but does not declare it");
  }

  bool has(std::string_view name) const { return (*this)[name].present != 0; }
  double number(std::string_view name) const { return (*this)[name].number; }
  bool flag(std::string_view name) const { return number(name) != 0; }
  // A parameter of kind HS_INTEGER that cannot be negative.
  std::size_t count(std::string_view name) const { return static_cast<std::size_t>(number(name)); }
  std::string_view text(std::string_view name) const { return (*this)[name].texts[0]; }
  std::span<const char* const> texts(std::string_view name) const {
    const hs_argument& argument = (*this)[name];
    return {argument.texts, argument.count};
  }
  In list(std::string_view name) const {
    const hs_argument& argument = (*this)[name];
    return has(name) ? In(argument.values, argument.count) : In();
  }
  std::vector<std::size_t> shape(std::string_view name) const {
    const In extents = list(name);
    return {extents.begin(), extents.end()};
  }
  // `size` numbers, from HS_ENTRIES or HS_LIST. A single number is repeated.
  HS_COLD Vector vector(std::string_view name, std::size_t size) const {
    const hs_argument& argument = (*this)[name];
    if (argument.count <= 1 && argument.values != nullptr) {
      return Vector(size, argument.values[0]);
    }
    if (argument.count != size) {
      fail(std::string(name) + " has " + std::to_string(argument.count) + " entries, but needs " +
           std::to_string(size));
    }
    return {argument.values, argument.values + size};
  }
  const hs_matrix& matrix(std::string_view name) const { return (*this)[name].matrix; }
  NestedOperator nested(std::string_view name, std::size_t size) const {
    return {*(*this)[name].operators, size};
  }
  NestedMap map(std::string_view name, std::size_t rows, std::size_t columns) const {
    return {*(*this)[name].maps, rows, columns};
  }

 private:
  std::span<const hs_parameter> parameters_;
  const hs_argument* values_;
};

}  // namespace hs
