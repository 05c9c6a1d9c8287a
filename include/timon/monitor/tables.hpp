#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <concepts>
#include <cstdint>

#include "timon/core/time.hpp"
#include "timon/zone/bound.hpp"

/// Version 1 of the flat tables that a monitor steps through. Generated headers and snapshots
/// store them, so nothing here may change; a new layout gets a new namespace.
///
/// The locations of the property's automaton and of its complement are numbered together. Each
/// location numbers its own clocks from 1, and clock 0 is the constant zero.
namespace timon::tables_v1 {

/// The elements from `begin` up to, and without, `end`.
template <std::unsigned_integral Index>
struct Range {
  Index begin;
  Index end;
};

/// `x_left - x_right < c` if `bound` is `2c`, and `<= c` if it is `2c + 1`.
template <ZoneNumber Word>
struct Test {
  std::uint8_t left;
  std::uint8_t right;
  Word bound;
};

/// The bounds, written as in `Test`, of the last lower guard that a clock can pass and of the last
/// upper guard that it can fail. They decide which states make others redundant.
template <ZoneNumber Word>
struct Limit {
  Word lower;
  Word upper;
};

/// A step of a decision diagram over propositions. 0 and 1 stand for false and true, and `n` for
/// `decisions[n - 2]`.
template <std::unsigned_integral Index>
struct Decision {
  Index proposition;
  Index if_false;
  Index if_true;
};

template <std::unsigned_integral Index>
struct Edge {
  Index target;
  Index condition;     ///< A decision about the propositions that the column leaves open.
  Index origins;       ///< From here in `origins`: whose value each clock of the target gets.
  Range<Index> guard;  ///< In `tests`.
};

template <std::unsigned_integral Index>
struct Location {
  Range<Index> alive;  ///< In `zones`: the valuations from which some word is accepted.
  Index limits;        ///< From here in `limits`, one for each clock.
  std::uint8_t clocks;
  std::uint8_t side;  ///< 1 in the property's automaton, 2 in the complement's.
  bool immortal;      ///< It has no bad prefix: no input ends a run that is here.
};

template <ZoneNumber Word_, std::unsigned_integral Index_>
struct Tables {
  using Word = Word_;
  using Index = Index_;

  const Location<Index>* locations;
  const Range<Index>* rows;  ///< In `edges`, at `location * columns + column`.
  const Edge<Index>* edges;
  const Range<Index>* zones;  ///< In `tests`.
  const Test<Word>* tests;
  const Limit<Word>* limits;
  const std::uint8_t* origins;
  const Decision<Index>* decisions;  ///< Null if the columns decide everything.
  const Index* initial;

  Index initial_count;
  Index columns;
  Index possible;             ///< A decision: the sets of propositions that can be an event.
  std::uint32_t column_mask;  ///< The bits of an event that number its column.
  std::uint32_t alphabet;     ///< The tag that its events carry.
  Word largest_constant;
  Time ticks_per_second;  ///< 0 if ticks have no length.
  std::uint8_t clocks;    ///< The most of any location. Origins and limits are padded to it.
  bool has_assumption;
};

}  // namespace timon::tables_v1

#include "timon/core/detail/restore_macros.inc"
