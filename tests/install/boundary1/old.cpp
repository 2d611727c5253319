// Written against the wrapper of boundary 1, and never to be changed.
#include <halfspace/plugin.hpp>

#include <algorithm>

namespace {

// ½(u − centre)²
struct Well {
  static double resolvent(double step, double u, double centre) {
    return (u + (step * centre)) / (1 + step);
  }
  static double value(double u, double centre) { return (u - centre) * (u - centre) / 2; }
  static double derivative(double u, double centre) { return u - centre; }
};

struct Orthant {
  static void project(hs::In in, hs::Out out) {
    std::transform(in.begin(), in.end(), out.begin(), [](double u) { return std::max(u, 0.0); });
  }
};

struct Nothing {
  static void resolvent(double /*step*/, hs::In in, hs::Out out) {
    std::copy(in.begin(), in.end(), out.begin());
  }
};

class Mirror {
 public:
  explicit Mirror(const hs::Arguments& arguments) : size_(arguments.count("size")) {}

  [[nodiscard]] std::size_t rows() const { return size_; }
  [[nodiscard]] std::size_t columns() const { return size_; }
  static void apply(hs::In in, hs::Out out) { std::copy(in.rbegin(), in.rend(), out.begin()); }
  static void adjoint(hs::In in, hs::Out out) { apply(in, out); }

 private:
  std::size_t size_;
};

struct Everything {
  static void declare(hs_schedule& schedule) { schedule.coverage = 1; }
  static void choose(const hs_observation& /*seen*/, std::span<std::uint8_t> active) {
    std::fill(active.begin(), active.end(), 1);
  }
};

const bool added =
    hs::add_entrywise<Well>(
        {.name = "old_well", .parameters = {{"centre", "its bottom", HS_ENTRIES, 0, "0"}}}) &&
    hs::add_set<Orthant>({.name = "old_orthant"}) &&
    hs::add_operator<Nothing>({.name = "old_nothing"}) &&
    hs::add_map<Mirror>({.name = "old_mirror",
                         .parameters = {{"size", "of both ends", HS_INTEGER, HS_POSITIVE, "3"}}}) &&
    hs::add_schedule<Everything>({.name = "old_everything"});

}  // namespace

HS_PLUGIN("old_cpp")
