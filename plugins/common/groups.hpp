#pragma once

#include <halfspace/plugin.hpp>

#include <initializer_list>
#include <string>

#include "common/vectors.hpp"

namespace hs {

// A base for operators that have the parameters of Groups.
struct Grouped {
  static std::size_t implied_size(const Arguments& arguments) {
    return static_cast<std::size_t>(std::min(sum(arguments.list("group_sizes")), 1e18));
  }
};

// Consecutive groups of entries, of equal or listed sizes.
class Groups {
 public:
  // `others`, and then the parameters that describe groups.
  static std::vector<Parameter> parameters(std::initializer_list<Parameter> others = {}) {
    std::vector<Parameter> all(others);
    all.push_back(
        {"group_size", "entries in each consecutive group", HS_INTEGER, HS_POSITIVE | HS_OPTIONAL});
    all.push_back({"group_sizes", "the size of each group, where they differ", HS_LIST,
                   HS_POSITIVE | HS_OPTIONAL});
    return all;
  }

  // One group of everything, unless the arguments give groups.
  static Groups or_whole(const Arguments& arguments, std::size_t size) {
    const bool given = arguments.has("group_size") || arguments.has("group_sizes");
    return given ? Groups(arguments, size) : Groups(size);
  }

  // One group of everything.
  explicit Groups(std::size_t size) : count_(1), equal_size_(size) {}

  Groups(const Arguments& arguments, std::size_t size) {
    require(arguments.has("group_size") != arguments.has("group_sizes"),
            "give either group_size or group_sizes");
    if (arguments.has("group_size")) {
      equal_size_ = arguments.count("group_size");
      if (size % equal_size_ != 0) {
        fail("group_size is " + std::to_string(equal_size_) + ", which does not divide the size " +
             std::to_string(size));
      }
      count_ = size / equal_size_;
      return;
    }
    sizes_ = arguments.list("group_sizes");
    count_ = sizes_.size();
    for (const double length : sizes_) {
      require(length == std::floor(length), "group_sizes must be whole numbers");
    }
    require(Grouped::implied_size(arguments) == size, "group_sizes must add up to the size");
  }

  std::size_t count() const { return count_; }
  // 0 where the sizes differ, or there is nothing to separate.
  std::size_t grain() const { return count_ == 1 ? 0 : equal_size_; }

  // Calls visit(group, start within `part`, size) for each group in `part`.
  template <class Visit>
  void for_each(const Part& part, Visit visit) const {
    std::size_t group = equal_size_ == 0 ? 0 : part.offset / equal_size_;
    for (std::size_t at = 0; at < part.size(); ++group) {
      const auto size = equal_size_ == 0 ? static_cast<std::size_t>(sizes_[group]) : equal_size_;
      visit(group, at, size);
      at += size;
    }
  }

 private:
  std::size_t count_ = 0;
  std::size_t equal_size_ = 0;
  In sizes_;
};

}  // namespace hs
