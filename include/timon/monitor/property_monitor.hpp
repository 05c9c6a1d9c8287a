#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <span>

#include "timon/monitor/automaton_monitor.hpp"
#include "timon/monitor/detail/property/property_engine.hpp"
#include "timon/monitor/monitor.hpp"
#include "timon/monitor/observation.hpp"
#include "timon/monitor/property.hpp"

// `Monitor` for properties that are built at run time.
namespace timon {

template <>
struct detail::EngineOf<Property> {
  using type = PropertyEngine;
};

namespace detail {

TIMON_IMPL Outcome take_sample(PropertyEngine& engine, std::span<const NamedValue> values,
                               Time earliest, Time latest);
TIMON_IMPL Outcome take_sample(PropertyEngine& engine, const Row& row, Time earliest, Time latest);

}  // namespace detail

Monitor(Property) -> Monitor<Property>;
Monitor(Property, Observation) -> Monitor<Property>;

/// What is proved about the input at which the monitor's verdict fell, or will. It can turn
/// `informative` in the course of a trace, and turns back only at a `reset`.
inline Guarantee guarantee(const Monitor<Property>& monitor) {
  return detail::MonitorAccess::engine(monitor).guarantee();
}

/// The last refusal of a name by `observe` or of a value by `sample`, with a message that names it.
/// For a monitor whose automata were refused, the reason.
inline Error refusal(const Monitor<Property>& monitor) {
  return detail::MonitorAccess::engine(monitor).sampling.refusal;
}

/// Subtracts `shift` from every instant the monitor knows, for a trace that outlasts the range of
/// `Time`. It must not be later than the last input.
inline Outcome rebase(Monitor<Property>& monitor, Time shift) {
  return detail::checked_rebase(detail::MonitorAccess::engine(monitor), shift);
}

}  // namespace timon

#if TIMON_HAS_DEFINITIONS
#include "timon/monitor/detail/property/sampling_impl.hpp"
#endif

#include "timon/core/detail/restore_macros.inc"
