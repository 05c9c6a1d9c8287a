#pragma once

#include <string>

#include "common/text.hpp"
#include "timon/io/timeline.hpp"
#include "timon/monitor/inspect.hpp"
#include "timon/zone/print.hpp"

namespace cli {

/// Both reach-sets, a line for each state, with times in the unit of the stamps.
inline std::string reach_sets_text(const timon::Monitor<timon::Property>& monitor,
                                   const timon::Timeline& timeline) {
  const auto number = [&](timon::Time ticks) {
    return concat({ticks < 0 ? "-" : "", to_string(timeline.quotient(ticks < 0 ? -ticks : ticks))});
  };
  std::string text;
  for (const timon::Side side : {timon::Side::positive, timon::Side::negative}) {
    const timon::ReachSet set = reach_set(monitor, side);
    text += side == timon::Side::positive ? "Positive reach-set:\n" : "Negative reach-set:\n";
    if (set.settled) text += "  (no input can empty it)\n";
    for (timon::SymbolicState state : set.states) {
      const std::size_t elapsed = state.clocks.size();
      if (state.zone.at(elapsed, 0) == timon::Bound<>::at_most(0)) state.zone.free(elapsed);
      text += "  " + state.location + ": " + to_string(state.zone, state.clocks, number) + "\n";
    }
  }
  return text;
}

}  // namespace cli
