#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "core/control/strategy.hpp"
#include "core/problem/problem.hpp"
#include "core/record/reference.hpp"

namespace halfspace {

// Finds the points that runs of one problem tend to. Where the solution is unique that is one
// point for all, found by `auto`. Otherwise it is the point of Z nearest the start for a Haugazeau
// run, and for any other run its own limit, which depends on its settings and edits.
class ReferenceSearch {
 public:
  using Cancelled = std::function<bool()>;

  // Each search takes about `seconds` at most.
  ReferenceSearch(std::shared_ptr<const Problem> problem, double seconds);

  // Null if it was cancelled, or if no solution was found.
  [[nodiscard]] std::shared_ptr<const Reference> find(const Strategy& strategy,
                                                      const Cancelled& cancelled = {});

 private:
  std::shared_ptr<const Problem> problem_;
  double seconds_;
};

}  // namespace halfspace
