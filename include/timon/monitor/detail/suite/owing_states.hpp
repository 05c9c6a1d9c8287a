#pragma once

#include <algorithm>
#include <cstddef>

#include "timon/monitor/detail/property/property_engine.hpp"

// Which states of an automaton stand for an open obligation.
namespace timon::detail {

/// Whether a state of the property's automaton has no deadline, and may stay where it is for ever.
template <StateDomain Domain>
bool owes_nothing(const Automata& automata, const Domain& domain, const Time* state) {
  Words spare(2 * domain.stride());
  if (domain.max_delay(state, spare.data()) != no_deadline<Time>) return false;
  const Id location = automata.flat.provenance[static_cast<std::size_t>(state[0])].location;
  return std::ranges::any_of(automata.pair.sides[0].edges, [&](const Edge& edge) {
    return edge.source == location && edge.postponed == 0;
  });
}

/// Whether some state of the property's automaton owes something. The automata must lead.
inline bool has_owing_state(const PropertyEngine& engine) {
  bool found = false;
  engine.automata().current().for_each_state(
      positive_side, [&](const auto& domain, const Time* state) {
        found = found || !owes_nothing(engine.automata().automata(), domain, state);
      });
  return found;
}

}  // namespace timon::detail
