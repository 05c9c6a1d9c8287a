#pragma once

#include <cstddef>

#include "timon/analysis/detail/graph.hpp"
#include "timon/core/detail/invariant.hpp"

namespace timon::detail {

constexpr void apply_guard(Zone& zone, const Arc& arc) {
  for (const ClockBound& bound : arc.guard) {
    if (!bound.steering) ZoneAccess::tighten(zone, bound.left(), bound.right(), bound.encoded());
  }
}

/// Keeps the valuations that the resets and moves of `arc` take into `goal`.
constexpr void apply_goal(Zone& zone, const Arc& arc, const Constraints& goal) {
  for (const Difference<Time>& limit : goal) {
    ZoneAccess::tighten(zone, arc.origins[limit.left], arc.origins[limit.right], limit.bound);
  }
}

/// Algorithm 1 of the paper, for one arc: the valuations, at the instant it fires, from which it
/// leads into the part of its target's domain that satisfies `goal`.
[[gnu::noinline]] constexpr Zone predecessors(const Graph& graph, const Arc& arc,
                                              const Constraints& goal, Budget& budget) {
  TIMON_ASSERT(graph.fits(arc));
  Zone zone = graph.nodes[arc.source].domain;
  budget.spend(60 + graph.nodes[arc.source].cells() * (4 + arc.guard.size() + goal.size()) / 4);
  apply_goal(zone, arc, goal);
  apply_guard(zone, arc);
  if (zone.invalid()) budget.note_overflow();
  return zone;
}

/// Whether `arc` is a loop that can repeat at any high enough rate, such as a heartbeat.
constexpr bool is_heartbeat(const Arc& arc) {
  if (arc.source != arc.target) return false;
  for (std::size_t clock = 1; clock < arc.origins.size(); ++clock) {
    if (arc.origins[clock] != 0 && arc.origins[clock] != clock) return false;
  }
  bool has_deadline = false;
  for (const ClockBound& bound : arc.guard) {
    if (bound.steering || arc.origins[bound.clock] != 0) continue;
    if (!bound.upper || bound.constant == 0) return false;
    has_deadline = true;
  }
  return has_deadline;
}

/// `predecessors` for any number of rounds of a heartbeat. One round at a time, a deadline of an
/// hour beside a heartbeat of a millisecond would take millions.
[[gnu::noinline]] constexpr Zone heartbeat_predecessors(const Graph& graph, const Arc& arc,
                                                        const Constraints& goal, Budget& budget) {
  TIMON_ASSERT(is_heartbeat(arc));
  const Node& node = graph.nodes[arc.source];
  Zone last_round = Zone::universe(node.dimension() - 1);
  apply_goal(last_round, arc, goal);
  apply_guard(last_round, arc);
  for (std::size_t clock = 1; clock < node.dimension(); ++clock) {
    if (arc.origins[clock] == 0) last_round.free(clock);
  }
  Zone zone = predecessors(graph, arc, {}, budget);
  if (zone.intersect(last_round.past()).invalid()) budget.note_overflow();
  return zone;
}

}  // namespace timon::detail
