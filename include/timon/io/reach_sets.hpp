#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <cstddef>
#include <string>

#include "timon/io/timeline.hpp"
#include "timon/monitor/inspect.hpp"
#include "timon/zone/print.hpp"

namespace timon {

/// Both reach-sets, a line for each state, with times in the unit of the stamps.
inline std::string reach_sets_text(const Monitor<Property>& monitor, const Timeline& timeline) {
  const auto number = [&](Time ticks) {
    return (ticks < 0 ? "-" : "") + to_string(timeline.quotient(ticks < 0 ? -ticks : ticks));
  };
  std::string text;
  for (const Side side : {Side::positive, Side::negative}) {
    const ReachSet set = reach_set(monitor, side);
    text += side == Side::positive ? "Positive reach-set:\n" : "Negative reach-set:\n";
    if (set.settled) text += "  (no input can empty it)\n";
    for (SymbolicState state : set.states) {
      const std::size_t elapsed = state.clocks.size();
      if (state.zone.at(elapsed, 0) == Bound<>::at_most(0)) state.zone.free(elapsed);
      text += "  " + state.location + ": " + to_string(state.zone, state.clocks, number) + "\n";
    }
  }
  return text;
}

}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
