#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <cstdint>
#include <utility>

#include "timon/automaton/detail/coverage.hpp"
#include "timon/automaton/product.hpp"
#include "timon/core/detail/invariant.hpp"
#include "timon/core/vector.hpp"

namespace timon {
namespace detail {

constexpr bool have_same_effect(const Edge& a, const Edge& b, std::size_t clocks) {
  bool same = a.target == b.target && a.postponed == b.postponed;
  for (std::uint8_t clock = 1; same && clock <= clocks; ++clock) {
    same = a.origin_of(clock) == b.origin_of(clock);
  }
  return same;
}

/// Whether no word has two runs. The automaton is in normal form.
[[gnu::cold]] constexpr bool is_deterministic(Automaton& automaton, Budget& budget) {
  TIMON_ASSERT(is_in_normal_form(automaton));
  if (initial_locations(automaton).size() > 1) return false;
  for (const Vector<Id>& edges : outgoing_edges(automaton)) {
    for (std::size_t i = 0; i < edges.size() && !budget.exhausted(); ++i) {
      budget.spend(100 * i);
      for (std::size_t j = 0; j < i; ++j) {
        const Edge& a = automaton.edges[edges[i]];
        const Edge& b = automaton.edges[edges[j]];
        if (automaton.conditions.both(a.label, b.label) == never) continue;
        if (!have_same_effect(a, b, automaton.clocks.size()) && guards_overlap(a.guard, b.guard))
          return false;
      }
    }
  }
  return true;
}

/// Sends whatever no edge reads to a new location, which accepts everything from there.
constexpr void add_sink(Automaton& automaton, Budget& budget) {
  const bool has_run = !initial_locations(automaton).empty();
  const auto outgoing = outgoing_edges(automaton);
  const Id sink = automaton.add_location({concat({"stuck"}), !has_run, true});
  const Condition possible = possible_events(automaton.alphabet, automaton.conditions);
  for (Id source = 0; source < sink; ++source) {
    Vector<Situations> open{{possible}};
    for (const Id id : outgoing[source]) {
      const Edge& edge = automaton.edges[id];
      if (budget.exhausted()) return;
      remove_covered(open, edge.label, edge.guard, automaton.conditions, budget);
    }
    for (Situations& part : open) {
      automaton.edges.push_back({source, sink, part.label, std::move(part.guard)});
      budget.hold(automaton.edges.back().bytes());
    }
  }
  automaton.edges.push_back({sink, sink, possible});
}

/// The complement of a deterministic automaton, both in normal form. A run either gets stuck, or
/// guesses the edge from which on it postpones one acceptance set for ever.
[[gnu::cold]] constexpr Automaton complement(const Automaton& automaton, Budget& budget) {
  TIMON_ASSERT(is_in_normal_form(automaton) && initial_locations(automaton).size() <= 1);
  Automaton result = automaton;
  for (Edge& edge : result.edges) edge.postponed = 1;
  result.acceptance_sets = 1;
  add_sink(result, budget);
  for (Id set = 0; set < automaton.acceptance_sets && !budget.exhausted(); ++set) {
    const Id offset = count(result.locations);
    for (const Location& location : automaton.locations) {
      result.add_location({concat({location.name, "'"}), false, true});
    }
    for (Edge edge : automaton.edges) {
      if ((edge.postponed >> set & 1U) == 0) continue;
      budget.hold(2 * edge.bytes());
      edge.postponed = 0;
      edge.target += offset;
      result.edges.push_back(edge);
      edge.source += offset;
      result.edges.push_back(std::move(edge));
    }
  }
  if (budget.exhausted()) result.refuse(budget.error("complementing the automaton"));
  TIMON_ASSERT(is_in_normal_form(result));
  return result;
}

}  // namespace detail

/// Accepts the words over the automaton's alphabet that it rejects. Refused unless the automaton
/// is deterministic: in general no complement exists.
constexpr Result<Tba> complement(const Tba& tba, const Limits& limits = {}) {
  detail::Budget budget{limits};
  auto automaton = detail::normal_form(detail::TbaAccess::data(tba), tba.alphabet(), budget);
  if (automaton.error.code != Errc::none) return automaton.error;
  if (!detail::is_deterministic(automaton, budget)) {
    return detail::fail(Errc::unsupported, {"only a deterministic automaton can be complemented"});
  }
  return detail::to_tba(detail::complement(automaton, budget));
}

}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
