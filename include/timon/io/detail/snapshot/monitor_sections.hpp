#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "timon/io/detail/released/difference_search.hpp"
#include "timon/io/detail/released/foreign_program.hpp"
#include "timon/io/detail/released/foreign_tables.hpp"
#include "timon/io/detail/snapshot/direct_state.hpp"
#include "timon/io/detail/snapshot/held_state.hpp"
#include "timon/io/detail/snapshot/source_section.hpp"
#include "timon/io/detail/stored/sealed_bytes.hpp"
#include "timon/io/detail/stored/stored_program.hpp"
#include "timon/io/detail/stored/stored_tables.hpp"
#include "timon/monitor/detail/property/property_engine.hpp"
#include "timon/signals/detail/doubles.hpp"

// The sections of a monitor's snapshot.
//
// Version 1 has the source, the tables, the first stamp and the reach-sets. Version 2 has the
// source, the engine that was chosen, the first stamp and the mode; then, as far as the mode needs
// them, the tables and reach-sets, the direct engine's program and state, and the backlog of the
// automata, or else the engine for held values; and last what `prev` remembers.
namespace timon::detail {

/// The automata on which to go on from a snapshot of `property` that has this section of tables.
inline Result<std::shared_ptr<const Automata>> automata_for(std::string_view section,
                                                            const Compiled& property) {
  if (property.ready && section == tables_section(property.ready->flat)) return property.ready;
  auto stored = read_tables(section, property);
  if (!stored) return fail(Errc::bad_input, {"the tables in the snapshot are damaged"});
  if (stored->tables.has_assumption != (property.options.assumption || property.options.channel))
    return other_option("Options::assumption");
  const bool identified = property.syntax && !property.options.assumption;
  if (!identified && DifferenceSearch{property, *property.ready, *stored}.finds_one())
    return property.syntax ? other_option("Options::assumption") : another_property();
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
  progress.in_zones = in.flag();
  progress.verdict = in.up_to(Verdict::outside_assumption);
  progress.failure = in.up_to(Errc::capacity);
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

/// What a snapshot puts into a monitor.
struct LoadedRun {
  AutomataEngine automata{};
  Standby standby{};
  Time first_stamp = 0;
  Vector<double> memory{};
};

/// The values that `prev` remembers, in the order in which it first stands in the propositions.
inline void write_memory(const Vector<double>& memory, ByteWriter& out) {
  out.numbers(memory.size());
  for (const double number : memory)
    out.numbers(std::bit_cast<std::int64_t>(is_nan(number) ? no_value : number));
}

inline Vector<double> read_memory(ByteReader& in) {
  Vector<double> memory(in.version() == 1 ? 0 : in.count());
  for (double& number : memory) number = std::bit_cast<double>(in.number());
  return memory;
}

inline bool has_reach_sets(Mode mode) { return mode <= Mode::direct_before_automata; }
inline bool has_direct_state(Mode mode) {
  return mode >= Mode::automata_before_direct && mode != Mode::held;
}

inline void write_run(const PropertyEngine& engine, ByteWriter& out) {
  Standby standby = engine.standby();
  if (standby.direct_follows()) standby.update_direct(engine.compiled(), engine.now());
  // A monitor that was refused may have no automata at all.
  const bool has_automata = !engine.automata().steps(nullptr);
  out.numbers(engine.compiled().options.engine, engine.first_stamp(), standby.mode,
              standby.informative, standby.saw_uncertain);
  if (has_reach_sets(standby.mode)) {
    out.text(has_automata ? tables_section(engine.automata().automata().flat) : "");
    write_states(engine.automata().current(), out);
  }
  if (standby.is_held()) held::write_engine(standby.held(), out);
  if (!has_direct_state(standby.mode)) return;
  out.text(direct::program_section(standby.direct().program()));
  direct::write_state(standby.direct(), out);
  out.numbers(standby.backlog_shift, standby.missed_events());
  standby.all_missed_events([&](const Backlog::Input& input) {
    out.numbers(input.low, input.high, input.earliest);
    return true;
  });
}

inline Status read_direct(const Compiled& compiled, ByteReader& in, Standby& standby) {
  const std::string_view section = in.text();
  const bool same = section == direct::program_section(*compiled.program);
  const SharedProgram program =
      same ? compiled.program : direct::read_program(section, compiled.alphabet);
  if (!program) return fail(Errc::bad_input, {"the program in the snapshot is damaged"});
  direct::read_state(
      standby.engine.push_back({program, compiled.ticks_per_second, compiled.max_pending_bytes()}),
      in);
  standby.backlog_shift = in.number(0, standby.automata_follow() ? last_instant : 0);
  for (std::size_t n = in.count(); n > 0 && !in.damaged(); --n) {
    Backlog::Input input{static_cast<std::uint64_t>(in.number()),
                         static_cast<std::uint64_t>(in.number()), in.number(), 0};
    input.latest = input.earliest;
    in.require(standby.automata_follow() &&
               (!compiled.alphabet.exclusive() || input.low < compiled.alphabet.names().size()));
    standby.backlog.add(input);
  }
  return Done{};
}

/// Whether a monitor like `owner` can be in `mode`.
inline bool allows(const PropertyEngine& owner, Mode mode) {
  if (mode == Mode::held || owner.compiled().held)
    return mode == Mode::held && owner.standby().is_held();
  if (mode == Mode::automata_alone) return owner.compiled().further_words() == 0;
  if (!owner.compiled().program || needs_automata(owner.observation())) return false;
  if (mode == Mode::direct_alone) return true;
  return owner.compiled().further_words() == 0 &&
         (mode <= Mode::automata_before_direct || owner.observation().jitter == 0);
}

/// Reads what follows the source, for a monitor like `owner`.
inline Result<LoadedRun> read_run(const PropertyEngine& owner, ByteReader& in) {
  LoadedRun run;
  Standby& standby = run.standby;
  const bool first_version = in.version() == 1;
  std::string_view tables = first_version ? in.text() : "";
  if (!first_version && in.up_to(EngineChoice::direct) != owner.compiled().options.engine)
    return other_option("Options::engine");
  run.first_stamp = in.number(0, last_instant + max_bound);
  if (!first_version) {
    standby.mode = in.up_to(Mode::held);
    standby.informative = in.flag();
    standby.saw_uncertain = in.flag();
  }
  if (standby.is_held() != (owner.compiled().held != nullptr))
    return other_option("Options::semantics");
  in.require(allows(owner, standby.mode));
  if (!in.damaged() && standby.is_held()) held::read_engine(owner.compiled(), in, standby);
  if (!in.damaged() && has_reach_sets(standby.mode)) {
    if (!first_version) tables = in.text();
    const auto automata = automata_for(tables, owner.compiled());
    if (!automata) return automata.error();
    run.automata = owner.engine_for(*automata);
    in.require(read_states(owner.observation(), in, run.automata));
  }
  if (!in.damaged() && has_direct_state(standby.mode)) {
    if (const Status read = read_direct(owner.compiled(), in, standby); !read) return read.error();
    in.require(standby.direct_leads() || standby.direct().now() <= run.automata.now());
  }
  run.memory = read_memory(in);
  if (!in.finished()) {
    return fail(
        Errc::bad_input,
        {"the snapshot holds states that are impossible, or more than Options::max_states"});
  }
  if (!standby.is_held())
    standby.counted_from = standby.direct_leads() ? standby.direct().now() : run.automata.now();
  return run;
}

}  // namespace timon::detail
