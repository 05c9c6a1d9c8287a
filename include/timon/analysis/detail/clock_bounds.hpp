#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

#include "timon/analysis/detail/graph.hpp"
#include "timon/core/detail/invariant.hpp"
#include "timon/core/vector.hpp"

namespace timon::detail {

/// The guards that a clock can still meet before it is reset, as encoded bounds (Behrmann,
/// Bouyer, Fleury and Larsen).
struct ClockLimits {
  static constexpr Time no_lower = raw::at_most(Time{0});
  static constexpr Time no_upper = raw::less_than(Time{0});

  Time lower = no_lower;  ///< On `0 - x`: the lower guard that is passed last.
  Time upper = no_upper;  ///< On `x - 0`: the upper guard that fails last.

  constexpr bool include(const ClockLimits& other) {
    const bool changed = other.lower < lower || other.upper > upper;
    lower = lesser(lower, other.lower);
    upper = greater(upper, other.upper);
    return changed;
  }
  [[nodiscard]] constexpr bool active() const { return lower != no_lower || upper != no_upper; }
};

/// By node, then by clock.
using ClockLimitTable = Vector<Vector<ClockLimits>>;

enum class Steering : std::uint8_t { ignore, ignore_lossless, obey };

constexpr bool is_ignored(const ClockBound& bound, Steering steering) {
  return (bound.steering && steering == Steering::ignore) ||
         (bound.lossless && steering == Steering::ignore_lossless);
}

[[gnu::noinline]] constexpr ClockLimitTable clock_limits(const Graph& graph, Steering steering,
                                                         Budget& budget) {
  ClockLimitTable limits;
  Worklist changed{graph.nodes.size()};
  for (const Node& node : graph.nodes) limits.push_back(Vector<ClockLimits>(node.dimension()));
  for (const Arc& arc : graph.arcs) {
    for (const ClockBound& bound : arc.guard) {
      if (is_ignored(bound, steering)) continue;
      ClockLimits met;
      (bound.upper ? met.upper : met.lower) = bound.encoded();
      limits[arc.source][bound.clock].include(met);
      changed.push(arc.source);
    }
  }
  while (!changed.empty() && !budget.exhausted()) {
    const Id target = changed.pop();
    for (const Id id : graph.nodes[target].incoming) {
      const Arc& arc = graph.arcs[id];
      budget.spend(10 + 2 * arc.origins.size());
      for (std::size_t clock = 1; clock < arc.origins.size(); ++clock) {
        const std::uint8_t origin = arc.origins[clock];
        if (origin != 0 && limits[arc.source][origin].include(limits[target][clock])) {
          changed.push(arc.source);
        }
      }
    }
  }
  return limits;
}

/// Leaves each node only the clocks that a guard can still read (Daws and Yovine).
[[gnu::cold]] constexpr void drop_inactive_clocks(Graph& graph, Budget& budget) {
  const ClockLimitTable limits = clock_limits(graph, Steering::obey, budget);
  Vector<ClockMap> renumbered;
  for (Id id = 0; id < graph.nodes.size() && !budget.exhausted(); ++id) {
    Node& node = graph.nodes[id];
    const ClockMap all = std::exchange(node.clocks, ClockMap(1));
    ClockMap& numbers = renumbered.push_back(ClockMap(all.size()));
    for (std::size_t clock = 1; clock < all.size(); ++clock) {
      if (!limits[id][clock].active()) continue;
      numbers[clock] = static_cast<std::uint8_t>(node.dimension());
      node.clocks.push_back(all[clock]);
    }
    node.domain = Zone::universe(node.dimension() - 1);
    budget.hold(node.cells() * sizeof(Time));
  }
  if (budget.exhausted()) return;
  for (Arc& arc : graph.arcs) {
    const ClockMap& from = renumbered[arc.source];
    const ClockMap& to = renumbered[arc.target];
    for (ClockBound& bound : arc.guard) bound.clock = from[bound.clock];
    for (std::size_t clock = 1; clock < to.size(); ++clock) {
      if (to[clock] != 0) arc.origins[to[clock]] = from[arc.origins[clock]];
    }
    arc.origins.resize(graph.nodes[arc.target].dimension());
    TIMON_ASSERT(graph.fits(arc));
  }
}

}  // namespace timon::detail
