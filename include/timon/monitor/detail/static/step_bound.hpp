#pragma once

#include <cstddef>
#include <cstdint>

#include "timon/core/vector.hpp"
#include "timon/monitor/detail/static/counter_abstraction.hpp"
#include "timon/monitor/detail/static/symbolic_search.hpp"

// The best of several bounds on a step, each of which is true by itself.
namespace timon::detail {

constexpr Id longest_row(const FlatTables& flat, std::size_t first, std::size_t rows) {
  Id longest = 0;
  for (std::size_t k = first; k < first + rows; ++k) {
    longest = greater(longest, flat.rows[k].end - flat.rows[k].begin);
  }
  return longest;
}

/// The crudest bound: every location holds its most states at the same time.
constexpr StepBound with_every_location_full(const FlatTables& flat, const Vector<Id>& widths) {
  const std::size_t columns = flat.scalars.columns;
  StepBound bound{0, 0};
  for (std::size_t id = 0; id < widths.size(); ++id) {
    bound.states = saturated(bound.states + widths[id]);
    bound.edge_tests += std::uint64_t{widths[id]} * longest_row(flat, id * columns, columns);
  }
  return bound;
}

/// Holds for every trace of exact stamps whose events are at least `min_gap` apart. More `work`
/// can only make it tighter.
[[gnu::cold]] constexpr StepBound step_bound(const FlatTables& flat, Time min_gap,
                                             std::int64_t work) {
  const Vector<Id> widths = location_widths(flat, min_gap);
  StepBound best = with_every_location_full(flat, widths);
  const auto tighten = [&](const StepBound& bound) {
    if (bound.states == countless) return false;
    best.edge_tests =
        best.states == countless ? bound.edge_tests : lesser(best.edge_tests, bound.edge_tests);
    best.states = lesser(best.states, bound.states);
    return true;
  };
  if (!tighten(CounterAbstraction{flat, widths, true, work / 16}.run())) {
    tighten(CounterAbstraction{flat, widths, false, work / 16}.run());
  }
  if (best.states > 1) tighten(SymbolicSearch{flat, min_gap, work}.run());
  return best;
}

}  // namespace timon::detail
