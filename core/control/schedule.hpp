#pragma once

#include <memory>
#include <optional>

#include "core/control/settings.hpp"

namespace halfspace {

// What a schedule may base its choice on. Spans have an entry for each block.
struct Observation {
  Iteration iteration = 0;
  Iteration turn = 0;  // iterations since the schedule came into force
  std::span<const Iteration> last_active;
  ConstSpan residuals;  // the norm of each block of s; empty unless it wants them
  ConstSpan terms;      // each block's term of the separator at z_n; likewise
};

// Chooses I_n and K_n for n ≥ 1. The built-in ones depend on the observation alone.
class Schedule {
 public:
  Schedule() = default;
  Schedule(const Schedule&) = delete;
  Schedule& operator=(const Schedule&) = delete;
  virtual ~Schedule() = default;

  // Appends distinct blocks, in any order.
  virtual void choose(const Observation& seen, std::vector<std::size_t>& blocks) = 0;
  // The M of Assumption 3.1 that it guarantees.
  [[nodiscard]] virtual std::optional<Iteration> coverage() const = 0;
  // The blocks that it is known never to choose.
  [[nodiscard]] virtual std::vector<std::size_t> starved() const { return {}; }

  [[nodiscard]] virtual bool wants_residuals() const { return false; }
  [[nodiscard]] virtual bool wants_terms() const { return false; }
};

[[nodiscard]] ScheduleSettings read_schedule(const Value& setting, const Problem& problem);
[[nodiscard]] std::unique_ptr<Schedule> make_schedule(const ScheduleSettings& settings,
                                                      const Problem& problem);

}  // namespace halfspace
