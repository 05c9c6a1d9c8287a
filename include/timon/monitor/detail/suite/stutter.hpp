#pragma once

#include <cstddef>
#include <optional>

#include "timon/evaluate/detail/direct/direct_engine.hpp"
#include "timon/evaluate/detail/held/held_engine.hpp"
#include "timon/monitor/detail/property/property_engine.hpp"

// For how long a monitor stutters: inputs only let its time pass, so it need not be stepped.
namespace timon::detail {

/// The greatest delay `d` with `value + d` within the encoded `bound`.
constexpr Time slack(Time bound, Time value) { return greatest_within(bound) - value; }

/// The last instant at which silence leaves the verdict open, or `end_of_time`.
Time last_silent_instant(const MonitorEngine auto& engine) {
  const std::optional<Silence> silence = engine.deadline();
  return silence ? silence->last_tick_before() : end_of_time;
}

/// The whole delays after which an exact state passes a guard.
struct Passage {
  Time first = 0;
  Time last = end_of_time;
};

inline Passage passage(const WideTables& tables, const Time* state, tables_v1::Range<Id> guard) {
  Passage delays;
  for (Id k = guard.begin; k != guard.end; ++k) {
    const auto& test = tables.tests[k];
    if (test.right == 0) {
      delays.last = lesser(delays.last, slack(test.bound, state[test.left]));
    } else {
      delays.first = greater(delays.first, -slack(test.bound, -state[test.right]));
    }
  }
  return delays;
}

inline bool changes_nothing(const WideTables& tables, const Time* state,
                            const tables_v1::Edge<Id>& edge) {
  if (edge.target != state[0]) return false;
  for (std::size_t x = 1; x <= location_of(tables, state).clocks; ++x) {
    if (tables.origins[edge.origins + x - 1] != x) return false;
  }
  return true;
}

/// The greatest delay up to which `event` leaves `state` as it is; negative if there is none.
inline Time indifference(const WideTables& tables, const Time* state, const Event& event) {
  Time looping = -1;
  Time undisturbed = end_of_time;
  const auto row = edges_for(tables, static_cast<std::size_t>(state[0]), event);
  for (Id k = row.begin; k != row.end; ++k) {
    const auto& edge = tables.edges[k];
    if (!decide(tables, edge.condition, event)) continue;
    const Passage delays = passage(tables, state, edge.guard);
    if (delays.last < 0) continue;
    if (!changes_nothing(tables, state, edge)) {
      undisturbed = lesser(undisturbed, delays.first - 1);
    } else if (delays.first == 0) {
      looping = greater(looping, delays.last);
    }
  }
  return lesser(looping, undisturbed);
}

/// The last instant up to which time advances, and `idle` events if that is not null, only let time
/// pass.
inline Time stutter_horizon(const HeapEngine& engine, const Event* idle) {
  if (idle == nullptr) return last_silent_instant(engine);
  if (engine.progress.in_zones) return -1;
  Time delay = end_of_time;
  engine.for_each_state(both_sides, [&](const auto& /*domain*/, const Time* state) {
    if (delay >= 0) delay = lesser(delay, indifference(engine.tables(), state, *idle));
  });
  if (delay < 0) return -1;
  return lesser(last_silent_instant(engine), delay == end_of_time ? delay : engine.now() + delay);
}

/// The same for either engine. Every event counts for the direct one, so it stutters only on time
/// advances.
inline Time stutter_horizon(const PropertyEngine& engine, const Event* idle) {
  if (!engine.direct_leads()) return stutter_horizon(engine.automata().current(), idle);
  if (idle != nullptr) return -1;
  if (!engine.standby().is_held()) return engine.standby().direct().quiet_until();
  return engine.standby().held().silent_until();
}

/// The last instant up to which exact repetitions of `last`, the event that `engine` has just
/// taken, can give no verdict. Automata and held values need not take them at all. The direct
/// engine must, but may do so later.
inline Time repetition_horizon(const PropertyEngine& engine, const Event& last) {
  if (!engine.direct_leads()) return stutter_horizon(engine.automata().current(), &last);
  if (engine.standby().is_held()) return engine.standby().held().quiet_until();
  return EventAccess::high(last) == 0 ? engine.standby().direct().passive_until() : -1;
}

}  // namespace timon::detail
