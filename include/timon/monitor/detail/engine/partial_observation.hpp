#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>

#include "timon/core/detail/invariant.hpp"
#include "timon/monitor/detail/engine/heap_engine.hpp"
#include "timon/monitor/observation.hpp"

// Inputs that tell only indirectly what happened: late (Fränzle, Grosen, Larsen and Zimmermann),
// or with events missing (Cimatti, Grosen, Larsen, Tonetta and Zimmermann).
namespace timon::detail {

/// Jitter only makes stamps uncertain, which any engine takes.
inline bool needs_automata(const Observation& observation) {
  return observation.latency || !observation.hidden.empty();
}

inline bool is_partial(const Observation& observation) {
  return observation.jitter != 0 || needs_automata(observation);
}

inline Errc check_observation(const Observation& observation,
                              std::predicate<const Event&> auto is_event) {
  const Between<Time> latency = observation.latency.value_or(Between<Time>{0, 0});
  if (latency.earliest < 0 || observation.jitter < 0) return Errc::bad_input;
  if (latency.earliest > latency.latest) return Errc::empty_interval;
  if (latency.latest > max_bound || observation.jitter > max_bound) return Errc::overflow;
  for (const Event& event : observation.hidden) {
    if (!is_event(event)) return Errc::foreign_event;
  }
  return Errc::none;
}

/// The earliest instant at which an input with this stamp can have happened, after one at `now`.
inline Time before_jitter(const Observation& observation, Time stamp, Time now) {
  return greater(greater<Time>(stamp, 0) - observation.jitter, now);
}

/// Latency is an uncertain start: the global clock, which stamps read, begins that far ahead.
inline void start_partial(HeapEngine& engine, const Observation& observation) {
  if (engine.finished() || !needs_automata(observation)) return;
  engine.enter_zones();
  if (!observation.latency || engine.finished()) return;
  const HeapEngine::Uncertain domain{engine.tables(), {}, true};
  Time* state = engine.store.edit(engine.progress.size, domain.stride());
  for (std::size_t k = 0; k < engine.progress.size; ++k, state += domain.stride()) {
    const auto cells = domain.zone(state);
    const std::size_t global = domain.global(state);
    cells.free(global);
    static_cast<void>(cells.constrain(global, 0, raw::at_most(observation.latency->latest)));
    static_cast<void>(cells.constrain(0, global, raw::at_most(-observation.latency->earliest)));
  }
}

/// Unseen resets keep a clock's lower bound small while its upper one grows with the trace, so
/// upper bounds beyond the largest constant are dropped.
inline void drop_distant_bounds(const HeapEngine::Uncertain& domain, Time* state) {
  const auto cells = domain.zone(state);
  for (std::size_t x = 1; x < domain.global(state); ++x) {
    for (std::size_t y = 0; y < cells.size(); ++y) {
      if (cells(x, y) > raw::at_most(domain.tables().largest_constant))
        cells(x, y) = cells.infinity;
    }
  }
  cells.close();
}

/// Appends `state` unless a known one simulates it. Of the states from `first_added` on, those
/// that it simulates go, and `unvisited` follows the state that it points at. False if the list is
/// full.
inline bool add_hidden_state(HeapEngine& engine, const HeapEngine::Uncertain& domain,
                             const Time* state, std::size_t first_added, std::size_t& unvisited) {
  const std::size_t stride = domain.stride();
  const std::size_t size = engine.progress.size;
  Time* const list = engine.store.edit(size, stride);
  const auto simulates = [&](const Time* a, const Time* b) {
    return a[0] == b[0] && domain.simulates(a, b);
  };
  for (std::size_t k = size; k-- > 0;) {
    if (simulates(list + k * stride, state)) return true;
  }
  std::size_t kept = first_added;
  for (std::size_t k = first_added, visited = unvisited; k < size; ++k) {
    if (!simulates(state, list + k * stride)) {
      if (kept != k) copy_words(list + k * stride, stride, list + kept * stride);
      ++kept;
    } else if (k < visited) {
      --unvisited;
    }
  }
  if (kept >= engine.store.scratch().capacity(true, stride)) return false;
  copy_words(state, stride, list + kept * stride);
  engine.progress.size = static_cast<std::uint32_t>(kept + 1);
  return true;
}

/// Appends the states that hidden events reach within `span`. False if there are too many, at a
/// time or in all.
inline bool add_hidden_steps(HeapEngine& engine, const Observation& observation, Time span) {
  TIMON_ASSERT(engine.progress.in_zones && 0 <= span && span <= max_span<Time>);
  const HeapEngine::Uncertain domain{engine.tables(), {0, span}, engine.store.latency()};
  const std::size_t stride = domain.stride();
  auto& scratch = engine.store.scratch();
  const std::size_t first_added = engine.progress.size;
  std::uint64_t visits = 0;
  for (std::size_t unvisited = 0; unvisited < engine.progress.size;) {
    const Time* const source = engine.store.states() + unvisited++ * stride;
    NextStates next{domain, scratch, engine.progress.settled};
    for (const Event& event : observation.hidden) next.successors(source, &event);
    // Visits in a long list cost more.
    visits += 1 + engine.progress.size / 8;
    if (next.overflowed() || visits / 100 > scratch.capacity(false, stride)) return false;
    engine.progress.settled = static_cast<std::uint8_t>(next.settled());
    for (std::size_t n = 0; n < next.size(); ++n) {
      Time* const state = scratch.states(next.size(), stride) + n * stride;
      drop_distant_bounds(domain, state);
      if (!add_hidden_state(engine, domain, state, first_added, unvisited)) return false;
    }
  }
  return true;
}

/// An event stamped between `earliest` and `latest`, or a time advance if `event` is null. No event
/// is stamped before `first_stamp`.
inline Outcome partial_step(HeapEngine& engine, const Observation& observation, Time first_stamp,
                            const Event* event, Time earliest, Time latest) {
  if (engine.finished()) return engine.outcome();
  if (earliest > latest) return Errc::empty_interval;
  if (event != nullptr && latest < first_stamp) return Errc::time_backwards;
  earliest = before_jitter(observation, earliest, engine.now());
  if (const Errc error = engine.refusal(event, lesser(earliest, latest), latest);
      error != Errc::none) {
    return error;
  }
  if (!needs_automata(observation)) {
    return event != nullptr ? engine.uncertain(*event, earliest, latest)
                            : engine.exact(nullptr, earliest);
  }
  const Window window{earliest - engine.now(), event != nullptr ? latest - earliest : -1};
  const HeapEngine::Uncertain domain{engine.tables(), window, engine.store.latency()};
  if (observation.hidden.empty()) return engine.monitor_step(domain, event, earliest);

  const Time span = (event != nullptr ? latest : earliest) - engine.now();
  if (span > max_span<Time>) return Errc::overflow;
  const Progress before = engine.progress;
  if (!add_hidden_steps(engine, observation, span)) return engine.progress.failure = Errc::capacity;
  const Outcome outcome = engine.monitor_step(domain, event, earliest);
  if (outcome == Errc::not_complementary) engine.progress = before;
  return outcome;
}

/// The steps above, as pointers: only a program that names `partial_steps` compiles them.
struct PartialSteps {
  decltype(&start_partial) start = nullptr;
  decltype(&partial_step) step = nullptr;
};

inline constexpr PartialSteps partial_steps{&start_partial, &partial_step};

}  // namespace timon::detail
