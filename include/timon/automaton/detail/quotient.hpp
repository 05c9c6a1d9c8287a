#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>

#include "timon/automaton/detail/automaton.hpp"
#include "timon/core/budget.hpp"
#include "timon/core/detail/invariant.hpp"
#include "timon/core/vector.hpp"

namespace timon::detail {

/// Merges the locations of an automaton in normal form that no edge tells apart, and the edges
/// that differ only in their labels.
class Quotient {
 public:
  [[gnu::cold]] constexpr Quotient(Automaton& automaton, Budget& budget)
      : automaton_{automaton},
        budget_{budget},
        outgoing_{outgoing_edges(automaton)},
        classes_(automaton.locations.size()) {
    Interner effects;
    Words key;
    for (const Edge& edge : automaton.edges) {
      key.assign(1, static_cast<Time>(edge.postponed));
      for (const ClockBound& bound : edge.guard) {
        append(key, {bound.encoded(), bound.clock * 4 + bound.upper * 2 + bound.steering});
      }
      for (const Assignment& move : edge.assignments) append(key, {move.clock, -1 - move.source});
      effects_.push_back(effects.intern(key));
    }
  }

  [[gnu::cold]] constexpr void apply() {
    // A long chain splits off one class a round; what it would gain is not worth those rounds.
    constexpr int most_rounds = 64;
    Id classes = 1;
    for (int round = 0; refine(classes) && !budget_.exhausted(); ++round) {
      if (round < most_rounds) continue;
      for (Id id = 0; id < classes_.size(); ++id) classes_[id] = id;
      break;
    }
    if (!budget_.exhausted()) rebuild();
  }

 private:
  struct Bundle {
    Time key;  // The effect and the target's class.
    Id edge;
    Condition label;
  };

  [[gnu::noinline]] constexpr Vector<Bundle> bundles(Id location) {
    Vector<Bundle> all;
    for (const Id id : outgoing_[location]) {
      const Edge& edge = automaton_.edges[id];
      all.push_back({Time{effects_[id]} << 32U | classes_[edge.target], id, edge.label});
    }
    budget_.spend(200 + 100 * all.size());
    std::sort(all.begin(), all.end(),
              [](const Bundle& a, const Bundle& b) { return a.key < b.key; });
    std::size_t size = 0;
    for (const Bundle& bundle : all) {
      if (size > 0 && all[size - 1].key == bundle.key) {
        all[size - 1].label = automaton_.conditions.either(all[size - 1].label, bundle.label);
      } else {
        all[size++] = bundle;
      }
    }
    all.resize(size);
    return all;
  }

  /// Classes are numbered in the order of their first locations. False if none was split.
  constexpr bool refine(Id& classes) {
    Interner signatures;
    Vector<Id> refined;
    for (Id id = 0; id < classes_.size(); ++id) {
      Words signature{classes_[id]};
      for (const Bundle& bundle : bundles(id)) append(signature, {bundle.key, bundle.label});
      refined.push_back(signatures.intern(signature));
    }
    classes_ = std::move(refined);
    return std::exchange(classes, signatures.size()) != signatures.size();
  }

  constexpr void rebuild() {
    Vector<Location> locations;
    Vector<Edge> edges;
    for (Id id = 0; id < classes_.size(); ++id) {
      Location& location = automaton_.locations[id];
      if (classes_[id] < locations.size()) {
        Location& merged = locations[classes_[id]];
        // A location's own name says more than that it is where runs start.
        if (merged.initial && !location.initial && merged.name.empty()) merged.name = location.name;
        merged.initial |= location.initial;
        continue;
      }
      locations.push_back(std::move(location));
      for (const Bundle& bundle : bundles(id)) {
        Edge& edge = edges.push_back(std::move(automaton_.edges[bundle.edge]));
        edge.source = classes_[id];
        edge.target = classes_[edge.target];
        edge.label = bundle.label;
      }
    }
    automaton_.locations = std::move(locations);
    automaton_.edges = std::move(edges);
    TIMON_ASSERT(is_in_normal_form(automaton_));
  }

  Automaton& automaton_;
  Budget& budget_;
  Vector<Vector<Id>> outgoing_;
  Vector<Id> effects_;  // For each edge: equal if guard, assignments and acceptance are.
  Vector<Id> classes_;
};

}  // namespace timon::detail
