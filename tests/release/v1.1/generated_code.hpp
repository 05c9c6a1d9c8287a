#pragma once

// Runs the files in generated/. Between them they name all of `timon::tables_v2`. They came from
// `timon gen --name NAME --output NAME.hpp` with:
//
//   loop    --spec loop.spec --period 1ms --resolution 1ms --c --queue 2
//   bus     --spec bus.spec --events request,reply,done,reset --min-gap 1 --c
//   ticked  --formula 'G (a -> F[0,30] b)' --period 2 --engine automaton
//   sensed  --formula 'G (x > 5 -> F[20,60] (x < 2 && (b S[1,4] c) || Y d))' --min-gap 1
//           --engine direct
//   many    --formula 'G !(p000 || ... || p129)' --period 1

#include <array>
#include <cstdint>
#include <string_view>
#include <timon/monitor/event_queue.hpp>
#include <type_traits>

#include "expect.hpp"
#include "generated/bus.cpp"
#include "generated/loop.cpp"
#include "generated/many.hpp"
#include "generated/sensed.hpp"
#include "generated/ticked.hpp"

namespace release_v1_1 {

using timon::Errc;
using timon::Time;
using timon::Verdict;
using Loop = timon::SpecMonitor<loop::Spec>;

static_assert(timon::StaticSpec<loop::Spec> && !timon::StaticSpec<loop::reply>);
static_assert(timon::StaticProperty<loop::reply> && timon::Monitorable<sensed>);
static_assert(timon::MonitorOf<Loop, Loop::Inputs, Time> &&
              timon::MonitorOf<timon::Monitor<ticked>, timon::Event, timon::Wrapping>);
static_assert(std::is_trivially_copyable_v<Loop> && Loop::size == 9);

inline constexpr Loop::Inputs calm{.note = "fine", .total = 1};

/// `change` sets the inputs for the instants from 0. The first failure must be that of
/// `requirement` alone, at `instant`.
inline timon::SpecStanding fails_at(Loop::Requirement requirement, Time instant,
                                    void (*change)(Loop::Inputs&, Time)) {
  static constinit Loop monitor;
  EXPECT(monitor.reset().none());
  for (Time now = 0; now <= instant; ++now) {
    Loop::Inputs inputs = calm;
    change(inputs, now);
    const timon::Failures<loop::Spec> failures = monitor.step(inputs, now);
    EXPECT(failures.error() == Errc::none && failures.none() == (now < instant));
  }
  for (std::uint32_t k = 0; k < Loop::size; ++k)
    EXPECT(monitor.failures().contains(Loop::Requirement{k}) ==
           (Loop::Requirement{k} == requirement));
  const timon::SpecStanding standing = monitor.standing(requirement);
  EXPECT(standing.verdict == Verdict::violated && standing.error == Errc::none);
  monitor.restart(requirement);
  EXPECT(monitor.failures().none() && monitor.now() == instant &&
         monitor.deadline() == instant + 1);
  return standing;
}

inline void with_a_period() {
  using enum loop::Spec::Requirement;
  const timon::SpecStanding late = fails_at(reply, 31, [](Loop::Inputs& in, Time now) {
    in.ask = now == 0 || now == 20 || now == 25;
    in.answer = now == 10 || now == 22;
  });
  EXPECT(late.triggers == 3U && late.triggered_at == 20);
  fails_at(slow, 151, [](Loop::Inputs& in, Time now) {
    in.start = now % 100 == 0;
    in.done = now == 40 || now == 139;
  });
  fails_at(recent, 6, [](Loop::Inputs& in, Time now) {
    in.armed = now == 0;
    in.fire = true;
  });
  EXPECT(fails_at(retries, 13, [](Loop::Inputs& in, Time now) {
           in.retry = now == 0 || now == 7 || now == 9 || now == 13;
         }).triggered_at == 7);
  // It runs in an arena, for long enough to retire events.
  fails_at(nested, 308, [](Loop::Inputs& in, Time now) {
    in.p = now == 0;
    in.q = now < 307;
  });
  fails_at(tracks, 2, [](Loop::Inputs& in, Time now) {
    in.want = in.level = static_cast<std::int16_t>(now == 2 ? 198 : 98 * now);
  });
  fails_at(counts, 1, [](Loop::Inputs& in, Time now) {
    in.total = 0;
    in.step = 2 - now;
  });
  fails_at(warm, 3, [](Loop::Inputs& in, Time now) { in.heat = 2 * static_cast<float>(now); });
  EXPECT(!fails_at(quiet, 1, [](Loop::Inputs& in, Time now) {
            in.note = now == 0 ? "stopped" : "a panic!";
          }).triggers);

  Loop monitor;
  EXPECT(std::string_view{Loop::name(slow)} == "slow" && monitor.step(calm, 5).none());
  EXPECT(monitor.step({.note = "", .step = INT64_MAX}, 6).error() == Errc::overflow);
  EXPECT(monitor.step({.heat = -1, .note = ""}, 6).error() == Errc::not_a_number);
  EXPECT(monitor.step({}, 6).error() == Errc::bad_value && monitor.advance(6).none());
  EXPECT(monitor.advance(7).error() == Errc::off_period && timon::Failures<loop::Spec>{}.none());
}

inline void single_monitors() {
  timon::Monitor<loop::recent> counters;
  EXPECT(counters.observe(loop::recent::events::fire, 0) == Verdict::violated);

  timon::Monitor<sensed> arena;
  EXPECT(arena.observe(sensed::events::x_5 | sensed::events::x_2, 0) == Errc::foreign_event);
  EXPECT(arena.observe(sensed::events::x_5, 0).ok() && arena.observe(sensed::events::c, 28).ok());
  EXPECT(arena.observe(sensed::events::x_5 | sensed::events::b, 29).ok() && arena.deadline() == 60);
  EXPECT(arena.observe(sensed::events::x_2 | sensed::events::b, 30).ok() && arena.deadline() == 89);
  EXPECT(arena.advance(90) == Verdict::violated);

  timon::Monitor<many> wide;
  EXPECT(wide.observe(std::array<std::uint64_t, 3>{}, 0) == Verdict::inconclusive);
  EXPECT(wide.observe(std::array<std::uint64_t, 3>{0, 0, 2}, 1) == Verdict::violated);
}

inline void queued_events() {
  timon::Monitor<ticked> monitor;
  timon::EventQueue<timon::Event, 1, Time> queue;
  EXPECT(queue.push(ticked::events::a, 2) && !queue.push(ticked::events::b, 4));
  EXPECT(queue.drain(monitor) == Errc::lost_event && queue.recover(monitor, 10).ok());
  for (Time now = 10; now <= 42; now += 2) {
    EXPECT(queue.push(ticked::events::a, now));
    EXPECT(queue.drain(monitor, now) == (now < 42 ? Verdict::inconclusive : Verdict::violated));
  }
}

inline void from_c() {
  static_assert(loop_requirement_count == 9 && loop_no_error == 0 && loop_time_backwards == 5 &&
                loop_overflow == 7 && loop_foreign_event == 10 && loop_capacity == 12 &&
                loop_bad_value == 13 && loop_not_a_number == 14 && loop_off_period == 15);
  static loop_monitor monitor;
  static loop_queue queue;
  loop_inputs inputs{};
  inputs.note = "";
  inputs.total = 1;
  inputs.fire = true;
  loop_reset(&monitor, UINT32_MAX);
  EXPECT(loop_push(&queue, &inputs, UINT32_MAX) && loop_push(&queue, &inputs, 0) &&
         !loop_push(&queue, &inputs, 1));
  const loop_failures failures = loop_drain(&queue, &monitor, 1);
  EXPECT(failures.any && failures.error == loop_lost_event && *loop_describe(failures.error) != 0);
  EXPECT(loop_has_failed(failures, loop_req_recent) && failures.bits[0] == 1U << loop_req_recent);
  const loop_standing standing = loop_standing_of(&monitor, loop_req_recent);
  EXPECT(standing.verdict == loop_violated && standing.error == loop_no_error &&
         standing.has_trigger && standing.triggers == 1 && standing.triggered_at == UINT32_MAX);
  loop_recover(&queue, &monitor, 5);
  EXPECT(!loop_advance(&monitor, 5).any && loop_step(&monitor, &inputs, 5).any);
  loop_restart(&monitor, loop_req_recent);
  EXPECT(loop_standing_of(&monitor, loop_req_recent).verdict == loop_inconclusive &&
         std::string_view{loop_name_of(loop_req_recent)} == "recent");
}

/// Letters and no period: automata, an arena, and a trigger that looks back.
inline void letters_from_c() {
  static_assert(static_cast<int>(bus::Spec::Letter::reset) == bus_event_reset);
  static bus_monitor monitor;
  const auto fails = [](bus_letter letter, std::uint32_t now) {
    const bus_inputs inputs{letter};
    return bus_step(&monitor, &inputs, now).any;
  };
  std::uint32_t deadline = 0;
  EXPECT(!bus_deadline(&monitor, &deadline) && !fails(bus_event_request, 10));
  EXPECT(!fails(bus_event_reset, 11) && bus_deadline(&monitor, &deadline) && deadline == 40);
  EXPECT(!fails(bus_event_reset, 12) && bus_deadline(&monitor, &deadline) && deadline == 17);
  EXPECT(!fails(bus_event_reply, 17) && bus_standing_of(&monitor, bus_req_guarded).triggers == 1);
  EXPECT(!fails(bus_event_done, 29) && !bus_advance(&monitor, 70).any);
  EXPECT(bus_advance(&monitor, 71).bits[0] == 1U << bus_req_window &&
         bus_standing_of(&monitor, bus_req_window).triggered_at == 10);
}

inline void generated_code() {
  with_a_period();
  single_monitors();
  queued_events();
  from_c();
  letters_from_c();
}

}  // namespace release_v1_1
