#include "app/figure/model/ticks.hpp"

#include <fmt/format.h>

#include <cmath>

namespace halfspace::figure {
namespace {

std::string with_minus_sign(std::string number) {
  return number.starts_with('-') ? number.replace(0, 1, "−") : number;
}

int decade_of(double value) {
  return static_cast<int>(std::floor(std::log10(std::abs(value)) + 1e-12));
}

Label power_label(int exponent) {
  return Label::typeset("$10^{" + with_minus_sign(std::to_string(exponent)) + "}$");
}

Label scientific_label(double value, int digits) {
  const std::string text = fmt::format("{:.{}e}", value, std::max(digits, 1) - 1);
  const std::size_t split = text.find('e');
  const std::string mantissa = with_minus_sign(text.substr(0, split));
  return Label::typeset("$" + mantissa + "×$") + power_label(std::stoi(text.substr(split + 1)));
}

// The least of 1, 2, 5, 10, 20, … that is `least` or more.
double round_step(double least) {
  const double decade = std::pow(10.0, decade_of(least));
  for (const double factor : {1.0, 2.0, 5.0}) {
    if (factor * decade >= least * (1 - 1e-9)) {
      return factor * decade;
    }
  }
  return 10 * decade;
}

Label linear_label(double value, double step, double largest) {
  if (value == 0) {
    return "0";
  }
  const bool is_short = decade_of(largest) - decade_of(step) < 3;
  if (largest < 1e-3 || largest >= 1e15 || (largest >= 1e6 && is_short)) {
    return scientific_label(value, decade_of(value) - decade_of(step) + 1);
  }
  const std::string digits = fmt::format("{:.{}f}", value, std::max(0, -decade_of(step)));
  return Label::typeset("$" + with_minus_sign(digits) + "$");
}

// Calls visit(value) for each multiple of `step` in `range`.
template <class Visit>
void for_multiples(double step, Interval range, Visit visit) {
  const double first = std::ceil((range.low / step) - 1e-9);
  const double count = std::floor((range.high / step) + 1e-9) - first + 1;
  for (int k = 0; k < std::min(count, 1000.0); ++k) {
    visit((first + k) * step);
  }
}

std::vector<Tick> linear_ticks(Interval range, double most, bool whole) {
  const double step = round_step(std::max(range.length() / most, whole ? 1.0 : 1e-300));
  const double largest = std::max(std::abs(range.low), std::abs(range.high));
  std::vector<Tick> ticks;
  for_multiples(step, range, [&](double value) {
    ticks.push_back({.value = value, .label = linear_label(value, step, largest)});
  });
  return ticks;
}

double decades_between_labels(double least) {
  for (const double stride : {1.0, 2.0, 3.0, 4.0, 5.0, 8.0}) {
    if (stride >= least) {
      return stride;
    }
  }
  return round_step(least);
}

// The ticks at 2 to 9 times a power of ten; 2 and 5 have labels if `labelled`.
void add_ticks_within_decade(std::vector<Tick>& ticks, int decade, Interval range, bool labelled) {
  for (int factor = 2; factor < 10; ++factor) {
    const double value = factor * std::pow(10.0, decade);
    if (range.contains(value)) {
      const bool has_label = labelled && (factor == 2 || factor == 5);
      ticks.push_back(
          {.value = value, .label = has_label ? linear_label(value, value, value) : Label()});
    }
  }
}

std::vector<Tick> logarithmic_ticks(Interval range, double most) {
  const Interval decades{.low = std::log10(range.low), .high = std::log10(range.high)};
  if (decades.length() < 0.9) {
    return linear_ticks(range, most, false);
  }
  const double stride = decades_between_labels(decades.length() / most);
  const bool in_full = decades.length() < 2.01 && range.low >= 1e-3 && range.high < 1e6;
  std::vector<Tick> ticks;
  for_multiples(stride > 10 ? stride : 1, decades, [&](double decade) {
    const double value = std::pow(10.0, decade);
    const Label label =
        in_full ? linear_label(value, value, value) : power_label(static_cast<int>(decade));
    ticks.push_back({.value = value, .label = std::fmod(decade, stride) == 0 ? label : Label()});
  });
  if (decades.length() <= std::min(most, 6.0)) {
    const bool labelled = (in_full && 3 * decades.length() <= most) || ticks.size() < 2;
    for (int decade = decade_of(range.low); decade <= decade_of(range.high); ++decade) {
      add_ticks_within_decade(ticks, decade, range, labelled);
    }
  }
  return ticks;
}

std::vector<Tick> named_ticks(const std::vector<std::string>& names, Interval range, double most) {
  const Interval known{.low = 0, .high = static_cast<double>(names.size() - 1)};
  std::vector<Tick> ticks;
  for_multiples(round_step(std::max(1.0, range.length() / most)), range, [&](double value) {
    if (known.contains(value)) {
      ticks.push_back({.value = value, .label = names[static_cast<std::size_t>(value)]});
    }
  });
  return ticks;
}

}  // namespace

std::vector<Tick> ticks_of(const PlotAxis& axis, Interval range, double most) {
  if (axis.hidden) {
    return {};
  }
  most = std::clamp(most, 1.0, 200.0);
  if (!axis.names.empty()) {
    return named_ticks(axis.names, range, most);
  }
  return axis.logarithmic ? logarithmic_ticks(range, most) : linear_ticks(range, most, axis.whole);
}

Label number_label(double value) {
  if (!std::isfinite(value)) {
    return "–";
  }
  const double size = std::abs(value);
  if (value == std::floor(value) && size < 1e12) {
    return with_minus_sign(std::to_string(std::llround(value)));
  }
  if (size < 1e-3 || size >= 1e9) {
    return scientific_label(value, 3);
  }
  return with_minus_sign(size >= 1e3 ? fmt::format("{:.0f}", value) : fmt::format("{:.4g}", value));
}

}  // namespace halfspace::figure
