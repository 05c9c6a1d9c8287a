#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "timon/monitor/detail/engine/heap_engine.hpp"

// When the clocks of a reach-set started: the old events that still matter to the automata.
namespace timon::detail {

/// When clock `x` of `state` was reset. Empty if that is longer ago than any bound.
template <StateDomain Domain>
std::optional<Between<Time>> reset_of(const Domain& domain, const Time* state, std::size_t x,
                                      Time now) {
  const Time largest = domain.tables().largest_constant;
  if constexpr (Domain::uncertain) {
    const Time before = domain.zone(state)(x, domain.global(state));
    const Time after = domain.zone(state)(domain.global(state), x);
    if (before == raw::infinity<Time> || after == raw::infinity<Time>) return std::nullopt;
    if (raw::value(before) > largest) return std::nullopt;
    return between(now - raw::value(before), now + raw::value(after));
  } else {
    if (state[x] > largest) return std::nullopt;
    return between(now - state[x], now - state[x]);
  }
}

/// Adds them to `resets`.
inline void find_resets(const HeapEngine& engine, std::vector<Between<Time>>& resets) {
  engine.for_each_state(both_sides, [&](const auto& domain, const Time* state) {
    for (std::size_t x = 1; x <= location_of(engine.tables(), state).clocks; ++x) {
      if (const auto reset = reset_of(domain, state, x, engine.now())) resets.push_back(*reset);
    }
  });
}

}  // namespace timon::detail
