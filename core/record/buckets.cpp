#include "core/record/buckets.hpp"

namespace halfspace {

void Buckets::push_back(const Bucket& bucket) {
  tail_.reserve(page_size);
  tail_.push_back(bucket);
  if (tail_.size() == page_size) {
    pages_.push_back(std::make_shared<const std::vector<Bucket>>(std::move(tail_)));
    tail_.clear();
  }
}

void Buckets::coarsen(const Spacing& spacing) {
  Buckets coarse;
  Bucket merged;
  for (std::size_t index = 0; index < size(); ++index) {
    const Bucket& bucket = (*this)[index];
    merged.end = bucket.end;
    for (std::size_t quantity = 0; quantity < Bucket::quantities; ++quantity) {
      merged.extents[quantity].add(bucket.extents[quantity]);
    }
    if (spacing.is_end(bucket.end.iterations) || index + 1 == size()) {
      coarse.push_back(merged);
      merged = {};
    }
  }
  *this = std::move(coarse);
}

void Buckets::serialize(Archive& archive) {
  std::vector<Bucket> all;
  all.reserve(size());
  for (std::size_t index = 0; index < size(); ++index) {
    all.push_back((*this)[index]);
  }
  archive(all);
  *this = {};
  for (const Bucket& bucket : all) {
    push_back(bucket);
  }
}

}  // namespace halfspace
