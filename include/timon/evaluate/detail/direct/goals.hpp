#pragma once

#include <cstddef>
#include <span>

#include "timon/core/detail/invariant.hpp"
#include "timon/core/vector.hpp"
#include "timon/evaluate/detail/direct/program.hpp"
#include "timon/evaluate/detail/direct/stamps.hpp"

namespace timon::detail::direct {

struct GoalGroup {
  Time first;
  Time last;
};

/// The goals of a `since` that can still serve. Those whose windows overlap are one group, which
/// serves the instants from `first + least` to `last + most`. Both ascend from group to group.
///
/// An uncertain goal in [e,l] surely serves from l + least to e + most, and possibly from
/// e + least to l + most. So it is the group {l,e} of a `since`, and {e,l} of a `not_since`.
template <class Groups>
  requires requires(Groups groups) { groups.push_back(GoalGroup{}); }
class BasicGoals {
 public:
  using Group = GoalGroup;

  constexpr void allot(Allotment& allotment, std::size_t groups) {
    allotment.give(groups_, groups);
  }
  [[nodiscard]] bool full() const { return groups_.full(); }

  [[nodiscard]] std::span<const Group> groups() const {
    return {groups_.begin() + oldest_, groups_.end()};
  }
  void push(Group group) { groups_.push_back(group); }
  void clear() {
    groups_.clear();
    oldest_ = 0;
  }

  /// The value of `hold S goal` at an event that is no earlier than `now`, and that as a goal is
  /// the group `own`.
  bool step(bool hold, bool goal, Time now, Group own, const Distances& window) {
    const bool served = serve(now, own.last, own.first, window);
    if (!hold) clear();
    if (goal) add(own, window);
    return (served && (hold || window.strict)) || (goal && window.includes_self());
  }

  /// Whether some group has begun to serve by `from`, and still does at `until`. No later call has
  /// either before `now`.
  bool serve(Time now, Time from, Time until, const Distances& window) {
    while (window.bounded() && oldest_ < groups_.size() &&
           groups_[oldest_].last < now - window.most)
      ++oldest_;
    for (const Group& group : groups()) {
      if (window.least != 0 && group.first > from - window.least) return false;
      if (!window.bounded() || group.last >= until - window.most) return true;
    }
    return false;
  }

  void add(Group goal, const Distances& window) {
    if (window.least == 0 || !window.bounded()) return add_one_sided(goal);
    const Time width = window.most - window.least;
    if (goal.first > goal.last && goal.first - goal.last > width) return;  // It serves no instant.
    if (!groups().empty() && groups_.back().first <= goal.first &&
        goal.first - width <= groups_.back().last) {
      groups_.back().last = greater(groups_.back().last, goal.last);
      return;
    }
    while (!groups().empty() && goal.first - width <= groups_.back().last) {
      goal = joined(goal, groups_.back());
      groups_.pop_back();
    }
    if (2 * oldest_ > groups_.size()) drop_expired();
    groups_.push_back(goal);
  }

  /// For a goal at `instant` that joins the last group.
  void extend(Time instant) {
    TIMON_ASSERT(!groups().empty());
    groups_.back().last = greater(groups_.back().last, instant);
  }

  void rebase(Time shift) {
    for (Group& group : groups_) group = {shifted(group.first, shift), shifted(group.last, shift)};
  }

 private:
  static Group joined(Group a, Group b) {
    return {lesser(a.first, b.first), greater(a.last, b.last)};
  }

  /// A window from 0 reads only the newest goal, and one without an end only the oldest. So a
  /// single
  /// group from the oldest to the newest is enough.
  void add_one_sided(Group goal) {
    if (groups().empty()) {
      clear();
      groups_.push_back(goal);
    }
    groups_.back() = joined(goal, groups_.back());
  }

  [[gnu::noinline]] void drop_expired() {
    for (std::size_t k = oldest_; k < groups_.size(); ++k) groups_[k - oldest_] = groups_[k];
    groups_.resize(groups_.size() - oldest_);
    oldest_ = 0;
  }

  Groups groups_;
  std::size_t oldest_ = 0;
};

using Goals = BasicGoals<Vector<GoalGroup>>;

/// The most groups that the goals of a `since` need, with one to spare, if exact events are at
/// least `gap` apart; `end_of_time` if nothing bounds it. Groups that still serve end within the
/// last `most` ticks, and further apart than the window is wide. As many expired ones may wait to
/// be dropped.
constexpr Time goal_capacity(const Distances& window, Time gap) {
  if (window.least == 0 || !window.bounded()) return 2;
  const Time spacing = greater(window.most - window.least + 1, gap);
  return spacing == 0 ? end_of_time : 2 * (window.most / spacing + 1) + 2;
}

}  // namespace timon::detail::direct
