#pragma once

#include "core/control/settings.hpp"

namespace halfspace {

[[nodiscard]] LagSettings read_lag(const Value& setting, const Problem& problem);

// The lag of `block` at iteration n.
[[nodiscard]] Iteration lag_at(const LagSettings& lag, std::size_t block, Iteration n);

// How far back each block's variable may be read: by the block itself, or by one coupled to it.
[[nodiscard]] std::vector<Iteration> history_depths(const std::vector<Iteration>& lags,
                                                    const Problem& problem);
// How many numbers that history holds.
[[nodiscard]] std::size_t history_entries(const std::vector<Iteration>& lags,
                                          const Problem& problem);

}  // namespace halfspace
