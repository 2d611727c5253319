#pragma once

#include <halfspace/plugin.hpp>

#include <algorithm>

namespace hs {

inline constexpr Parameter labels_parameter{
    "labels", "y: of two values the larger is +1, the other −1", HS_ENTRIES, 0, "1"};

// What the losses of a classifier share.
struct Labelled {
  // Recodes the labels as ±1. Where all are alike, positive ones are +1.
  static void prepare(Entries& labels) {
    const Out stored = labels.stored();
    const double low = *std::min_element(stored.begin(), stored.end());
    const double high = *std::max_element(stored.begin(), stored.end());
    for (double& label : stored) {
      require(label == low || label == high, "labels must take at most two values, but take more");
      label = label > (low == high ? 0 : low) ? 1 : -1;
    }
  }
};

}  // namespace hs
