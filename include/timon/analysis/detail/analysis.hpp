#pragma once

#include <cstdint>

#include "timon/analysis/detail/bad_prefix.hpp"
#include "timon/analysis/detail/buchi_fixpoint.hpp"
#include "timon/analysis/detail/clock_bounds.hpp"
#include "timon/analysis/detail/clock_order.hpp"
#include "timon/core/detail/invariant.hpp"
#include "timon/core/vector.hpp"

namespace timon::detail {

/// All that a monitor needs to know about one automaton, by node.
struct Analysis {
  Graph graph{};
  Vector<Zones> alive{};
  Vector<std::uint8_t> no_bad_prefix{};
  ClockLimitTable limits{};

  [[nodiscard]] constexpr bool starts_at(Id id) const {
    const Node& node = graph.nodes[id];
    bool alive_at_zero = false;
    for (const Zone& zone : alive[id]) {
      alive_at_zero = alive_at_zero || zone.includes(Zone::origin(node.dimension() - 1));
    }
    return node.initial && alive_at_zero;
  }
};

/// Drops the arcs that lead to no state with a non-empty language.
constexpr void drop_dead_arcs(Graph& graph, const Vector<Zones>& alive, Budget& budget) {
  Vector<std::uint8_t> keep(graph.arcs.size());
  for (Id target = 0; target < graph.nodes.size(); ++target) {
    for (const Zone& zone : alive[target]) {
      TIMON_ASSERT(graph.is_zone_of(target, zone));
      const Constraints goal = essential_constraints(zone, graph.nodes[target].domain);
      for (const Id id : graph.nodes[target].incoming) {
        if (keep[id] != 0 || budget.exhausted()) continue;
        keep[id] = predecessors(graph, graph.arcs[id], goal, budget).empty() ? 0 : 1;
      }
    }
  }
  graph.keep_arcs(keep);
}

/// `automaton` is in normal form. The result means nothing if the budget is exhausted.
[[gnu::cold]] constexpr Analysis analyse(Automaton& automaton, bool divergence, Budget& budget) {
  Analysis result{graph_of(automaton, budget)};
  Graph& graph = result.graph;
  drop_inactive_clocks(graph, budget);
  if (!budget.exhausted()) restrict_to_reachable(graph, budget);
  if (!budget.exhausted()) result.alive = NonEmptySearch{graph, divergence, budget}.run();
  if (budget.exhausted()) return result;
  drop_dead_arcs(graph, result.alive, budget);
  const Condition possible = possible_events(automaton.alphabet, automaton.conditions);
  result.no_bad_prefix =
      nodes_without_bad_prefix(graph, result.alive, possible, automaton.conditions, budget);
  result.limits = clock_limits(graph, Steering::ignore_lossless, budget);
  return result;
}

}  // namespace timon::detail
