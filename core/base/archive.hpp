#pragma once

#include <cstring>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "core/base/error.hpp"

namespace halfspace {

// The bytes of a running computation. One function, `archive(a, b, c)`, both saves and restores,
// so the two cannot drift apart.
class Archive {
 public:
  Archive() = default;  // to save into
  explicit Archive(std::string bytes) : bytes_(std::move(bytes)), restoring_(true) {}

  [[nodiscard]] bool is_restoring() const { return restoring_; }
  [[nodiscard]] const std::string& bytes() const { return bytes_; }

  template <class... Items>
  void operator()(Items&... items) {
    (transfer(items), ...);
  }

 private:
  template <class Item>
  void transfer(Item& item) {
    if constexpr (requires { item.serialize(*this); }) {
      item.serialize(*this);
    } else if constexpr (requires { item.resize(0); }) {
      std::size_t count = item.size();
      transfer(count);
      require_left(count);
      item.resize(count);
      for (auto& element : item) {
        transfer(element);
      }
    } else {
      static_assert(std::is_trivially_copyable_v<Item>);
      require_left(sizeof item);
      if (restoring_) {
        std::memcpy(&item, &bytes_[position_], sizeof item);
      } else {
        bytes_.resize(position_ + sizeof item);
        std::memcpy(&bytes_[position_], &item, sizeof item);
      }
      position_ += sizeof item;
    }
  }

  void require_left(std::size_t count) const {
    if (restoring_ && count > bytes_.size() - position_) {
      throw InputError("the saved state ends too soon");
    }
  }

  std::string bytes_;
  std::size_t position_ = 0;
  bool restoring_ = false;
};

}  // namespace halfspace
