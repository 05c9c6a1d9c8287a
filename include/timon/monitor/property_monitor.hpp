#pragma once

#include "timon/core/detail/hide_macros.inc"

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

Monitor(Property) -> Monitor<Property>;
Monitor(Property, Observation) -> Monitor<Property>;
Monitor(Tba, Tba) -> Monitor<Property>;

/// Subtracts `shift` from every instant the monitor knows, for a trace that outlasts the range of
/// `Time`. It must not be later than the last input.
inline Outcome rebase(Monitor<Property>& monitor, Time shift) {
  detail::PropertyEngine& engine = detail::MonitorAccess::engine(monitor);
  if (engine.finished()) return engine.outcome();
  if (shift < 0 || shift > engine.now()) return Errc::time_backwards;
  engine.rebase(shift);
  return engine.outcome();
}

}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
