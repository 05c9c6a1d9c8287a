#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <type_traits>

#include "timon/automaton/alphabet.hpp"
#include "timon/automaton/detail/conditions.hpp"
#include "timon/core/relation.hpp"
#include "timon/core/result.hpp"
#include "timon/core/time.hpp"
#include "timon/core/vector.hpp"
#include "timon/zone/bound.hpp"

// The data behind `Tba`.
namespace timon::detail {

inline constexpr Id max_clocks = 250;
inline constexpr Id max_acceptance_sets = 64;

/// One side of a range for `clock - minus`. Clocks are numbered from 1; 0 is the constant zero.
struct ClockBound {
  Time constant = 0;
  std::uint8_t clock = 0;
  bool upper = false;
  bool strict = false;
  /// The bound only steers between edges that are all sound, so analysis may leave it out: a
  /// run that ignores it still accepts only words of the language.
  bool steering = false;
  /// It steers, and obeying it loses no word from any state. Comparing states may leave it out too.
  bool lossless = false;
  /// Always 0 in normal form, so that analysis and the engines meet no differences.
  std::uint8_t minus = 0;

  /// The same bound as a constraint on `x_left - x_right`.
  [[nodiscard]] constexpr std::size_t left() const { return upper ? clock : minus; }
  [[nodiscard]] constexpr std::size_t right() const { return upper ? minus : clock; }
  [[nodiscard]] constexpr Time encoded() const {
    const Time value = upper ? constant : -constant;
    return strict ? raw::less_than(value) : raw::at_most(value);
  }

  [[nodiscard]] constexpr Relation relation() const {
    if (upper) return strict ? Relation::less : Relation::at_most;
    return strict ? Relation::greater : Relation::at_least;
  }

  [[nodiscard]] constexpr ClockBound negated() const {
    return {constant, clock, !upper, !strict, steering, lossless, minus};
  }
  [[nodiscard]] constexpr bool holds_at_zero() const { return encoded() > 0; }

  friend constexpr bool operator==(const ClockBound&, const ClockBound&) = default;
};

using ClockBounds = Vector<ClockBound>;

/// Appends the one or two bounds that say `clock - minus relation constant`.
constexpr void append_comparison(ClockBounds& bounds, std::uint8_t clock, std::uint8_t minus,
                                 Relation relation, Time constant) {
  ClockBound bound{
      .constant = constant, .clock = clock, .strict = is_strict(relation), .minus = minus};
  if (relation >= Relation::equal) bounds.push_back(bound);
  bound.upper = true;
  if (relation <= Relation::equal) bounds.push_back(bound);
}

/// `clock := source`, where source 0 is a reset. An edge's assignments happen at once. A value
/// only ever moves to a lower clock, so none can circle for ever, and its old clock is then either
/// assigned too or no longer read.
struct Assignment {
  std::uint8_t clock = 0;
  std::uint8_t source = 0;
};

struct Edge {
  Id source = 0;
  Id target = 0;
  Condition label = always;
  ClockBounds guard{};
  Vector<Assignment> assignments{};
  /// A run is accepting if no bit is set on all its edges from some point on.
  std::uint64_t postponed = 0;

  /// The clock whose value `clock` has after this edge.
  [[nodiscard]] constexpr std::uint8_t origin_of(std::uint8_t clock) const {
    for (const Assignment& assignment : assignments) {
      if (assignment.clock == clock) return assignment.source;
    }
    return clock;
  }

  [[nodiscard]] constexpr std::size_t bytes() const {
    return 2 * sizeof(Edge) + guard.size() * sizeof(ClockBound) + 2 * assignments.size();
  }
};

struct Location {
  Text name{};
  bool initial = false;
  bool accepting = false;
  ClockBounds invariant{};
};

struct Automaton {
  Alphabet alphabet = Alphabet::letters();
  Conditions conditions{};  ///< Variable `v` is the alphabet's name number `v`.
  Vector<Text> clocks{};
  Vector<Location> locations{};
  Vector<Edge> edges{};
  Id acceptance_sets = 0;
  /// The length of a tick, where the constants are durations; otherwise 0.
  Time ticks_per_second = 0;
  /// The constants are already in the monitor's ticks.
  bool in_ticks = false;
  /// A power of ten by which every constant is to be divided: `x <= 3.5` is 35 over 10.
  Time denominator = 1;
  /// The first mistake made while building.
  Error error{};

