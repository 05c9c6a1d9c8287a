#pragma once

#include "timon/logic/detail/tableau/groups.hpp"

// The pending obligations of an `until` with the interval [l,u].
//
// Each instant at which the operator is raised needs a goal in its own window, and there is no
// bound on how many are pending. Finitely many clocks suffice because obligations can be served in
// groups, of which only the first and the last instant matter. The idea is that of Alur, Feder and
// Henzinger (The benefits of relaxing punctuality, 1996); grouping instants into intervals follows
// Brihaye, Estiévenart and Geeraerts (On MITL and alternating timed automata, 2013).
//
// Call goals a *cluster* if neighbours are at most w = u - l apart, so that no window fits between
// two. A cluster serves every instant of a group exactly if it begins no later than the window of
// the first ends, and lasts until the window of the last begins: each window in between then
// overlaps the cluster, and is too wide to fall into one of its gaps.
//
// Soundness. A run guesses where each group ends (`add_deadline`). The oldest group's first clock
// must stay within u until a goal comes in its window. Then the group is *marked*, and that clock
// measures the time since the last goal, which must stay within w (`keep_deadlines`). A goal at
// least l after the group's last instant ends it (`meet_goal`). So every run checks the condition
// above, whatever it guessed.
//
// Completeness. On a word that satisfies all obligations, take the run that gives each cluster the
// instants it serves. Clusters lie more than w apart and pending windows end within u from now, so
// that run holds at most ceil(u / w) groups, which is what `ClockAllocation` allots. The steering
// bounds hold on that run, and cut off most others early.
//
// Take F[3,10], raised at 0, 2 and 9, with goals at 6 and 12. They are one cluster, as 12 - 6 <= 7,
// so one group [0,9] does: the goal at 6 marks it and moves its deadline from 10 to 13, and the
// goal at 12 is 3 after its last instant and ends it.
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
  // A group is extended only within two widths of its last instant. After a longer pause a new one
  // fits within the capacity, so sparse obligations need no guess.
  if (span.has_upper() && 2 * span.width() < span.upper) {
    branch.prefer({2 * span.width(), groups.last(groups.size() - 1), true, false});
  }
  groups.extend_newest();
}

}  // namespace timon::detail
