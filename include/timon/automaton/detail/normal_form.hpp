#pragma once

#include <cstdint>
#include <utility>

#include "timon/automaton/detail/automaton.hpp"
#include "timon/automaton/detail/conjoin.hpp"
#include "timon/automaton/detail/differences.hpp"
#include "timon/automaton/detail/possible_events.hpp"
#include "timon/automaton/label.hpp"
#include "timon/core/budget.hpp"
#include "timon/core/decimal.hpp"
#include "timon/core/detail/invariant.hpp"

namespace timon::detail {

/// Moves the invariants on both ends of `edge` into its guard. False if it can never fire.
[[gnu::cold]] constexpr bool fold_invariants(const Automaton& automaton, Edge& edge) {
  bool possible = true;
  for (const ClockBound& bound : std::exchange(edge.guard, {})) {
    possible &= conjoin(edge.guard, bound);
  }
  for (const ClockBound& bound : automaton.locations[edge.source].invariant) {
    possible &= conjoin(edge.guard, bound);
  }
  for (ClockBound bound : automaton.locations[edge.target].invariant) {
    bound.clock = edge.origin_of(bound.clock);
    possible &= bound.clock == 0 ? bound.holds_at_zero() : conjoin(edge.guard, bound);
  }
  return possible;
}

/// Leaves no invariant and no location that is not accepting: edges say it all.
[[gnu::cold]] constexpr void move_onto_edges(Automaton& automaton) {
  bool all_accepting = true;
  for (const Location& location : automaton.locations) all_accepting &= location.accepting;
  const Id set = automaton.add_acceptance_sets(all_accepting ? 0 : 1);
  for (Edge& edge : std::exchange(automaton.edges, {})) {
    if (!automaton.locations[edge.source].accepting) edge.postponed |= std::uint64_t{1} << set;
    if (edge.label == never || !fold_invariants(automaton, edge)) continue;
    automaton.edges.push_back(std::move(edge));
  }
  for (Location& location : automaton.locations) {
    for (const ClockBound& bound : std::exchange(location.invariant, {})) {
      location.initial &= bound.holds_at_zero();
    }
    location.accepting = true;
  }
}

/// The form that products and analysis take: over `alphabet`, which includes the automaton's own,
/// with labels that hold only for possible events, and with everything else on the edges.
[[gnu::cold]] constexpr Automaton normal_form(Automaton automaton, const Alphabet& alphabet,
                                              Budget& budget) {
  automaton.refuse(check_size(alphabet));
  if (automaton.error.code == Errc::none && has_differences(automaton))
    automaton = DifferenceUnfolding{automaton, budget}.from_initial_locations();
  if (automaton.error.code != Errc::none) return automaton;
  TIMON_ASSERT(is_well_formed(automaton));
  Conditions conditions;
  const auto labels =
      import_by_name(automaton.conditions, automaton.alphabet, conditions, alphabet);
  const Condition possible = possible_events(alphabet, conditions);
  for (Edge& edge : automaton.edges) edge.label = conditions.both(labels[edge.label], possible);
  if (conditions.exhausted() || automaton.conditions.exhausted())
    automaton.refuse(labels_too_large());
  automaton.conditions = std::move(conditions);
  automaton.alphabet = alphabet;
  move_onto_edges(automaton);
  TIMON_ASSERT(is_in_normal_form(automaton));
  return automaton;
}

constexpr Time largest_constant(const Automaton& automaton) {
  Time largest = 0;
  for_each_bound(automaton, [&](const ClockBound& bound) {
    largest = greater(largest, greater(bound.constant, -bound.constant));
  });
  return largest;
}

/// The size of a constant of `automaton`, as its author wrote it.
constexpr Decimal magnitude_of(const Automaton& automaton, Time constant) {
  const auto size = static_cast<std::uint64_t>(greater(constant, -constant));
  const auto denominator = static_cast<std::uint64_t>(automaton.denominator);
  return {size / denominator, size % denominator * (decimal_one / denominator)};
}

/// Multiplies every constant by `multiplier / divisor`.
constexpr void rescale_constants(Automaton& automaton, Time multiplier, Time divisor) {
  TIMON_ASSERT(multiplier > 0 && divisor > 0);
  for_each_bound(automaton, [&](ClockBound& bound) {
    const Ticks ticks = rescale(bound.constant, multiplier, divisor);
    if (ticks.error == Errc::inexact_time) {
      automaton.refuse(fail(Errc::inexact_time, {"a guard is not a whole number of ticks"}));
    } else if (ticks.error != Errc::none || ticks.count > max_bound || ticks.count < -max_bound) {
      automaton.refuse(
          fail(Errc::limit, {"a guard exceeds the limit of 2^53 ticks; use coarser ticks"}));
    }
    bound.constant = ticks.count;
  });
}

/// Brings two automata to normal form over the names of both. A mismatch becomes an error of `a`.
[[gnu::cold]] constexpr void align(Automaton& a, Automaton& b, Budget& budget) {
  Alphabet alphabet = a.alphabet.names().empty() ? b.alphabet : a.alphabet;
  for (const Text& name : b.alphabet.names()) alphabet.add(name);
  if (alphabet.exclusive() != b.alphabet.exclusive() && !b.alphabet.names().empty()) {
    a.refuse(fail(Errc::bad_input, {"one automaton reads letters and the other propositions; "
                                    "give both the same kind of alphabet"}));
  }
  a = normal_form(std::move(a), alphabet, budget);
  b = normal_form(std::move(b), alphabet, budget);
  const Time denominator = greater(a.denominator, b.denominator);
  for (Automaton* const each : {&a, &b}) {
    if (each->denominator != denominator) rescale_constants(*each, denominator, each->denominator);
    each->denominator = denominator;
  }
  a.refuse(b.error);
  if (a.ticks_per_second != b.ticks_per_second && largest_constant(a) != 0 &&
      largest_constant(b) != 0) {
    a.refuse(fail(Errc::bad_input, {"the automata count time in different units"}));
  }
  a.ticks_per_second = b.ticks_per_second = greater(a.ticks_per_second, b.ticks_per_second);
}

/// Accepts every word.
[[gnu::cold]] constexpr Automaton universal_automaton() {
  Automaton automaton;
  automaton.add_location({concat({"any"}), true, true});
  automaton.edges.push_back({});
  return automaton;
}

}  // namespace timon::detail
