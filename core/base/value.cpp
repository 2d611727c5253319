#include "core/base/value.hpp"

#include <algorithm>

namespace halfspace {

Value::Value() = default;
Value::Value(bool flag) : content_(flag) {}
Value::Value(std::int64_t integer) : content_(integer) {}
Value::Value(double number) : content_(number) {}
Value::Value(std::string text) : content_(std::move(text)) {}
Value::Value(const char* text) : content_(std::string(text)) {}
Value::Value(List list) : content_(std::move(list)) {}
Value::Value(Table table) : content_(std::move(table)) {}
Value::Value(const Value& other) = default;
Value::Value(Value&& other) noexcept = default;
Value& Value::operator=(const Value& other) = default;
Value& Value::operator=(Value&& other) noexcept = default;
Value::~Value() = default;

double Value::number() const {
  return is_integer() ? static_cast<double>(integer()) : std::get<double>(content_);
}

const Value* Value::find(std::string_view key) const {
  if (is_table()) {
    for (const auto& [name, value] : table()) {
      if (name == key) {
        return &value;
      }
    }
  }
  return nullptr;
}

void Value::set(std::string_view key, Value value) {
  auto& entries = std::get<Table>(content_);
  for (auto& [name, old] : entries) {
    if (name == key) {
      old = std::move(value);
      return;
    }
  }
  entries.emplace_back(key, std::move(value));
}

void Value::erase(std::string_view key) {
  std::erase_if(std::get<Table>(content_), [&](const auto& entry) { return entry.first == key; });
}

void Value::merge(const Value& changes) {
  for (const auto& [key, value] : changes.table()) {
    set(key, value);
  }
}

bool Value::operator==(const Value& other) const {
  if (is_table() && other.is_table()) {
    return table().size() == other.table().size() &&
           std::ranges::all_of(table(), [&](const auto& entry) {
             const Value* twin = other.find(entry.first);
             return twin != nullptr && *twin == entry.second;
           });
  }
  if (is_number() && other.is_number() && is_integer() != other.is_integer()) {
    return number() == other.number();
  }
  return content_ == other.content_;
}

}  // namespace halfspace
