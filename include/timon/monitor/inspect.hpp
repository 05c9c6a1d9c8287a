#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

#include "timon/automaton/timed_automaton.hpp"
#include "timon/evaluate/detail/direct/direct_engine.hpp"
#include "timon/monitor/property_monitor.hpp"
#include "timon/zone/dbm.hpp"
#include "timon/zone/federation.hpp"

// Looking inside a monitor. After a verdict, these describe it just before the deciding input.
namespace timon {

struct SymbolicState {
  std::string location;
  /// Those that still matter, in the zone's order. The last, `elapsed`, counts from
  /// `ReachSet::origin`. A clock beyond every constant is only known to be so.
  std::vector<std::string> clocks;
  Dbm<Time> zone;
};

/// The states of one automaton that can still accept, less those that others make redundant.
struct ReachSet {
  Time origin = 0;  ///< The earliest instant of the last input.
  /// No input can end this automaton's runs, so it is not stepped and has no `states`.
  bool settled = false;
  std::vector<SymbolicState> states{};
};

namespace detail {

inline unsigned side_bit(Side side) {
  return side == Side::positive ? positive_side : negative_side;
}

/// The cells of a state of either domain, as a state of `zones`.
template <StateDomain Domain>
Words as_zone_state(const Domain& domain, const HeapEngine::Uncertain& zones, const Time* state) {
  Words words(zones.stride());
  if constexpr (Domain::uncertain) {
    copy_words(state, domain.stride(), words.data());
  } else {
    zones.from_point(state, words.data());
  }
  return words;
}

inline SymbolicState describe_state(const Automata& automata, Side side,
                                    const HeapEngine::Uncertain& zones, const Time* state) {
  const Automaton& automaton = automata.pair.sides[static_cast<std::size_t>(side)];
  const Provenance& source = automata.flat.provenance[static_cast<std::size_t>(state[0])];
  const std::size_t clocks = location_of(automata.tables, state).clocks;
  const auto place = [&](std::size_t x) { return x <= clocks ? x : zones.global(state); };
  SymbolicState result{
      source.location == no_id ? "(no bad prefix)" : automaton.locations[source.location].name,
      {},
      ZoneAccess::build<Time>(clocks + 1, [&](std::size_t i, std::size_t j) {
        return zones.zone(state)(place(i), place(j));
      })};
  const Time largest = automata.tables.largest_constant;
  for (std::size_t x = 1; x <= clocks; ++x) {
    result.clocks.push_back(automaton.clocks[source.clocks[x] - 1U]);
    if (!result.zone.invalid() && result.zone.at(0, x) <= Bound<Time>::less_than(-largest)) {
      result.zone.free(x).constrain(0, x, Bound<Time>::less_than(-largest));
    }
  }
  result.clocks.emplace_back("elapsed");
  return result;
}

inline ReachSet describe_side(const AutomataEngine& automata, Side side) {
  const HeapEngine& engine = automata.current();
  const HeapEngine::Uncertain zones{engine.tables(), {}, engine.store.latency()};
  ReachSet set{engine.now(), (engine.progress.settled & side_bit(side)) != 0};
  engine.for_each_state(side_bit(side), [&](const auto& domain, const Time* state) {
    set.states.push_back(describe_state(automata.automata(), side, zones,
                                        as_zone_state(domain, zones, state).data()));
  });
  return set;
}

inline std::size_t count_states(const AutomataEngine& automata) {
  std::size_t states = 0;
  automata.current().for_each_state(
      both_sides, [&](const auto& /*domain*/, const Time* /*state*/) { ++states; });
  return states;
}

/// A state at the current instant, with one clock that started at some instant of `since`.
inline SymbolicState state_since(std::string location, Between<Time> since, Time now) {
  using B = Bound<Time>;
  const auto age = [&](Time instant) {
    return now - greater(lesser(instant, now), now - 4 * max_bound);
  };
  Dbm<Time> zone = Dbm<Time>::origin(2);
  zone.free(1)
      .constrain(1, 0, B::at_most(age(since.earliest)))
      .constrain(0, 1, B::at_most(-age(since.latest)));
  return {std::move(location), {"oldest", "elapsed"}, zone};
}

inline ReachSet describe_direct(const PropertyEngine& engine) {
  if (engine.standby().is_held())
    return {engine.now(),
            false,
            {state_since("(held values)", between(engine.now(), engine.now()), engine.now())}};
  const DirectEngine& leader = engine.standby().direct();
  const direct::Proofs& proofs = leader.state().proofs;
  const direct::Position size = proofs.stamps.size();
  const Time now = leader.now();
  ReachSet set{now};
  set.states.push_back(state_since(concat({"(direct; events held: ", digits(size - 1), ")"}),
                                   size > 1 ? proofs.stamps[1] : between(now, now), now));
  for (const Id id : leader.program().timers) {
    const direct::Node& node = leader.program().nodes[id];
    direct::Position hint = 0;
    const direct::Position oldest =
        greater<direct::Position>(proofs.first_open(node.window, hint), 1);
    if (oldest == size || node.op != direct::Node::Op::all) continue;
    set.states.push_back(state_since(
        concat({"{", engine.compiled().services.term_text(engine.compiled(), node.source), "}"}),
        proofs.stamps[oldest], now));
  }
  return set;
}

}  // namespace detail

/// The direct engine has no reach-sets. While it leads, both sides show the same: a state for the
/// events that it holds, and one for each operator whose windows silence can end, with a clock for
/// the age of the oldest that has not ended, whether or not it is served.
inline ReachSet reach_set(const Monitor<Property>& monitor, Side side) {
  if (detail::MonitorAccess::engine(monitor).direct_leads())
    return detail::describe_direct(detail::MonitorAccess::engine(monitor));
  return detail::describe_side(detail::MonitorAccess::engine(monitor).automata(), side);
}

template <TimedAutomaton A>
ReachSet reach_set(const Monitor<A>& monitor, Side side) {
  return detail::describe_side(detail::MonitorAccess::engine(monitor).automata(), side);
}

/// The number of states that the monitor steps, in both reach-sets together. The direct engine has
/// one.
inline std::size_t state_count(const Monitor<Property>& monitor) {
  if (detail::MonitorAccess::engine(monitor).direct_leads()) return 1;
  return detail::count_states(detail::MonitorAccess::engine(monitor).automata());
}

template <TimedAutomaton A>
std::size_t state_count(const Monitor<A>& monitor) {
  return detail::count_states(detail::MonitorAccess::engine(monitor).automata());
}

struct LatencyRange {
  Time least = 0;
  Time most = 0;
  bool least_included = true;
  bool most_included = true;

