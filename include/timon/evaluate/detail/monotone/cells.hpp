#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "timon/core/time.hpp"

// Dense time, in a way that integers can count.
//
// A tick k is four *cells*: the instant k, the open stretch up to k + 1/2, that instant, and the
// open stretch up to k + 1. So even cells are instants and odd ones are stretches. Rows and bounds
// are whole ticks, so every formula is constant on a cell. Two cells a tick would do for that. The
// other two tell a verdict that any moment after k gives from one that needs all up to k + 1.
namespace timon::detail::monotone {

using Cell = Time;

inline constexpr Cell cells_per_tick = 4;
/// The greatest sum of nested bounds.
inline constexpr Cell max_horizon = Cell{1} << 58;
/// An engine moves its cells back before the present passes this.
inline constexpr Cell latest_present = Cell{1} << 61;
/// The end of a run that lasts for ever. Windows can move that end a little, but never as far as
/// the present. Cells that far out stay where they are when the others move back.
inline constexpr Cell last_cell = (Cell{1} << 62) + (Cell{1} << 61);

constexpr bool stays_in_place(Cell cell) { return cell >= Cell{1} << 62; }

/// How far one end of a window lies from an even and from an odd cell. They differ by at most one.
struct Offset {
  std::array<Cell, 2> by_parity{};

  [[nodiscard]] constexpr Cell from(Cell cell) const {
    return cell + by_parity[static_cast<std::size_t>(cell & 1)];
  }
  [[nodiscard]] constexpr Cell most() const { return greater(by_parity[0], by_parity[1]); }
  [[nodiscard]] constexpr Cell least() const { return lesser(by_parity[0], by_parity[1]); }
  constexpr Offset operator-() const { return {{-by_parity[0], -by_parity[1]}}; }

  /// The first cell from which this end lies at `cell` or later.
  [[nodiscard]] constexpr Cell first_reaching(Cell cell) const {
    return from(cell - most()) >= cell ? cell - most() : cell - most() + 1;
  }
  /// The last cell from which this end lies at `cell` or earlier.
  [[nodiscard]] constexpr Cell last_within(Cell cell) const { return first_reaching(cell + 1) - 1; }

  friend constexpr bool operator==(const Offset&, const Offset&) = default;
};

/// Counts the cells of a trace from its first row. A pause that is longer than twice the `horizon`
/// is cut to that length: every formula is constant in the middle of it, so nothing is lost.
struct CellClock {
  Cell horizon = 0;
  Time instant = 0;
  Cell cell = 0;  ///< That of `instant`.

  [[nodiscard]] constexpr Time longest_pause() const { return horizon / 2 + 4; }
  /// `later` is not before `instant`.
  [[nodiscard]] constexpr Cell cell_of(Time later) const {
    const auto pause = static_cast<std::uint64_t>(later) - static_cast<std::uint64_t>(instant);
    return cell + cells_per_tick *
                      static_cast<Time>(lesser(pause, static_cast<std::uint64_t>(longest_pause())));
  }
  /// The instant, in whole ticks, of a cell that lies between `instant` and `later`.
  [[nodiscard]] constexpr Time instant_of(Cell between, Time later) const {
    const Cell ahead = (between - cell) / cells_per_tick;
    const Cell length = (cell_of(later) - cell) / cells_per_tick;
    return 2 * ahead <= length ? instant + ahead : later - (length - ahead);
  }
  constexpr void move_to(Time later) {
    cell = cell_of(later);
    instant = later;
  }
};

}  // namespace timon::detail::monotone
