#pragma once

#include "timon/logic/detail/tableau/groups.hpp"

// The pending obligations of an `until`.
//
// Call goals a cluster if no window fits between two neighbours. A cluster serves every instant of
// a group exactly if it begins before the window of the first ends, and lasts until the window of
// the last begins. So a run guesses where a group ends, and the oldest group, once marked, uses
// its first clock for the time since the last goal. The run that gives each cluster its own group
// needs no more groups than `ClockAllocation` allots; the steering bounds cut off the other runs
// early.
namespace timon::detail {

/// What must hold at every event while obligations are pending.
[[gnu::noinline]] constexpr void keep_deadlines(const Groups& groups, const Span& span,
                                                Branch& branch) {
  if (!span.has_upper()) return;
  branch.demand(groups.marked() ? span.gapless(groups.first(0)) : span.unexpired(groups.first(0)));
  for (Id k = 1; k < groups.size(); ++k) {
    ClockBound waiting = span.reached(groups.first(k)).negated();
    waiting.constant -= (k - 1) * span.width();
    branch.prefer(waiting);
  }
}

enum class GoalEffect : std::uint8_t { none, postpones_deadline, fulfils };

/// Takes in that the goal holds at this event.
[[gnu::noinline]] constexpr GoalEffect meet_goal(Groups& groups, const Span& span,
                                                 const Resources& own, Branch& branch) {
  if (!span.has_lower() || branch.holds(span.reached(groups.last(0)), {.if_false = true})) {
    groups.drop_oldest();
    return GoalEffect::fulfils;
  }
  if (own.once) return GoalEffect::none;
  // With diverging time and no deadline, goals that keep coming serve every instant.
  if (!span.has_upper()) return own.capacity == 1 ? GoalEffect::fulfils : GoalEffect::none;
  if (!groups.marked() && !branch.holds(span.reached(groups.first(0)), {true, true})) {
    return GoalEffect::none;
  }
  groups.mark();
  groups.restart_oldest();
  return GoalEffect::postpones_deadline;
}

/// Adds an obligation at the current instant.
[[gnu::noinline]] constexpr void add_deadline(Groups& groups, const Span& span, Branch& branch) {
  if (groups.empty() || (!groups.full() && branch.guess())) return groups.open_group();
  if (!span.has_lower()) return;
  // A pause of two widths pays for a group of its own, so sparse obligations need no guess.
  if (span.has_upper() && 2 * span.width() < span.upper) {
    branch.prefer({2 * span.width(), groups.last(groups.size() - 1), true, false});
  }
  groups.extend_newest();
}

}  // namespace timon::detail
