#pragma once

#include <cstddef>
#include <utility>

#include "timon/analysis/detail/predecessors.hpp"
#include "timon/core/detail/invariant.hpp"
#include "timon/core/vector.hpp"
#include "timon/zone/detail/difference.hpp"

namespace timon::detail {

/// A set of states, closed under waiting backwards, that grows to all that can reach it.
///
/// Each node has a ceiling that includes whatever can still be found there. A node that has
/// reached its ceiling is `full`, and costs no more work. At first all are full and empty.
class BackwardReach {
 public:
  constexpr BackwardReach(const Graph& graph, Budget& budget)
      : graph_{graph},
        budget_{budget},
        entries_(graph.nodes.size()),
        final_{graph.nodes.size()},
        queue_{graph.nodes.size()} {}

  [[nodiscard]] constexpr const Zones& zones(Id node) const { return entries_[node].passed; }
  [[nodiscard]] constexpr const Zones& ceiling(Id node) const { return entries_[node].ceiling; }
  [[nodiscard]] constexpr bool full(Id node) const { return entries_[node].full; }

  /// Starts over at `node` from `known`, whose predecessors need not be looked for.
  [[gnu::noinline]] constexpr void open(Id node, Zones known, Zones ceiling) {
    entries_[node].passed = std::move(known);
    entries_[node].ceiling = std::move(ceiling);
    update_full(node);
  }

  constexpr void close(Id node) { entries_[node].full = true; }

  /// Adds `zone` and whatever leads to it by waiting.
  [[gnu::noinline]] constexpr void add(Id node, Zone zone) {
    Entry& entry = entries_[node];
    if (entry.full || zone.empty() || budget_.exhausted()) return;
    zone.past();
    TIMON_ASSERT(graph_.is_zone_of(node, zone));
    if (covers(entry.passed, zone, budget_.work())) return;
    zone = absorb_grown(entry.passed, std::move(zone), budget_.work());
    entry.full = entry.ceiling.size() == 1 && zone.includes(entry.ceiling[0]);
    absorb(entry.waiting, std::move(zone));
    account(node);
    (entry.full ? final_ : queue_).push(node);
  }

  /// Algorithm 2 of the paper. A node's waiting zones are merged before they are followed back,
  /// which keeps the orders in which independent deadlines can fall from multiplying.
  [[gnu::noinline]] constexpr void backward_reach() {
    while (!(final_.empty() && queue_.empty()) && !budget_.exhausted()) {
      const Id target = (final_.empty() ? queue_ : final_).pop();
      for (const Zone& zone : take_waiting(target)) {
        const Constraints goal = describe(target, zone);
        for (const Id id : graph_.nodes[target].incoming) {
          const Arc& arc = graph_.arcs[id];
          if (full(arc.source)) continue;
          const auto find = is_heartbeat(arc) ? heartbeat_predecessors : predecessors;
          add(arc.source, find(graph_, arc, goal, budget_));
        }
      }
    }
  }

  [[gnu::noinline]] constexpr Constraints describe(Id node, const Zone& zone) {
    TIMON_ASSERT(graph_.is_zone_of(node, zone));
    budget_.spend(4 * graph_.nodes[node].cells() * graph_.nodes[node].dimension());
    return essential_constraints(zone, graph_.nodes[node].domain);
  }

 private:
  struct Entry {
    Zones passed{};
    Zones waiting{};  // Those of `passed` whose predecessors are still to be found.
    Zones ceiling{};
    std::size_t bytes = 0;
    bool full = true;
  };

  constexpr Zones take_waiting(Id node) {
    Entry& entry = entries_[node];
    if (entry.waiting.empty()) return {};
    merge_if_convex(entry.passed, budget_.work());
    Zones fresh;
    for (const Zone& zone : entry.passed) {
      bool is_fresh = false;
      for (const Zone& waiting : entry.waiting) is_fresh = is_fresh || zone.includes(waiting);
      if (is_fresh) fresh.push_back(zone);
    }
    entry.waiting.clear();
    update_full(node);
    return fresh;
  }

  constexpr void update_full(Id node) {
    Entry& entry = entries_[node];
    entry.full = true;
    for (const Zone& zone : entry.ceiling) {
      entry.full = entry.full && covers(entry.passed, zone, budget_.work());
    }
    account(node);
  }

  constexpr void account(Id node) {
    Entry& entry = entries_[node];
    budget_.release(entry.bytes);
    entry.bytes = (entry.passed.size() + entry.waiting.size() + entry.ceiling.size()) *
                  (2 * sizeof(Zone) + graph_.nodes[node].cells() * sizeof(Time));
    budget_.hold(entry.bytes);
  }

  const Graph& graph_;
  Budget& budget_;
  Vector<Entry> entries_;
  Worklist final_;  // Full nodes go first: their large zones make many small ones unnecessary.
  Worklist queue_;
};

}  // namespace timon::detail
