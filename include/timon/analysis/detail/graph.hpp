#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

#include "timon/automaton/detail/automaton.hpp"
#include "timon/core/budget.hpp"
#include "timon/core/detail/invariant.hpp"
#include "timon/core/vector.hpp"
#include "timon/zone/dbm.hpp"
#include "timon/zone/detail/essential.hpp"

// An automaton as analysis sees it: every location numbers its own clocks, so that its zones are
// no larger than they must be.
namespace timon::detail {

using Zone = Dbm<Time>;
using Zones = Vector<Zone>;
using Constraints = Vector<Difference<Time>>;
/// Indexed by a clock's number at some location; entry 0 is always 0.
using ClockMap = Vector<std::uint8_t>;

struct Node {
  ClockMap clocks{};  ///< The automaton's number for each clock.
  bool initial = false;
  Vector<Id> incoming{};
  Vector<Id> outgoing{};
  /// Includes every valuation that a run can have here. Analysis ignores the rest.
  Zone domain = Zone::universe();

  [[nodiscard]] constexpr std::size_t dimension() const { return clocks.size(); }
  [[nodiscard]] constexpr std::size_t cells() const { return dimension() * dimension(); }
};

struct Arc {
  Id source = 0;
  Id target = 0;
  Condition label = always;
  ClockBounds guard{};  ///< Over the source's clocks.
  ClockMap origins{};   ///< For each clock of the target, the source's clock, or 0 for a reset.
  std::uint64_t postponed = 0;
};

/// Node `n` is the automaton's location `n`.
struct Graph {
  Vector<Node> nodes{};
  Vector<Arc> arcs{};

  /// Whether `arc` joins two nodes, reads only clocks of its source, and gives each clock of its
  /// target a value.
  [[nodiscard]] constexpr bool fits(const Arc& arc) const {
    if (greater(arc.source, arc.target) >= nodes.size()) return false;
    const std::size_t dimension = nodes[arc.source].dimension();
    bool sound = arc.origins.size() == nodes[arc.target].dimension() && arc.origins[0] == 0;
    for (const std::uint8_t origin : arc.origins) sound &= origin < dimension;
    for (const ClockBound& bound : arc.guard) sound &= bound.clock < dimension;
    return sound;
  }

  /// Whether `zone` is over the clocks of `node`, and lies in its domain unless it has overflowed.
  [[nodiscard]] constexpr bool is_zone_of(Id node, const Zone& zone) const {
    return zone.clocks() + 1 == nodes[node].dimension() &&
           (zone.invalid() || nodes[node].domain.includes(zone));
  }

  /// Keeps the arcs that are marked, and lists them at their nodes.
  [[gnu::noinline]] constexpr void keep_arcs(const Vector<std::uint8_t>& keep) {
    TIMON_ASSERT(keep.size() == arcs.size());
    for (Node& node : nodes) node.incoming = node.outgoing = {};
    Id kept = 0;
    for (Id id = 0; id < arcs.size(); ++id) {
      if (keep[id] == 0) continue;
      TIMON_ASSERT(fits(arcs[id]));
      nodes[arcs[id].source].outgoing.push_back(kept);
      nodes[arcs[id].target].incoming.push_back(kept);
      std::swap(arcs[kept++], arcs[id]);
    }
    while (arcs.size() > kept) arcs.pop_back();
  }
};

/// The graph of an automaton in normal form, with all its clocks at every node.
[[gnu::cold]] constexpr Graph graph_of(const Automaton& automaton, Budget& budget) {
  ClockMap all(automaton.clocks.size() + 1);
  for (std::size_t clock = 0; clock < all.size(); ++clock) {
    all[clock] = static_cast<std::uint8_t>(clock);
  }
  Graph graph;
  budget.hold(automaton.locations.size() * (sizeof(Node) + 17 * all.size()));
  budget.hold(automaton.edges.size() * (2 * sizeof(Arc) + all.size()));
  if (budget.exhausted()) return graph;
  TIMON_ASSERT(is_in_normal_form(automaton));
  for (const Location& location : automaton.locations)
    graph.nodes.push_back({all, location.initial});
  for (const Edge& edge : automaton.edges) {
    ClockMap origins = all;
    for (const Assignment& assignment : edge.assignments) {
      origins[assignment.clock] = assignment.source;
    }
    graph.arcs.push_back(
        {edge.source, edge.target, edge.label, edge.guard, std::move(origins), edge.postponed});
  }
  graph.keep_arcs(Vector<std::uint8_t>(graph.arcs.size(), 1));
  return graph;
}

/// First in, first out, with each node waiting at most once.
class Worklist {
 public:
  constexpr explicit Worklist(std::size_t nodes) : ring_(nodes), waiting_(nodes) {}

  [[nodiscard]] constexpr bool empty() const { return size_ == 0; }

  constexpr void push(Id node) {
    if (std::exchange(waiting_[node], 1) == 0) ring_[(head_ + size_++) % ring_.size()] = node;
  }

  constexpr Id pop() {
    TIMON_ASSERT(!empty());
    const Id node = ring_[head_];
    head_ = (head_ + 1) % ring_.size();
    --size_;
    waiting_[node] = 0;
    return node;
  }

 private:
  Vector<Id> ring_;
  Vector<std::uint8_t> waiting_;
  std::size_t head_ = 0;
  std::size_t size_ = 0;
};

}  // namespace timon::detail
