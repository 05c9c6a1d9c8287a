#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <cstddef>

#include "timon/automaton/timed_automaton.hpp"
#include "timon/zone/bound.hpp"
#include "timon/zone/dbm.hpp"
#include "timon/zone/federation.hpp"

// What one edge does to a set of valuations; other monitors and analyses can be built from this.
// These functions see only the edge's guard and resets, which is all that there is in an
// automaton's `textbook_form`. Constants count as they stand, whatever the automaton's `TimeScale`.
namespace timon {

/// A `Dbm<Time>` or a `Federation<Time>`.
template <class Z>
concept Valuations = std::copyable<Z> && requires(Z& zone, std::size_t clock, Bound<Time> bound) {
  zone.constrain(clock, clock, bound);
  zone.future();
  zone.past();
  zone.reset(clock);
  zone.free(clock);
};

/// Keeps the valuations that satisfy all `constraints`.
template <Valuations Z, detail::IterableOf<ClockConstraint> Constraints>
constexpr Z& constrain(Z& zone, const Constraints& constraints) {
  for (const ClockConstraint& each : constraints) {
    const bool strict = detail::is_strict(each.relation);
    const auto bound = [&](Time constant) {
      return strict ? Bound<Time>::less_than(constant) : Bound<Time>::at_most(constant);
    };
    if (each.relation <= Relation::equal)
      zone.constrain(each.clock, each.minus, bound(each.constant));
    if (each.relation >= Relation::equal)
      zone.constrain(each.minus, each.clock, bound(-each.constant));
  }
  return zone;
}

/// The valuations just after `edge` has fired from one of `zone`, without a delay.
template <Valuations Z, AutomatonEdge E>
constexpr Z successors(Z zone, const E& edge) {
  constrain(zone, edge.guard);
  for (const auto clock : edge.resets) {
    if (static_cast<std::size_t>(clock) != 0) zone.reset(static_cast<std::size_t>(clock));
  }
  return zone;
}

/// The valuations from which a delay and then `edge` lead into `zone`: Algorithm 1 of the paper.
template <Valuations Z, AutomatonEdge E>
constexpr Z predecessors(Z zone, const E& edge) {
  for (const auto reset : edge.resets) {
    const auto clock = static_cast<std::size_t>(reset);
    if (clock != 0) zone.constrain(clock, 0, Bound<Time>::at_most(0)).free(clock);
  }
  constrain(zone, edge.guard).past();
  return zone;
}

}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
