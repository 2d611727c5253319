#pragma once

#include <halfspace/plugin.hpp>

namespace hs {

// Working space for one call. Maps serve several threads at once and may nest, so each thread keeps
// a stack of spare vectors.
class Scratch {
 public:
  explicit Scratch(std::size_t size) : size_(size) {
    if (!spare().empty()) {
      storage_ = std::move(spare().back());
      spare().pop_back();
    }
    storage_.resize(std::max(size, storage_.size()));
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() { spare().push_back(std::move(storage_)); }

  Out operator*() { return Out(storage_).first(size_); }

 private:
  static std::vector<Vector>& spare() {
    thread_local std::vector<Vector> vectors;
    return vectors;
  }

  std::size_t size_;
  Vector storage_;
};

}  // namespace hs
