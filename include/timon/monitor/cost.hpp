#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <cstddef>
#include <cstdint>

#include "timon/core/time.hpp"

namespace timon {

/// How to size a static monitor. Later releases may add members at the end.
struct Capacity {
  /// Room for exact states. With 0 it is worked out, and the property is refused if that fails.
  std::size_t states = 0;
  /// Room for uncertain states. With 0 the monitor takes exact stamps only.
  std::size_t zones = 0;
  /// A promise that events are at least this many ticks apart. Breaking it can end monitoring with
  /// `Errc::capacity`, but changes no verdict.
  Time min_gap = 0;
};

/// Why a static monitor has room enough.
enum class Basis : std::uint8_t {
  proved = 0,   ///< No trace needs more.
  min_gap = 1,  ///< No trace that keeps `Capacity::min_gap` needs more.
  chosen = 2,   ///< The user chose the room, and a trace may outgrow it.
};

/// The basis as the command line spells it.
constexpr const char* describe(Basis basis) {
  if (basis == Basis::proved) return "proved";
  return basis == Basis::min_gap ? "min-gap" : "chosen";
}

/// What a static monitor takes. Later releases may add members at the end.
struct Cost {
  std::size_t table_bytes = 0;  ///< Constant, shared by all monitors; without the engine's code.
  std::size_t ram_bytes = 0;    ///< For each monitor, where 64-bit integers align to 8 bytes.
  std::size_t stack_bytes = 0;  ///< A step's buffers, without the compiler's call frames.
  std::size_t states = 0;       ///< The most that a step holds.
  std::size_t edge_tests = 0;   ///< The most edges that a step examines.
  Basis basis = Basis::proved;
};

}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
