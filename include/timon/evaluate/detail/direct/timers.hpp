#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>

#include "timon/core/detail/invariant.hpp"
#include "timon/core/interner.hpp"
#include "timon/evaluate/detail/direct/program.hpp"
#include "timon/evaluate/detail/engine/monitor_engine.hpp"

namespace timon::detail::direct {

/// An instant in half ticks, which orders the ends of windows: `2t` is t itself, and `2t + 1` all
/// that lies before t + 1. An advance to t passes the moments below `2t`.
using Moment = std::uint64_t;

constexpr Moment moment_of(Time instant) { return 2 * static_cast<Moment>(instant); }

/// The last moment of the `window` after an event at `latest`. The window must not end before 0.
constexpr Moment last_moment(Time latest, const Distances& window) {
  return moment_of(latest + window.most) + (window.open ? 1 : 0);
}

/// The inverse of `last_moment`: the least `latest` whose `window` lasts until `moment`.
constexpr Time oldest_open(Moment moment, const Distances& window) {
  return static_cast<Time>((moment + (window.open ? 0 : 1)) / 2) - window.most;
}

/// The last instant to which time can advance without passing `moment`.
constexpr Time last_tick_within(Moment moment) { return static_cast<Time>(moment / 2); }

constexpr Silence silence_past(Moment moment) {
  return {static_cast<Time>((moment + 1) / 2), moment % 2 == 0};
}

/// One moment for each node that silence can prove, in a tournament tree.
template <Storage S>
class BasicTimers {
 public:
  static constexpr Moment off = ~Moment{0};
  /// To be set from the next event, as no event so far needs it.
  static constexpr Moment waiting = off - 1;

  constexpr void allot(Allotment& allotment, std::size_t timers) {
    allotment.give(tree_, 2 * std::bit_ceil(timers));
  }

  /// All are `waiting`.
  void assign(std::size_t timers) {
    first_ = std::bit_ceil(timers);
    tree_.assign(2 * first_, off);
    for (Id timer = 0; timer < timers; ++timer) set(timer, waiting);
  }

  Moment operator[](Id timer) const { return tree_[first_ + timer]; }
  [[nodiscard]] Moment earliest() const { return tree_[1]; }
  [[nodiscard]] Id earliest_timer() const {
    std::size_t at = 1;
    while (at < first_) at = tree_[2 * at] == tree_[1] ? 2 * at : 2 * at + 1;
    return static_cast<Id>(at - first_);
  }

  void set(Id timer, Moment moment) {
    TIMON_ASSERT(timer < first_);
    some_wait_ |= moment == waiting;
    std::size_t at = first_ + timer;
    for (tree_[at] = moment; at > 1; at /= 2) tree_[at / 2] = lesser(tree_[at], tree_[at ^ 1U]);
  }

  /// Whether some timer was made to wait since the last call.
  bool take_waiting() {
    if (!some_wait_) return false;
    some_wait_ = false;
    return true;
  }

 private:
  Array<S, Moment> tree_;
  std::size_t first_ = 1;
  bool some_wait_ = false;
};

using Timers = BasicTimers<Storage::heap>;

}  // namespace timon::detail::direct
