#pragma once

#include <cstdint>

#include "timon/analysis/detail/acceptance.hpp"
#include "timon/analysis/detail/backward_reach.hpp"
#include "timon/analysis/detail/components.hpp"
#include "timon/core/detail/invariant.hpp"
#include "timon/core/vector.hpp"

namespace timon::detail {

/// One zone around all states of `node` that can take an arc now or later. Empty without arcs.
[[gnu::noinline]] constexpr Zones movable_states(const Graph& graph, const Node& node) {
  if (node.outgoing.empty()) return {};
  Words latest(node.dimension(), ClockLimits::no_upper);
  for (const Id id : node.outgoing) {
    Words limit(node.dimension(), raw::infinity<Time>);
    for (const ClockBound& bound : graph.arcs[id].guard) {
      if (bound.upper && !bound.steering) limit[bound.clock] = bound.encoded();
    }
    for (std::size_t x = 1; x < limit.size(); ++x) latest[x] = greater(latest[x], limit[x]);
  }
  Zone zone = node.domain;
  for (std::size_t x = 1; x < latest.size(); ++x) ZoneAccess::tighten(zone, x, 0, latest[x]);
  return {zone};
}

/// Whether `arc` is a loop that, once it has fired, can fire for ever while time passes.
constexpr bool repeats_for_ever(const Arc& arc) {
  bool repeats = arc.source == arc.target;
  for (const ClockBound& bound : arc.guard) {
    repeats = repeats && (bound.steering ||
                          (bound.upper && bound.constant > 0 && arc.origins[bound.clock] == 0));
  }
  return repeats;
}

/// Finds the states with a non-empty language.
class NonEmptySearch {
 public:
  constexpr NonEmptySearch(const Graph& graph, bool divergence, Budget& budget)
      : graph_{graph},
        budget_{budget},
        conditions_{graph, divergence, budget},
        proven_{graph, budget},
        round_{graph, budget},
        inside_(graph.nodes.size()) {}

  /// By node. Most states can reach a node where they may idle, which one backward search shows.
  /// The nested fixpoint runs on what is left, one component at a time from the bottom.
  [[gnu::cold]] constexpr Vector<Zones> run() {
    for (Id id = 0; id < graph_.nodes.size(); ++id) {
      proven_.open(id, {}, movable_states(graph_, graph_.nodes[id]));
      add_idling(id);
    }
    proven_.backward_reach();

    Vector<std::uint8_t> undecided;
    for (Id id = 0; id < graph_.nodes.size(); ++id) undecided.push_back(proven_.full(id) ? 0 : 1);
    for (const Vector<Id>& component : components(graph_, undecided)) {
      if (!budget_.exhausted()) solve(component);
    }
    Vector<Zones> states;
    for (Id id = 0; id < graph_.nodes.size(); ++id) states.push_back(proven_.zones(id));
    return states;
  }

 private:
  /// Adds the states that accept by staying at `id`: on one loop, or on several without guards.
  constexpr void add_idling(Id id) {
    std::uint64_t postponed = ~std::uint64_t{0};
    for (const Id arc_id : graph_.nodes[id].outgoing) {
      const Arc& arc = graph_.arcs[arc_id];
      if (!repeats_for_ever(arc)) continue;
      const Zone start = predecessors(graph_, arc, {}, budget_);
      if (start.includes(graph_.nodes[id].domain)) postponed &= arc.postponed;
      if (arc.postponed == 0) proven_.add(id, start);
    }
    if (postponed == 0) proven_.add(id, graph_.nodes[id].domain);
  }

  constexpr void solve(const Vector<Id>& component) {
    Vector<Id> arcs;
    for (const Id id : component) inside_[id] = proven_.full(id) ? 0 : 1;
    for (const Id id : component) {
      for (const Id arc : graph_.nodes[id].outgoing) {
        if (inside_[id] != 0 && inside_[graph_.arcs[arc].target] != 0) arcs.push_back(arc);
      }
    }
    if (!arcs.empty()) {
      buchi_fixpoint(component, conditions_.among(arcs));
      for (const Id id : component) {
        for (const Zone& zone : round_.zones(id)) proven_.add(id, zone);
        round_.close(id);
      }
      proven_.backward_reach();
    }
    for (const Id id : component) inside_[id] = 0;
  }

  /// Algorithm 3 of the paper, for several conditions at once (Emerson and Lei): keeps the states
  /// that can pass a condition and stay among those kept, until no condition removes any.
  constexpr void buchi_fixpoint(const Vector<Id>& component,
                                const Vector<AcceptanceCondition>& conditions) {
    TIMON_ASSERT(!component.empty() && !conditions.empty());
    for (const Id id : component) round_.open(id, proven_.ceiling(id), {});
    std::size_t stable = 0;
    for (std::size_t turn = 0; stable < conditions.size() && !budget_.exhausted(); ++turn) {
      for (const Id id : component) round_.open(id, proven_.zones(id), round_.zones(id));
      for (const Id id : component) add_passing(id, conditions[turn % conditions.size()]);
      round_.backward_reach();

      bool unchanged = true;
      for (const Id id : component) unchanged &= round_.full(id);
      stable = unchanged ? stable + 1 : 0;
    }
  }

  /// Adds the states that pass `condition` on an arc into what the last round kept at `target`.
  constexpr void add_passing(Id target, AcceptanceCondition condition) {
    budget_.spend(200);
    for (const Zone& zone : round_.ceiling(target)) {
      if (covers(proven_.zones(target), zone, budget_.work())) continue;
      const Constraints goal = round_.describe(target, zone);
      for (const Id id : graph_.nodes[target].incoming) {
        const Arc& arc = graph_.arcs[id];
        if (round_.full(arc.source) || !AcceptanceConditions::can_pass(arc, condition)) continue;
        round_.add(arc.source, conditions_.passing(arc, condition, goal));
      }
    }
  }

  const Graph& graph_;
  Budget& budget_;
  AcceptanceConditions conditions_;
  BackwardReach proven_;
  BackwardReach round_;
  Vector<std::uint8_t> inside_;
};

}  // namespace timon::detail
