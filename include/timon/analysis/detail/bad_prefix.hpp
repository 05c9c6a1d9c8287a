#pragma once

#include <cstdint>

#include "timon/analysis/detail/graph.hpp"
#include "timon/automaton/detail/coverage.hpp"
#include "timon/core/detail/invariant.hpp"
#include "timon/core/vector.hpp"

namespace timon::detail {

/// Whether, for each of the `possible` events at any valuation, an arc leads from `id` to `safe`.
constexpr bool always_continues(const Graph& graph, Id id, const Vector<std::uint8_t>& safe,
                                Condition possible, Conditions& conditions, Budget& budget) {
  Vector<Situations> open{{possible}};
  // Arcs without a guard go first, since they do not split what is still open.
  for (const bool guarded : {false, true}) {
    for (const Id arc_id : graph.nodes[id].outgoing) {
      const Arc& arc = graph.arcs[arc_id];
      if (safe[arc.target] == 0 || arc.guard.empty() == guarded || budget.exhausted()) continue;
      remove_covered(open, arc.label, arc.guard, conditions, budget);
    }
  }
  for (const Situations& part : open) {
    Zone zone = graph.nodes[id].domain;
    for (const ClockBound& bound : part.guard) {
      ZoneAccess::tighten(zone, bound.left(), bound.right(), bound.encoded());
    }
    if (!zone.empty()) return false;
  }
  return true;
}

/// The nodes from which no finite input leads to an empty reach-set. A monitor need not step an
/// automaton that has reached one.
[[gnu::cold]] constexpr Vector<std::uint8_t> nodes_without_bad_prefix(const Graph& graph,
                                                                      const Vector<Zones>& alive,
                                                                      Condition possible,
                                                                      Conditions& conditions,
                                                                      Budget& budget) {
  TIMON_ASSERT(alive.size() == graph.nodes.size());
  Vector<std::uint8_t> safe(graph.nodes.size());
  Worklist doubtful{graph.nodes.size()};
  for (Id id = 0; id < graph.nodes.size(); ++id) {
    if (alive[id].size() != 1 || !alive[id][0].includes(graph.nodes[id].domain)) continue;
    safe[id] = 1;
    doubtful.push(id);
  }
  while (!doubtful.empty() && !budget.exhausted()) {
    const Id id = doubtful.pop();
    if (always_continues(graph, id, safe, possible, conditions, budget)) continue;
    safe[id] = 0;
    for (const Id arc : graph.nodes[id].incoming) {
      if (safe[graph.arcs[arc].source] != 0) doubtful.push(graph.arcs[arc].source);
    }
  }
  return safe;
}

}  // namespace timon::detail