  friend bool operator==(const LatencyRange&, const LatencyRange&) = default;
};

namespace detail {

inline Result<std::vector<LatencyRange>> latency_ranges(const HeapEngine& engine, Side side) {
  if (!engine.store.latency() || (engine.progress.settled & side_bit(side)) != 0) {
    return fail(Errc::unsupported,
                {"latencies need Observation::latency and Options::keep_both_sides"});
  }
  const HeapEngine::Uncertain zones{engine.tables(), {}, true};
  Words spare(zones.stride());
  Federation<Time> latencies;
  engine.for_each_state(side_bit(side), [&](const auto& /*domain*/, const Time* state) {
    zones.for_each_alive_part(state, spare.data(), [&](const Time* part) {
      const std::size_t stamp = zones.global(part);
      latencies.add(ZoneAccess::build<Time>(1, [&](std::size_t i, std::size_t j) {
        return zones.zone(part)(stamp + 1 - i, stamp + 1 - j);
      }));
    });
  });
  std::vector<LatencyRange> ranges;
  for (const Dbm<Time>& zone : latencies.reduce().zones()) {
    ranges.push_back({-zone.at(0, 1).value(), zone.at(1, 0).value(), !zone.at(0, 1).is_strict(),
                      !zone.at(1, 0).is_strict()});
  }
  std::ranges::sort(ranges, {}, &LatencyRange::least);
  return ranges;
}

}  // namespace detail

/// The latencies with which the inputs so far can still be continued into a word of `side`:
/// disjoint, ascending ranges. It needs `Observation::latency` and `Options::keep_both_sides`.
inline Result<std::vector<LatencyRange>> consistent_latencies(const Monitor<Property>& monitor,
                                                              Side side) {
  return detail::latency_ranges(detail::MonitorAccess::engine(monitor).automata().current(), side);
}

template <TimedAutomaton A>
Result<std::vector<LatencyRange>> consistent_latencies(const Monitor<A>& monitor, Side side) {
  return detail::latency_ranges(detail::MonitorAccess::engine(monitor).automata().current(), side);
}

}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
