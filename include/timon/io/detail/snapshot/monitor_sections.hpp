#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "timon/io/detail/snapshot/same_behaviour.hpp"
#include "timon/io/detail/snapshot/sealed_bytes.hpp"
#include "timon/io/detail/snapshot/stored_tables.hpp"
#include "timon/monitor/detail/property/property_engine.hpp"

// The sections of a snapshot of version 1.
namespace timon::detail {

/// What the user asked to monitor.
inline std::string source_section(const PropertyEngine& engine) {
  const Compiled& compiled = PropertyAccess::compiled(engine.property());
  const Observation& observation = engine.observation();
  const Between<Time> latency = observation.latency.value_or(Between<Time>{-1, -1});
  ByteWriter out;
  out.text(compiled.formula);
  out.numbers(engine.property().alphabet().exclusive(),
              engine.property().alphabet().names().size());
  for (const Text& name : engine.property().alphabet().names()) out.text(name);
  out.numbers(compiled.options.divergence, compiled.options.ticks_per_unit,
              compiled.ticks_per_second, latency.earliest, latency.latest, observation.jitter,
              observation.hidden.size());
  for (const Event& event : observation.hidden) {
    out.numbers(EventAccess::low(event), EventAccess::high(event));
  }
  return out.bytes();
}

inline Error another_property() {
  return fail(Errc::bad_input, {"the snapshot is of another property, or of other options"});
}

/// The automata on which to go on from a snapshot of `property` that has this section of tables.
inline Result<std::shared_ptr<const Automata>> automata_for(std::string_view section,
                                                            const Compiled& property) {
  const Automata& today = *property.automata;
  if (section == tables_section(today.flat)) return property.automata;
  auto stored = read_tables(section, property);
  if (!stored) return fail(Errc::bad_input, {"the tables in the snapshot are damaged"});
  const bool identified =
      !property.formula.empty() && !property.options.assumption && !stored->tables.has_assumption;
  if (!identified && DifferenceSearch{property, today, *stored}.finds_one())
    return another_property();
  return stored;
}

/// The words of `state` that mean something.
template <StateDomain Domain>
std::size_t used_words(const Domain& domain, const Time* state) {
  if constexpr (Domain::uncertain) {
    return 1 + domain.zone(state).size() * domain.zone(state).size();
  } else {
    return 1U + location_of(domain.tables(), state).clocks;
  }
}

inline void write_states(const HeapEngine& engine, ByteWriter& out) {
  const Progress& progress = engine.progress;
  std::size_t size = 0;
  engine.for_each_state(both_sides, [&](const auto& /*domain*/, const Time* /*state*/) { ++size; });
  out.numbers(progress.now, progress.settled, progress.in_zones, progress.verdict, progress.failure,
              size);
  engine.for_each_state(both_sides, [&](const auto& domain, const Time* state) {
    for (std::size_t k = 0; k < used_words(domain, state); ++k) out.numbers(state[k]);
  });
}

/// Whether the engine's arithmetic is safe on `cells`: they are closed, not empty and not too
/// large.
inline bool is_sound(Matrix<Time> cells) {
  for (std::size_t i = 0; i < cells.size(); ++i) {
    for (std::size_t j = 0; j < cells.size(); ++j) {
      const bool bounded = -6 * max_span<Time> <= cells(i, j) && cells(i, j) <= 6 * max_span<Time>;
      if (!bounded && (i == 0 || cells(i, j) != cells.infinity)) return false;
    }
    if (cells(i, i) != cells.zero) return false;
  }
  for (std::size_t k = 0; k < cells.size() * cells.size(); ++k) {
    for (std::size_t via = 0; via < cells.size(); ++via) {
      const std::size_t i = k / cells.size();
      const std::size_t j = k % cells.size();
      if (cells(i, j) > raw::add(cells(i, via), cells(via, j))) return false;
    }
  }
  return true;
}

template <StateDomain Domain>
bool read_state_list(const Domain& domain, Time locations, ByteReader& in, HeapEngine& engine) {
  const std::size_t most = engine.store.scratch().capacity(Domain::uncertain, domain.stride());
  engine.progress.size =
      static_cast<std::uint32_t>(in.number(0, static_cast<Time>(lesser(most, in.left()))));
  for (std::size_t n = 0; n < engine.progress.size && !in.damaged(); ++n) {
    Time* const state = engine.store.edit(n, domain.stride()) + n * domain.stride();
    state[0] = in.number(0, locations - 1);
    for (std::size_t k = 1; k < used_words(domain, state); ++k) {
      state[k] =
          Domain::uncertain ? in.number() : in.number(0, engine.tables().largest_constant + 1);
    }
    if constexpr (Domain::uncertain) {
      if (!is_sound(domain.zone(state))) return false;
    }
  }
  return !in.damaged();
}

/// False if the states are not ones that this engine can step.
inline bool read_states(const Observation& observation, ByteReader& in, AutomataEngine& automata) {
  HeapEngine& engine = automata.take_over();
  Progress& progress = engine.progress;
  progress.now = in.number(0, last_instant);
  progress.settled = static_cast<std::uint8_t>(in.number(0, both_sides));
  progress.in_zones = in.number(0, 1) != 0;
  progress.verdict =
      static_cast<Verdict>(in.number(0, static_cast<Time>(Verdict::outside_assumption)));
  progress.failure = static_cast<Errc>(in.number(0, static_cast<Time>(Errc::capacity)));
  const bool needs_zones = engine.store.latency() || !observation.hidden.empty();
  const Time locations = count(automata.automata().flat.locations);
  if (locations == 0) return in.number(0, 0) == 0 && engine.finished() && !in.damaged();
  if (progress.in_zones) {
    return read_state_list(HeapEngine::Uncertain{engine.tables(), {}, engine.store.latency()},
                           locations, in, engine);
  }
  return (!needs_zones || engine.finished()) &&
         read_state_list(HeapEngine::Exact{engine.tables()}, locations, in, engine);
}

}  // namespace timon::detail
