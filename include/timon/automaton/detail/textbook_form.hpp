#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "timon/automaton/detail/automaton.hpp"
#include "timon/core/budget.hpp"
#include "timon/core/detail/invariant.hpp"

namespace timon::detail {

/// Rewrites an automaton in normal form as the paper defines one, for tools that know no more: one
/// initial location, acceptance on locations, and no assignments but resets.
///
/// A new location is an old one, a count of the acceptance sets met in turn, and for each old
/// clock the new one that holds its value.
class TextbookForm {
 public:
  TextbookForm(const Automaton& automaton, Budget& budget)
      : automaton_{automaton}, budget_{budget}, outgoing_{outgoing_edges(automaton)} {}

  Automaton build() {
    TIMON_ASSERT(is_well_formed(automaton_));
    Automaton result{automaton_.alphabet, automaton_.conditions, automaton_.clocks};
    result.ticks_per_second = automaton_.ticks_per_second;
    result.in_ticks = automaton_.in_ticks;
    result.denominator = automaton_.denominator;
    Words start{any_initial, 0};
    for (std::size_t clock = 1; clock <= automaton_.clocks.size(); ++clock) {
      start.push_back(static_cast<Time>(clock));
    }
    keys_.intern(start);
    for (Id source = 0; source < keys_.size() && !budget_.exhausted(); ++source) {
      const Words key(keys_[source].data(), keys_[source].data() + keys_[source].size());
      const bool first = key[0] == any_initial;
      result.add_location({first ? "start" : automaton_.locations[static_cast<Id>(key[0])].name,
                           first, !first && key[1] == automaton_.acceptance_sets});
      budget_.hold(2 * (sizeof(Location) + 8 * key.size()) + result.locations.back().name.size());
      for (Id old = first ? 0 : static_cast<Id>(key[0]); old < outgoing_.size(); ++old) {
        if (first && !automaton_.locations[old].initial) continue;
        for (const Id id : outgoing_[old]) {
          result.edges.push_back(rewrite(automaton_.edges[id], source, key));
          budget_.hold(result.edges.back().bytes());
        }
        if (!first) break;
      }
    }
    if (budget_.exhausted()) result.refuse(budget_.error("moving acceptance to locations"));
    TIMON_ASSERT(budget_.exhausted() || is_well_formed(result));
    return result;
  }

 private:
  static constexpr Time any_initial = -1;

  Edge rewrite(const Edge& old, Id source, const Words& key) {
    const auto holder = [&](std::size_t clock) {
      return static_cast<std::uint8_t>(key[clock + 1]);
    };
    Edge edge{source, 0, old.label, old.guard};
    for (ClockBound& bound : edge.guard) bound.clock = holder(bound.clock);

    Words target(key.size());
    target[0] = old.target;
    target[1] = key[1] == automaton_.acceptance_sets ? 0 : key[1];
    while (target[1] < automaton_.acceptance_sets && (old.postponed >> target[1] & 1U) == 0)
      ++target[1];

    // Values that move take their holders along. Clocks left without one share out the others.
    const auto clocks = static_cast<std::uint8_t>(automaton_.clocks.size());
    std::vector<bool> taken(clocks + 1U);
    for (const bool moves : {true, false}) {
      for (std::uint8_t clock = 1; clock <= clocks; ++clock) {
        const std::uint8_t origin = old.origin_of(clock);
        if ((origin != 0 && origin != clock) != moves) continue;
        const std::uint8_t wanted = holder(moves ? origin : clock);
        if (taken[wanted]) continue;
        taken[wanted] = true;
        target[clock + 1U] = wanted;
      }
    }
    std::uint8_t spare = 1;
    for (std::uint8_t clock = 1; clock <= clocks; ++clock) {
      while (target[clock + 1U] == 0 && taken[spare]) ++spare;
      if (target[clock + 1U] == 0) target[clock + 1U] = spare++;
      if (old.origin_of(clock) == 0) {
        edge.assignments.push_back({static_cast<std::uint8_t>(target[clock + 1U]), 0});
      }
    }
    budget_.spend(500 + 20 * key.size());
    edge.target = keys_.intern(target);
    return edge;
  }

  const Automaton& automaton_;
  Budget& budget_;
  Vector<Vector<Id>> outgoing_;
  Interner keys_;
};

}  // namespace timon::detail
