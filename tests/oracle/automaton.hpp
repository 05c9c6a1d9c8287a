#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "random.hpp"

namespace oracle {

enum class Relation { less, less_equal, equal, greater_equal, greater };

struct Constraint {
  std::size_t clock = 0;
  Relation relation = Relation::less_equal;
  int constant = 0;
  /// Is subtracted from `clock`. Regions decide that only while invariants bound both clocks.
  std::optional<std::size_t> minus{};
};

struct Location {
  bool initial = false;
  bool accepting = false;
  /// Upper bounds only. They hold on entry and for as long as a run stays.
  std::vector<Constraint> invariant{};
};

struct Edge {
  std::size_t source = 0;
  std::size_t target = 0;
  std::size_t letter = 0;
  std::vector<Constraint> guard{};
  std::vector<std::size_t> resets{};
};

/// A timed Büchi automaton. Letters and clocks count from 0, and clocks start at time 0.
struct Automaton {
  std::size_t letters = 0;
  std::size_t clocks = 0;
  std::vector<Location> locations{};
  std::vector<Edge> edges{};
};

/// Multiplies every constant, so that integer stamps can fall between the original constants.
inline Automaton scaled(Automaton automaton, int factor) {
  for (Location& location : automaton.locations) {
    for (Constraint& bound : location.invariant) bound.constant *= factor;
  }
  for (Edge& edge : automaton.edges) {
    for (Constraint& bound : edge.guard) bound.constant *= factor;
  }
  return automaton;
}

/// Counts are exact. `max_constant` is at least 1.
struct AutomatonShape {
  std::size_t locations = 4;
  std::size_t clocks = 2;
  std::size_t letters = 2;
  int max_constant = 4;
  /// One initial location, and disjoint guards for each location and letter.
  bool deterministic = false;
  int accepting_percent = 40;
  int invariant_percent = 15;
  int reset_percent = 35;
  int missing_edge_percent = 10;
};

namespace detail {

using Guards = std::vector<std::vector<Constraint>>;

inline Constraint random_constraint(Random& random, const AutomatonShape& shape) {
  return {random.below(shape.clocks), static_cast<Relation>(random.between(0, 4)),
          random.between(0, shape.max_constant)};
}

inline Guards arbitrary_guards(Random& random, const AutomatonShape& shape) {
  Guards guards(1 + random.below(3));
  if (shape.clocks == 0) return guards;
  for (auto& guard : guards) {
    for (int size = random.between(0, 2); size > 0; --size) {
      guard.push_back(random_constraint(random, shape));
    }
  }
  return guards;
}

/// Every valuation satisfies exactly one of the guards.
inline Guards partitioning_guards(Random& random, const AutomatonShape& shape) {
  using enum Relation;
  const std::vector<std::vector<Relation>> splits{
      {less, greater_equal}, {less_equal, greater}, {less, equal, greater}};
  Guards guards(1);
  if (shape.clocks == 0) return guards;
  for (int cuts = random.between(0, 2); cuts > 0; --cuts) {
    std::swap(guards[random.below(guards.size())], guards.back());
    const std::vector<Constraint> whole = guards.back();
    guards.pop_back();
    const Constraint cut = random_constraint(random, shape);
    for (const Relation relation : random.pick(splits)) {
      guards.push_back(whole);
      guards.back().push_back({cut.clock, relation, cut.constant});
    }
  }
  return guards;
}

inline Location random_location(Random& random, const AutomatonShape& shape) {
  Location location{!shape.deterministic && random.percent(20),
                    random.percent(shape.accepting_percent)};
  if (shape.clocks > 0 && random.percent(shape.invariant_percent)) {
    location.invariant.push_back({random.below(shape.clocks),
                                  random.pick(std::array{Relation::less, Relation::less_equal}),
                                  random.between(1, shape.max_constant)});
  }
  return location;
}

}  // namespace detail

/// Location 0 is initial, and at least one location is accepting.
inline Automaton random_automaton(Random& random, const AutomatonShape& shape = {}) {
  Automaton automaton{shape.letters, shape.clocks};
  while (automaton.locations.size() < shape.locations) {
    automaton.locations.push_back(detail::random_location(random, shape));
  }
  automaton.locations.front().initial = true;
  automaton.locations[random.below(shape.locations)].accepting = true;

  for (std::size_t source = 0; source < shape.locations; ++source) {
    for (std::size_t letter = 0; letter < shape.letters; ++letter) {
      for (const auto& guard : shape.deterministic ? detail::partitioning_guards(random, shape)
                                                   : detail::arbitrary_guards(random, shape)) {
        if (random.percent(shape.missing_edge_percent)) continue;
        Edge edge{source, random.below(shape.locations), letter, guard};
        for (std::size_t clock = 0; clock < shape.clocks; ++clock) {
          if (random.percent(shape.reset_percent)) edge.resets.push_back(clock);
        }
        automaton.edges.push_back(edge);
      }
    }
  }
  return automaton;
}

}  // namespace oracle
