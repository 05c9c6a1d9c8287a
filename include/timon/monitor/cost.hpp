#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <cstddef>
#include <cstdint>

#include "timon/core/time.hpp"
#include "timon/core/verdict.hpp"

namespace timon {

/// How to size a static monitor. Later releases may add members at the end.
struct Capacity {
  /// The most exact states, or pending events of the direct engine. A generated header uses it
  /// only where no bound is proved. With 0, a property without a bound is refused.
  std::size_t states = 0;
  /// The most uncertain states. With 0 the monitor takes exact stamps only.
  std::size_t zones = 0;
  /// A promise that events are at least this many ticks apart. Breaking it can end monitoring with
  /// `Errc::capacity`, but changes no verdict.
  Time min_gap = 0;
  /// For generated headers: each event comes exactly this many ticks after the last. Any other is
  /// refused with `Errc::off_period`.
  Time period = 0;
};

/// Why the capacity of a static monitor is enough.
enum class Basis : std::uint8_t {
  proved = 0,   ///< No trace needs more.
  min_gap = 1,  ///< No trace that keeps `Capacity::min_gap` needs more.
  chosen = 2,   ///< The user chose the capacity, and a trace may outgrow it.
  period = 3,   ///< No trace with the `Capacity::period` needs more, and no other is taken.
};

/// The basis as the command line spells it.
constexpr const char* describe(Basis basis) {
  if (basis == Basis::proved) return "proved";
  if (basis == Basis::period) return "period";
  return basis == Basis::min_gap ? "min-gap" : "chosen";
}

/// What steps a static monitor.
enum class StaticEngine : std::uint8_t {
  automaton = 0,  ///< Tables of timed automata.
  direct = 1,     ///< The direct engine, in a block of memory of fixed size.
  counters = 2,   ///< The same evaluation, which a period has turned into counters and rings.
};

/// The engine as the command line spells it.
constexpr const char* describe(StaticEngine engine) {
  if (engine == StaticEngine::automaton) return "automaton";
  return engine == StaticEngine::direct ? "direct" : "counters";
}

/// What a static monitor takes. Later releases may add members at the end.
struct Cost {
  std::size_t table_bytes = 0;  ///< Constant, shared by all monitors; without the engine's code.
  std::size_t ram_bytes = 0;    ///< The most for each monitor, on any target.
  std::size_t stack_bytes = 0;  ///< A step's buffers, without the compiler's call frames.
  std::size_t states = 0;       ///< The most that a step holds; for the direct engine, events.
  std::size_t edge_tests = 0;   ///< The most edges that a step examines.
  Basis basis = Basis::proved;
  StaticEngine engine = StaticEngine::automaton;
  Guarantee guarantee = Guarantee::earliest;
  // Estimates for a Cortex-M3, which docs/firmware.md compares with measurements.
  std::size_t instructions = 0;  ///< Of the worst step.
  std::size_t code_bytes = 0;    ///< Monitors with the direct engine share theirs.
};

}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
