#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/base/types.hpp"
#include "core/base/value.hpp"
#include "core/control/replay_log.hpp"

namespace halfspace {

// From iteration `at`, each key of `changes` replaces that key of the settings whole.
struct Edit {
  Iteration at = 0;
  Value changes;

  bool operator==(const Edit&) const = default;
};

// One [[strategy]], as written. With its problem it determines a run.
struct Strategy {
  std::string name{};
  Value settings{};  // every key but name, colour, hidden, until, log and edit; see settings.hpp
  std::vector<Edit> edits{};  // ordered by `at`
  std::string colour{};       // "#rrggbb", or empty for the palette's
  bool hidden = false;
  std::optional<Iteration> until{};  // a saved run made exactly this many iterations
  ReplayLog log{};  // what arrived when in a run on threads or ranks, so that it repeats

  // The settings in force at iteration n.
  [[nodiscard]] Value settings_at(Iteration n) const {
    Value result = settings;
    for (const Edit& edit : edits) {
      if (edit.at <= n) {
        result.merge(edit.changes);
      }
    }
    return result;
  }

  bool operator==(const Strategy&) const = default;
};

}  // namespace halfspace
