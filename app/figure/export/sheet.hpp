#pragma once

#include <vector>

#include "app/figure/draw/frame.hpp"
#include "app/figure/draw/legend.hpp"
#include "app/figure/export/paper.hpp"

namespace halfspace::figure {

// How much a file may hold in all, which bounds its size however long the runs were.
struct Budget {
  double points = 0;
  double pixels = 0;
};

// A figure laid out on paper.
struct Sheet {
  // InputError if the page is too small.
  // `type_width` allows for a wider font than the one that is measured.
  Sheet(const Figure& figure, const Page& page, Budget budget, double type_width = 1);

  Paper paper;
  Legend legend;
  std::vector<Frame> frames;  // by panel
};

}  // namespace halfspace::figure
