#pragma once

#include <cstddef>
#include <cstdint>

#include "timon/analysis/detail/graph.hpp"
#include "timon/core/detail/invariant.hpp"
#include "timon/core/vector.hpp"

namespace timon::detail {

/// Finds for each node the pairs of clocks that every run has reset in the same order. That is
/// cheap, and unlike bounds on values it stays true when a monitor saturates old clocks.
class ClockOrder {
 public:
  constexpr ClockOrder(const Graph& graph, Budget& budget)
      : graph_{graph}, at_most_(graph.nodes.size()), possible_(graph.arcs.size()) {
    Worklist changed{graph.nodes.size()};
    for (Id id = 0; id < graph.nodes.size(); ++id) {
      if (!graph.nodes[id].initial) continue;
      at_most_[id] = Flags(graph.nodes[id].cells(), 1);
      changed.push(id);
    }
    while (!changed.empty() && !budget.exhausted()) {
      for (const Id id : graph.nodes[changed.pop()].outgoing) {
        const Arc& arc = graph.arcs[id];
        budget.spend(20 + graph.nodes[arc.target].cells());
        if (possible_[id] == 0 && !can_fire(arc)) continue;
        possible_[id] = 1;
        if (follow(arc)) changed.push(arc.target);
      }
    }
  }

  [[nodiscard]] constexpr const Vector<std::uint8_t>& possible_arcs() const { return possible_; }

  [[nodiscard]] constexpr Zone domain(Id node) const {
    const std::size_t size = graph_.nodes[node].dimension();
    const Flags& at_most = at_most_[node];
    return ZoneAccess::build<Time>(size - 1, [&](std::size_t i, std::size_t j) {
      const bool known =
          i == 0 || i == j || (j != 0 && !at_most.empty() && at_most[i * size + j] != 0);
      return known ? raw::at_most(Time{0}) : raw::infinity<Time>;
    });
  }

 private:
  using Flags = Vector<std::uint8_t>;

  [[nodiscard]] constexpr bool can_fire(const Arc& arc) const {
    const std::size_t size = graph_.nodes[arc.source].dimension();
    for (const ClockBound& low : arc.guard) {
      if (low.upper) continue;
      for (const ClockBound& high : arc.guard) {
        if (high.upper && at_most_[arc.source][low.clock * size + high.clock] != 0 &&
            raw::contradict(low.encoded(), high.encoded())) {
          return false;
        }
      }
    }
    return true;
  }

  /// Weakens the target's order to what also holds after `arc`. True if that changed it.
  constexpr bool follow(const Arc& arc) {
    TIMON_ASSERT(!at_most_[arc.source].empty());
    const std::size_t size = arc.origins.size();
    const std::size_t source_size = graph_.nodes[arc.source].dimension();
    bool changed = at_most_[arc.target].empty();
    if (changed) at_most_[arc.target] = Flags(size * size, 1);
    const std::uint8_t* const origins = arc.origins.data();
    const std::uint8_t* const before = at_most_[arc.source].data();
    std::uint8_t* const after = at_most_[arc.target].data();
    for (std::size_t i = 1; i < size; ++i) {
      for (std::size_t j = 1; origins[i] != 0 && j < size; ++j) {
        if (after[i * size + j] == 0) continue;
        if (origins[j] != 0 && before[origins[i] * source_size + origins[j]] != 0) continue;
        after[i * size + j] = 0;
        changed = true;
      }
    }
    return changed;
  }

  const Graph& graph_;
  Vector<Flags> at_most_;  // Whether `x_i <= x_j`; empty until the node is reached.
  Flags possible_;
};

/// Narrows the domains to the order of their clocks, and drops the arcs that no run can take.
[[gnu::cold]] constexpr void restrict_to_reachable(Graph& graph, Budget& budget) {
  const ClockOrder order{graph, budget};
  if (budget.exhausted()) return;
  for (Id id = 0; id < graph.nodes.size(); ++id) graph.nodes[id].domain = order.domain(id);
  graph.keep_arcs(order.possible_arcs());
}

}  // namespace timon::detail
