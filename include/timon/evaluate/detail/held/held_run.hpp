#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "timon/core/errc.hpp"
#include "timon/evaluate/detail/direct/names.hpp"
#include "timon/evaluate/detail/held/proved_cells.hpp"

namespace timon::detail::held {

/// A trace of held values, as far as it has been given to a program. The last row counts only once
/// time has moved on, because a row with the same stamp would take its place.
struct HeldRun {
  ProvedCells cells;
  monotone::CellClock clock;
  std::vector<std::uint64_t> row;  ///< A bit for each proposition.
  bool started = false;            ///< There has been a row.
  std::size_t steps_to_trim = 0;
  std::size_t kept_runs = 0;  ///< Of all nodes, after the last trimming.

  HeldRun(const monotone::SharedProgram& program, std::size_t names)
      : cells{program}, clock{program->horizon}, row(greater<std::size_t>((names + 63) / 64, 2)) {}

  [[nodiscard]] bool has_row(const direct::Names& names) const {
    bool same = row[0] == names.low && row[1] == names.high;
    for (std::size_t k = 2; k < row.size(); ++k)
      same &= row[k] == (names.further == nullptr ? 0 : names.further[k - 2]);
    return same;
  }

  /// The clock stands at `instant`, unless this is the first row.
  void set_row(const direct::Names& names, Time instant) {
    row[0] = names.low;
    row[1] = names.high;
    for (std::size_t k = 2; k < row.size(); ++k)
      row[k] = names.further == nullptr ? 0 : names.further[k - 2];
    clock.instant = instant;
    started = true;
  }

  /// Lets the row last up to but without `until`.
  void extend(Cell until) { cells.extend(row.data(), row.data(), greater(until, cells.known())); }

  /// Now and then, drops the cells that nothing needs, but keeps the roots from `wanted` on. It may
  /// move all cells back, `wanted` too. Returns the limit that the run has passed, if any.
  Errc trim_if_due(Cell& wanted, std::size_t max_bytes) {
    const bool is_late = clock.cell > monotone::latest_present / 2;
    if (steps_to_trim-- != 0 && !is_late) [[likely]]
      return Errc::none;
    kept_runs = cells.trim(wanted);
    steps_to_trim = 16 + kept_runs / cells.state().sets.size();
    if (is_late) {
      const Cell shift = cells.move_back();
      clock.cell -= shift;
      wanted -= shift;
    }
    if (clock.cell > monotone::latest_present) return Errc::overflow;
    // Up to the next call the runs may double, and their storage again.
    return 4 * kept_runs * sizeof(Stretch) > max_bytes ? Errc::capacity : Errc::none;
  }
};

}  // namespace timon::detail::held
