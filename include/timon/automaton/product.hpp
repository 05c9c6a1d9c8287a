#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <cstdint>
#include <utility>

#include "timon/automaton/detail/normal_form.hpp"
#include "timon/automaton/tba.hpp"
#include "timon/core/budget.hpp"
#include "timon/core/detail/invariant.hpp"
#include "timon/core/interner.hpp"

namespace timon {
namespace detail {

/// Gives `edge` what `other` does, with its clocks and acceptance sets numbered after the edge's.
constexpr void synchronise(Edge& edge, const Edge& other, Id clocks, Id sets) {
  const auto moved = [&](std::uint8_t clock) {
    return static_cast<std::uint8_t>(clock == 0 ? 0 : clock + clocks);
  };
  for (ClockBound bound : other.guard) {
    bound.clock = moved(bound.clock);
    edge.guard.push_back(bound);
  }
  for (const Assignment& assignment : other.assignments) {
    edge.assignments.push_back({moved(assignment.clock), moved(assignment.source)});
  }
  edge.postponed |= other.postponed << sets;
}

/// The product before it has locations, and before the acceptance sets of `b` are added.
[[gnu::cold]] constexpr Automaton with_clocks_of_both(const Automaton& a, const Automaton& b) {
  Automaton both{a.alphabet, a.conditions, a.clocks, {}, {}, a.acceptance_sets, a.ticks_per_second};
  both.denominator = a.denominator;
  both.in_ticks = a.in_ticks || b.in_ticks;
  both.refuse(a.error);
  for (const Text& name : b.clocks) {
    bool taken = false;
    for (const Text& other : a.clocks) taken |= other == name;
    both.add_clock(concat({name, taken ? "'" : ""}));
  }
  return both;
}

/// The reachable part of the product, in normal form. It keeps the acceptance sets of both
/// automata, so it needs no counter.
[[gnu::cold]] constexpr Automaton product(Automaton a, Automaton b, Budget& budget) {
  align(a, b, budget);
  Automaton both = with_clocks_of_both(a, b);
  const Id first_set = both.add_acceptance_sets(b.acceptance_sets);
  if (both.error.code != Errc::none) return both;
  TIMON_ASSERT(is_in_normal_form(a) && is_in_normal_form(b));
  TIMON_ASSERT(a.alphabet.names().size() == b.alphabet.names().size());

  Interner pairs;
  const auto location = [&](Id left, Id right) {
    const Id id = pairs.intern({left, right});
    if (id < both.locations.size()) return id;
    const Location& first = a.locations[left];
    const Location& second = b.locations[right];
    budget.hold(2 * sizeof(Location) + first.name.size() + second.name.size());
    return both.add_location(
        {concat({"(", first.name, ", ", second.name, ")"}), first.initial && second.initial, true});
  };
  const Vector<Id> starts_of_b = initial_locations(b);
  for (const Id left : initial_locations(a)) {
    if (budget.exhausted()) break;
    for (const Id right : starts_of_b) location(left, right);
  }
  const auto labels = import_by_name(b.conditions, b.alphabet, both.conditions, both.alphabet);
  const auto from_a = outgoing_edges(a);
  const auto from_b = outgoing_edges(b);
  for (Id source = 0; source < pairs.size() && !budget.exhausted(); ++source) {
    const auto& right_edges = from_b[static_cast<Id>(pairs[source][1])];
    for (const Id left : from_a[static_cast<Id>(pairs[source][0])]) {
      budget.spend(200 * right_edges.size());
      for (const Id right : right_edges) {
        const Edge& other = b.edges[right];
        const Condition label = both.conditions.both(a.edges[left].label, labels[other.label]);
        if (label == never || budget.exhausted()) continue;
        Edge edge = a.edges[left];
        edge.source = source;
        edge.target = location(edge.target, other.target);
        edge.label = label;
        synchronise(edge, other, count(a.clocks), first_set);
        budget.hold(edge.bytes());
        both.edges.push_back(std::move(edge));
      }
    }
  }
  if (budget.exhausted()) both.refuse(budget.error("the product"));
  if (both.conditions.exhausted()) both.refuse(labels_too_large());
  TIMON_ASSERT(is_in_normal_form(both));
  return both;
}

constexpr Result<Tba> to_tba(Automaton automaton) {
  if (automaton.error.code != Errc::none) return automaton.error;
  return TbaAccess::wrap(std::move(automaton));
}

}  // namespace detail

/// Accepts the words that both accept, over the names of both alphabets.
constexpr Result<Tba> product(const Tba& a, const Tba& b, const Limits& limits = {}) {
  detail::Budget budget{limits};
  return detail::to_tba(
      detail::product(detail::TbaAccess::data(a), detail::TbaAccess::data(b), budget));
}

}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
