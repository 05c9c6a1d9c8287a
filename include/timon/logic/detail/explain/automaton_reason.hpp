#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <vector>

#include "timon/logic/detail/explain/fault.hpp"
#include "timon/logic/detail/explain/narrator.hpp"
#include "timon/monitor/detail/suite/clock_resets.hpp"
#include "timon/monitor/detail/suite/owing_states.hpp"

namespace timon::detail {

/// Words the states of the property's automaton.
class AutomatonReason {
 public:
  /// Both must outlive this.
  AutomatonReason(const Evidence& evidence, Narrator& narrator)
      : evidence_{evidence},
        automata_{evidence.engine.automata().automata()},
        narrator_{narrator} {}

  /// With `all`, also the states that accept and have no deadline.
  std::vector<Obligation> states(bool all) {
    std::vector<Obligation> found;
    evidence_.engine.automata().current().for_each_state(
        positive_side, [&](const auto& domain, const Time* state) {
          if (found.size() == most_open || (!all && owes_nothing(automata_, domain, state))) return;
          Words spare(2 * domain.stride());
          const Time max_delay = domain.max_delay(state, spare.data());
          found.push_back(describe(domain, state, max_delay));
        });
    return found;
  }

 private:
  [[nodiscard]] const Automaton& automaton() const { return automata_.pair.sides[0]; }
  [[nodiscard]] const Provenance& source(const Time* state) const {
    return automata_.flat.provenance[static_cast<std::size_t>(state[0])];
  }
  Obligation describe(const StateDomain auto& domain, const Time* state, Time max_delay) {
    const Time now = evidence_.engine.now();
    Obligation obligation{.location = automaton().locations[source(state).location].name};
    obligation.text = "location " + obligation.location;
    for (std::size_t x = 1; x <= location_of(automata_.tables, state).clocks; ++x) {
      const auto reset = reset_of(domain, state, x, now);
      if (!reset) continue;
      const std::optional<LoggedEvent> event = only_event_at(*reset);
      obligation.text +=
          concat({", clock ", automaton().clocks[source(state).clocks[x] - 1U], " running since ",
                  event ? narrator_.text(*event) : narrator_.time(*reset)});
      if (obligation.from && *obligation.from >= reset->earliest) continue;
      obligation.from = reset->earliest;
      obligation.event = event;
    }
    // A hidden event may have come in time.
    if (max_delay != no_deadline<Time> && evidence_.engine.observation().hidden.empty()) {
      const Silence due = Silence::outlasting(now, max_delay);
      obligation.until = due.instant;
      obligation.text += concat({", with an event due ", due.passed ? "by " : "before ",
                                 narrator_.time(*obligation.until)});
    }
    return obligation;
  }

  std::optional<LoggedEvent> only_event_at(Between<Time> time) {
    const Recording& recording = narrator_.recording();
    std::optional<std::size_t> found;
    for (std::size_t index = 0; index < recording.future(); ++index) {
      const Between<Time> at = recording.instants(index);
      if (at.latest < time.earliest || at.earliest > time.latest) continue;
      if (found || !recording[index].single()) return std::nullopt;
      found = index;
    }
    return found ? std::optional{narrator_.cite(*found)} : std::nullopt;
  }

  const Evidence& evidence_;
  const Automata& automata_;
  Narrator& narrator_;
};

}  // namespace timon::detail
