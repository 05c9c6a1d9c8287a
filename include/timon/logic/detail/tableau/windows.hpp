#pragma once

#include "timon/logic/detail/tableau/groups.hpp"

// The union of the intervals after some instants, kept without guessing. `since` asks whether now
// lies in it, and `release` demands its operand there. Instants whose windows leave no hole share
// a group, and a group is marked once its window has begun.
namespace timon::detail {

/// Whether the age on `clock` lies in `span`.
constexpr bool within(const Span& span, std::uint8_t clock, Branch& branch) {
  return (!span.has_lower() || branch.holds(span.reached(clock))) &&
         (!span.has_upper() || branch.holds(span.unexpired(clock)));
}

/// Drops the windows that have ended, and tells whether now lies in one. With `demanding`, being
/// in a window only adds duties, so the tests that lead there just steer.
[[gnu::noinline]] constexpr bool in_window(Groups& groups, const Span& span, Branch& branch,
                                           bool demanding) {
  const Steer steer{.if_true = demanding, .lossless = true};
  while (!groups.empty() && span.has_upper() &&
         !branch.holds(span.unexpired(groups.last(0)), steer)) {
    groups.drop_oldest();
  }
  if (groups.empty() || !span.has_lower()) return !groups.empty();
  if (!groups.marked() && branch.holds(span.reached(groups.first(0)), steer)) groups.mark();
  return groups.marked();
}

/// Adds the window after the current instant. With a lower bound, `in_window` must come first.
[[gnu::noinline]] constexpr void add_window(Groups& groups, const Span& span, Branch& branch,
                                            bool demanding) {
  if (groups.empty()) return groups.open_group();
  if (!span.has_upper()) return;
  // When all groups are in use, the newest cannot be far enough back to leave a hole.
  if (groups.full() ||
      branch.holds(span.gapless(groups.last(groups.size() - 1)), {demanding, demanding, true})) {
    groups.extend_newest();
  } else {
    groups.open_group();
  }
}

}  // namespace timon::detail
