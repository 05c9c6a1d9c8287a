#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <concepts>
#include <span>

#include "timon/automaton/tba.hpp"
#include "timon/automaton/timed_automaton.hpp"
#include "timon/core/detail/impl.hpp"
#include "timon/monitor/detail/property/model_engine.hpp"
#include "timon/monitor/detail/property/take_words.hpp"
#include "timon/monitor/monitor.hpp"
#include "timon/monitor/observation.hpp"
#include "timon/monitor/property.hpp"

// `Monitor` for a timed automaton: `Monitor<Tba> monitor{tba}`. Nothing here needs the engines for
// formulas, so it is the quickest header to build with.
namespace timon {
namespace detail {

template <TimedAutomaton A>
struct EngineOf<A> {
  using type = ModelEngine;
};

/// A type that falls short of a model is told what it lacks when the engine converts it to a `Tba`.
template <MeantAsAutomaton A>
  requires(!Monitorable<A>)
struct CheckedEngineOf<A> {
  using type = ModelEngine;
};

TIMON_IMPL Outcome take_sample(ModelEngine& engine, std::span<const NamedValue> values,
                               Time earliest, Time latest);
TIMON_IMPL Outcome take_sample(ModelEngine& engine, const Row& row, Time earliest, Time latest);

Outcome checked_rebase(std::derived_from<ObservedAutomata> auto& engine, Time shift) {
  if (engine.finished()) return engine.outcome();
  if (shift < 0 || shift > engine.now()) return Errc::time_backwards;
  engine.rebase(shift);
  return engine.outcome();
}

}  // namespace detail

template <detail::MeantAsAutomaton A, class... Rest>
Monitor(A, Rest...) -> Monitor<A>;
template <TimedAutomaton A>
Monitor(A, Options) -> Monitor<A>;
template <TimedAutomaton A, TimedAutomaton B>
Monitor(A, B, Options) -> Monitor<A>;
// As in release 1.0. That monitor needs property_monitor.hpp.
Monitor(Tba, Tba) -> Monitor<Property>;

// These three are described in property_monitor.hpp.

template <TimedAutomaton A>
Guarantee guarantee(const Monitor<A>& monitor) {
  return detail::MonitorAccess::engine(monitor).guarantee();
}

template <TimedAutomaton A>
Error refusal(const Monitor<A>& monitor) {
  return detail::MonitorAccess::engine(monitor).sampling.refusal;
}

template <TimedAutomaton A>
Outcome rebase(Monitor<A>& monitor, Time shift) {
  return detail::checked_rebase(detail::MonitorAccess::engine(monitor), shift);
}

}  // namespace timon

#if TIMON_HAS_DEFINITIONS
#include "timon/monitor/detail/property/model_sampling_impl.hpp"
#endif

#include "timon/core/detail/restore_macros.inc"
