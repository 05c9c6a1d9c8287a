#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <cstddef>
#include <cstdint>
#include <optional>

#include "timon/automaton/alphabet.hpp"
#include "timon/automaton/tba.hpp"
#include "timon/core/budget.hpp"
#include "timon/core/semantics.hpp"
#include "timon/core/time.hpp"
#include "timon/monitor/channel.hpp"

namespace timon {

/// What monitors a formula.
enum class EngineChoice : std::uint8_t {
  automatic = 0,  ///< Whichever serves. It is earliest unless the automata grow too large or slow.
  automaton = 1,  ///< Timed automata: always earliest, but some formulas and traces are too much.
  direct = 2,     ///< The formula itself: any interval, nesting and rate, but perhaps not earliest.
};

/// How a property is built. Later releases may add members at the end.
struct Options {
  /// For formulas. With letters, every event is exactly one of them. With propositions, those of
  /// the formula are added to the ones given.
  Alphabet alphabet = Alphabet::propositions();
  /// Only continuations in which time passes every bound count.
  bool divergence = true;
  /// The ticks in a bound of 1 without a unit. A bound of 0.5 needs an even number.
  Time ticks_per_unit = 1;
  /// The length of a tick. With 0, ticks are nanoseconds if a bound has a unit, and otherwise have
  /// no length.
  Time ticks_per_second = 0;
  /// What the system is known to obey; `to_automaton` makes one from a formula.
  std::optional<Tba> assumption{};
  /// Steps an automaton even when no input can end its runs. That costs time, and is needed only
  /// to look at both reach-sets or at the latencies.
  bool keep_both_sides = false;
  Limits limits{};
  /// The most states in a monitor's reach-set; a zone counts as 16.
  std::size_t max_states = 100'000;
  /// Static monitors, and properties made of automata, always use automata.
  EngineChoice engine = EngineChoice::automatic;
  /// The megabytes that the direct engine may hold, in one monitor, for events that are pending.
  std::size_t max_pending = 1'000;
  /// If empty: what the formula's spec file chose, or else `Semantics::events`.
  std::optional<Semantics> semantics{};
  /// How the inputs can differ from what happened. A verdict then holds for every run that the
  /// channel could have turned into them. It needs an alphabet of letters.
  std::optional<Channel> channel{};
};

}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