  constexpr void refuse(const Error& mistake) {
    if (error.code == Errc::none) error = mistake;
  }

  constexpr Id add_location(const Location& location) {
    locations.push_back(location);
    return count(locations) - 1;
  }

  constexpr std::uint8_t add_clock(std::string_view name) {
    if (clocks.size() == max_clocks) {
      refuse(fail(Errc::limit, {"the automaton exceeds the limit of ", digits(max_clocks),
                                " clocks; split the property"}));
    } else {
      clocks.push_back(Text{name});
    }
    return static_cast<std::uint8_t>(clocks.size());
  }

  /// The first of `sets` new bits for `Edge::postponed`.
  constexpr Id add_acceptance_sets(Id sets) {
    if (acceptance_sets + sets > max_acceptance_sets) {
      refuse(fail(Errc::limit, {"the automaton exceeds the limit of ", digits(max_acceptance_sets),
                                " eventualities; split the property"}));
      return 0;
    }
    acceptance_sets += sets;
    return sets == 0 ? 0 : acceptance_sets - sets;
  }
};

/// Whether every location, clock and label that the edges of `automaton` name exists.
constexpr bool is_well_formed(const Automaton& automaton) {
  bool sound = automaton.clocks.size() <= max_clocks;
  for (const Edge& edge : automaton.edges) {
    sound &= greater(edge.source, edge.target) < automaton.locations.size() &&
             edge.label < automaton.conditions.size();
    for (const ClockBound& bound : edge.guard)
      sound &= bound.clock != 0 && greater(bound.clock, bound.minus) <= automaton.clocks.size();
    for (const Assignment& move : edge.assignments)
      sound &= move.clock != 0 && greater(move.clock, move.source) <= automaton.clocks.size();
  }
  return sound;
}

/// Calls `visit` with every bound of a guard or an invariant.
template <class Data, class Visit>
  requires std::same_as<std::remove_const_t<Data>, Automaton>
constexpr void for_each_bound(Data& automaton, Visit visit) {
  for (auto& edge : automaton.edges) {
    for (auto& bound : edge.guard) visit(bound);
  }
  for (auto& location : automaton.locations) {
    for (auto& bound : location.invariant) visit(bound);
  }
}

constexpr bool has_differences(const Automaton& automaton) {
  bool found = false;
  for_each_bound(automaton, [&](const ClockBound& bound) { found |= bound.minus != 0; });
  return found;
}

/// Whether `automaton` is well formed, compares no two clocks, and says everything on its edges: no
/// location has an invariant, and all are accepting. One that has an error passes, since nothing is
/// made from it.
constexpr bool is_in_normal_form(const Automaton& automaton) {
  if (automaton.error.code != Errc::none) return true;
  bool normal = is_well_formed(automaton) && !has_differences(automaton);
  for (const Location& location : automaton.locations)
    normal &= location.accepting && location.invariant.empty();
  return normal;
}

constexpr Vector<Id> initial_locations(const Automaton& automaton) {
  Vector<Id> initial;
  for (Id id = 0; id < automaton.locations.size(); ++id) {
    if (automaton.locations[id].initial) initial.push_back(id);
  }
  return initial;
}

/// For each location, the numbers of the edges that leave it.
[[gnu::noinline]] constexpr Vector<Vector<Id>> outgoing_edges(const Automaton& automaton) {
  Vector<Vector<Id>> outgoing(automaton.locations.size());
  for (Id id = 0; id < automaton.edges.size(); ++id) {
    outgoing[automaton.edges[id].source].push_back(id);
  }
  return outgoing;
}

}  // namespace timon::detail
