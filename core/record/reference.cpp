#include "core/record/reference.hpp"

#include <fmt/format.h>

#include <cmath>

namespace halfspace {

bool Reference::is_sharp() const {
  return residual <= 1e-12 &&
         accuracy <= 1e-9 * (1 + distance_between(point, Vector(point.size())));
}

std::string Reference::summary() const {
  return fmt::format("The reference is {}, accurate to about {:.0e} (relative residual {:.0e}).",
                     description, accuracy, residual);
}

double distance_between(ConstSpan first, ConstSpan second) {
  double sum = 0;
  for (std::size_t j = 0; j < first.size(); ++j) {
    sum += (first[j] - second[j]) * (first[j] - second[j]);
  }
  return std::sqrt(sum);
}

}  // namespace halfspace
