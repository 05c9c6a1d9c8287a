#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "timon/evaluate/detail/direct/direct_engine.hpp"
#include "timon/evaluate/detail/held/held_engine.hpp"
#include "timon/monitor/detail/property/property_engine.hpp"
#include "timon/monitor/detail/suite/history.hpp"
#include "timon/monitor/detail/suite/sampling.hpp"
#include "timon/monitor/finding.hpp"

namespace timon::detail {

struct SuiteContext;

/// All that is known behind a finding.
struct Evidence {
  const PropertyEngine&
      engine;              ///< After a verdict, its states are those before the deciding input.
  const History* history;  ///< Null if none is kept.
  Silence silence;
  bool by_silence = false;  ///< Otherwise a deciding event is the last of `history`.
  std::span<const LoggedQuantity> quantities{};  ///< What the numbers of `history` are.
  const SuiteContext* suite = nullptr;

  static const Evidence& of(const Finding& finding) { return finding.evidence_; }
};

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
