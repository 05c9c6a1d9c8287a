#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "timon/io/detail/stored/sealed_bytes.hpp"
#include "timon/monitor/detail/property/property_engine.hpp"

// The section of a monitor's snapshot that says what was monitored, and how. A snapshot loads only
// if that is the same.
namespace timon::detail {

/// A channel as it was written, without its names for locations and clocks.
inline void write_channel(const Tba& channel, ByteWriter& out) {
  const auto write = [&](const Vector<ClockConstraint>& constraints) {
    out.numbers(constraints.size());
    for (const auto& [clock, relation, constant, minus] : constraints)
      out.numbers(clock, relation, constant, minus);
  };
  out.numbers(channel.scale().ticks_per_second, channel.scale().denominator,
              channel.location_count());
  for (const LocationView& location : channel.locations()) {
    out.numbers(location.initial);
    write(location.invariant);
  }
  for (const EdgeView& edge : channel.edges()) {
    for (const Text& name : channel.alphabet().names()) {
      if (edge.label.holds(std::string_view{name})) out.text(name);
    }
    out.numbers(edge.source, edge.target, edge.resets.size());
    for (const std::size_t clock : edge.resets) out.numbers(clock);
    write(edge.guard);
  }
}

/// What the user asked to monitor.
inline std::string source_section(const PropertyEngine& engine) {
  const Compiled& compiled = PropertyAccess::compiled(engine.property());
  const Observation& observation = engine.observation();
  const Between<Time> latency = observation.latency.value_or(Between<Time>{-1, -1});
  ByteWriter out;
  out.text(compiled.options.channel ? compiled.formula_of_runs : compiled.formula);
  out.numbers(engine.property().alphabet().exclusive(),
              engine.property().alphabet().names().size());
  for (const Text& name : engine.property().alphabet().names()) out.text(name);
  out.numbers(compiled.options.divergence, compiled.options.ticks_per_unit,
              compiled.ticks_per_second, latency.earliest, latency.latest, observation.jitter,
              observation.hidden.size());
  for (const Event& event : observation.hidden) {
    out.numbers(EventAccess::low(event), EventAccess::high(event));
  }
  if (compiled.options.channel) write_channel(compiled.options.channel->automaton(), out);
  return out.bytes();
}

inline Error another_property() {
  return fail(Errc::bad_input, {"the snapshot is of another property"});
}

inline Error other_option(std::string_view option) {
  return fail(Errc::bad_input, {"the snapshot was taken with other options: ", option, " differs"});
}

inline Error other_ticks() {
  return other_option("Options::ticks_per_unit or Options::ticks_per_second");
}

/// A `source_section`, taken apart.
struct StoredSource {
  std::string_view formula;
  bool has_letters = false;
  std::vector<std::string_view> names{};
  bool divergence = false;
  Time ticks_per_unit = 0;
  Time ticks_per_second = 0;
  Between<Time> latency{};  ///< Negative for none.
  Time jitter = 0;
  std::string_view channel{};  ///< Empty for none.

  /// `section` must outlive this.
  explicit StoredSource(std::string_view section) {
    ByteReader in{section};
    formula = in.text();
    has_letters = in.flag();
    for (std::size_t n = in.count(); n > 0; --n) names.push_back(in.text());
    divergence = in.flag();
    for (Time* const number :
         {&ticks_per_unit, &ticks_per_second, &latency.earliest, &latency.latest, &jitter})
      *number = in.number();
    for (std::size_t n = 2 * in.count(); n > 0; --n) in.number();
    channel = section.substr(section.size() - in.left());
  }

  /// A span in a unit that does not depend on the ticks.
  [[nodiscard]] double length(Time ticks) const {
    const Time unit = ticks_per_second != 0 ? ticks_per_second : ticks_per_unit;
    return ticks < 0 ? -1
                     : static_cast<double>(ticks) / static_cast<double>(greater<Time>(unit, 1));
  }
};

/// Names what differs between the `section` of a snapshot and the monitor, if anything does. Other
/// times can lead to other ticks, so the ticks are blamed last.
inline Error compare_source(std::string_view section, const PropertyEngine& engine) {
  const std::string present = source_section(engine);
  if (section == present) return {};
  const StoredSource then{section};
  const StoredSource now{present};
  const auto differ = [&](Time before, Time after) {
    return then.length(before) != now.length(after);
  };
  if (then.channel != now.channel) return other_option("Options::channel");
  if (then.formula != now.formula) return another_property();
  if (then.has_letters != now.has_letters) return other_option("Options::alphabet");
  if (then.names != now.names) {
    return now.formula.empty()
               ? another_property()
               : other_option(now.has_letters ? "Options::alphabet" : "Options::assumption");
  }
  if (then.divergence != now.divergence) return other_option("Options::divergence");
  if (differ(then.ticks_per_unit, now.ticks_per_unit) &&
      (then.ticks_per_unit != 1 || now.ticks_per_unit != 1))
    return other_option("Options::ticks_per_second");
  if (differ(then.latency.earliest, now.latency.earliest) ||
      differ(then.latency.latest, now.latency.latest))
    return other_option("Observation::latency");
  if (differ(then.jitter, now.jitter)) return other_option("Observation::jitter");
  const bool has_other_ticks =
      then.ticks_per_unit != now.ticks_per_unit || then.ticks_per_second != now.ticks_per_second;
  return has_other_ticks ? other_ticks() : other_option("Observation::hidden");
}

}  // namespace timon::detail
