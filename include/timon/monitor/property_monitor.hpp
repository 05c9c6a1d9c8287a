#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>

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

/// `holds` has a bit for each name, and no other may be set.
inline Outcome take_words(PropertyEngine& engine, std::span<const std::uint64_t> holds,
                          Time earliest, Time latest) {
  const Compiled& compiled = engine.compiled();
  const std::size_t names = compiled.alphabet.names().size();
  std::size_t held = 0;
  std::size_t end = 0;  // Of the bits that are set.
  for (std::size_t k = 0; k < holds.size(); ++k) {
    held += static_cast<std::size_t>(std::popcount(holds[k]));
    if (holds[k] != 0) end = 64 * (k + 1) - static_cast<std::size_t>(std::countl_zero(holds[k]));
  }
  if (engine.finished()) return engine.outcome();
  if (64 * holds.size() < names || end > names || (compiled.alphabet.exclusive() && held != 1))
    return Errc::foreign_event;
  const auto word = [&](std::size_t k) { return k < holds.size() ? holds[k] : 0; };
  const Event event = compiled.alphabet.exclusive()
                          ? EventAccess::make(compiled.tag, end - 1)
                          : EventAccess::make(compiled.tag, word(0), word(1));
  if (compiled.further_words() == 0) return engine.uncertain(event, earliest, latest);
  return engine.take(&event, earliest, latest, holds.data() + 2);
}

TIMON_IMPL Outcome take_sample(PropertyEngine& engine, std::span<const NamedValue> values,
                               Time earliest, Time latest);
TIMON_IMPL Outcome take_sample(PropertyEngine& engine, const Row& row, Time earliest, Time latest);

}  // namespace detail

Monitor(Property) -> Monitor<Property>;
Monitor(Property, Observation) -> Monitor<Property>;
Monitor(Tba, Tba) -> Monitor<Property>;

/// What is proved about the input at which the monitor's verdict fell, or will. It can turn
/// `informative` in the course of a trace, and turns back only at a `reset`.
inline Guarantee guarantee(const Monitor<Property>& monitor) {
  return detail::MonitorAccess::engine(monitor).guarantee();
}

/// The last `Errc::bad_value` or `Errc::not_a_number` of `sample`, with a message that names the
/// signal or expression.
inline Error refusal(const Monitor<Property>& monitor) {
  return detail::MonitorAccess::engine(monitor).sampling.refusal;
}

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

#if TIMON_HAS_DEFINITIONS
#include "timon/monitor/detail/property/sampling_impl.hpp"
#endif

#include "timon/core/detail/restore_macros.inc"
