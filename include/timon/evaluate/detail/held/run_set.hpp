#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include "timon/core/detail/invariant.hpp"
#include "timon/evaluate/detail/monotone/cells.hpp"

namespace timon::detail::held {

using monotone::Cell;

/// The cells from `from` to `to`, both included.
struct Stretch {
  Cell from = 0;
  Cell to = -1;

  [[nodiscard]] bool empty() const { return to < from; }
  friend Stretch operator&(Stretch a, Stretch b) {
    return {greater(a.from, b.from), lesser(a.to, b.to)};
  }
};

/// A set of cells, as its *runs*: the longest stretches in it, in ascending order.
struct RunSet {
  std::vector<Stretch> runs{};

  /// The place of the first run that ends at `cell` or later. Most questions are about the present.
  [[nodiscard]] std::size_t place_of(Cell cell) const {
    std::size_t place = runs.size();
    for (int tries = 0; tries < 3; ++tries, --place) {
      if (place == 0 || runs[place - 1].to < cell) return place;
    }
    const auto ends_before = [cell](const Stretch& run) { return run.to < cell; };
    return static_cast<std::size_t>(
        std::partition_point(runs.data(), runs.data() + place, ends_before) - runs.data());
  }

  /// The runs that have a cell of `stretch`.
  [[nodiscard]] std::span<const Stretch> meeting(Stretch stretch) const {
    const std::size_t begin = place_of(stretch.from);
    std::size_t end = begin;
    while (end < runs.size() && runs[end].from <= stretch.to) ++end;
    return {runs.data() + begin, end - begin};
  }

  /// The run that has `cell`. It is empty if there is none.
  [[nodiscard]] Stretch run_at(Cell cell) const {
    const std::size_t place = place_of(cell);
    return place < runs.size() && runs[place].from <= cell ? runs[place] : Stretch{};
  }
  [[nodiscard]] bool has(Cell cell) const { return !run_at(cell).empty(); }

  /// Whether the run at `place` is not empty, and leaves a gap to both its neighbours.
  [[nodiscard]] bool is_in_order(std::size_t place) const {
    return !runs[place].empty() && (place == 0 || runs[place - 1].to + 1 < runs[place].from) &&
           (place + 1 == runs.size() || runs[place].to + 1 < runs[place + 1].from);
  }

  /// Puts `others` in the place of `length` runs.
  void replace(std::size_t place, std::size_t length, std::span<const Stretch> others) {
    TIMON_ASSERT(place + length <= runs.size());
    const auto at = runs.begin() + static_cast<std::ptrdiff_t>(place);
    if (length > others.size())
      runs.erase(at, at + static_cast<std::ptrdiff_t>(length - others.size()));
    if (length < others.size()) runs.insert(at, others.size() - length, {});
    for (const Stretch& run : others) runs[place++] = run;
  }

  void drop_before(Cell cell) {
    replace(0, place_of(cell), {});
    if (!runs.empty()) runs.front().from = greater(runs.front().from, cell);
  }
};

}  // namespace timon::detail::held
