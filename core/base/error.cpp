#include "core/base/error.hpp"

namespace halfspace {
namespace {

std::string located(const Place& place, const std::string& cause) {
  if (place.file.empty()) {
    return cause;
  }
  return place.file + (place.line > 0 ? ":" + std::to_string(place.line) : "") + ": " + cause;
}

}  // namespace

InputError::InputError(Place place, const std::string& cause)
    : std::runtime_error(located(place, cause)), place_(std::move(place)), cause_(cause) {}

InputError InputError::within(const std::string& subject, int line) const {
  // An error in another file keeps its own place inside the cause.
  const bool keeps_line = place_.file.empty() && place_.line > 0;
  return {{.file = {}, .line = keeps_line ? place_.line : line}, subject + ": " + what()};
}

InputError InputError::in_file(const std::string& file) const {
  return place_.file.empty() ? InputError({.file = file, .line = place_.line}, cause_) : *this;
}

}  // namespace halfspace
