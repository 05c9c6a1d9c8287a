#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <concepts>
#include <cstdint>
#include <utility>

#include "timon/automaton/detail/automaton.hpp"
#include "timon/automaton/detail/handle_identity.hpp"
#include "timon/core/relation.hpp"
#include "timon/core/time.hpp"

namespace timon {

/// A clock of the `Tba` that made it, and of the copies made of that since. Others refuse it.
class Clock {
 public:
  /// Its number in the automaton's zones, from 1.
  [[nodiscard]] constexpr std::size_t index() const { return index_; }

 private:
  friend class Tba;
  constexpr Clock(std::uint8_t index, detail::HandleIdentity identity)
      : index_{index}, identity_{identity} {}
  std::uint8_t index_;
  detail::HandleIdentity identity_;
};

/// `x - y`, to be compared with a constant.
struct ClockDifference {
  Clock clock;
  Clock minus;
};

constexpr ClockDifference operator-(Clock x, Clock y) { return {x, y}; }

/// A conjunction of clock comparisons, written `3 <= x && x - y < 10`. The constants of one
/// automaton are all plain numbers or all durations.
class Guard {
 public:
  constexpr Guard() = default;

  template <Quantity T>
  constexpr Guard(Clock clock, Relation relation, T bound) : clocks_{clock} {
    const detail::Ticks ticks = detail::to_ticks(bound, detail::nanoseconds_per_second);
    representable_ =
        ticks.error == Errc::none && -max_bound <= ticks.count && ticks.count <= max_bound;
    (Duration<T> ? has_durations_ : has_numbers_) = ticks.count != 0;
    detail::append_comparison(bounds_, static_cast<std::uint8_t>(clock.index()), 0, relation,
                              ticks.count);
  }

  template <Quantity T>
  constexpr Guard(ClockDifference difference, Relation relation, T bound)
      : Guard{difference.clock, relation, bound} {
    clocks_.push_back(difference.minus);
    for (detail::ClockBound& each : bounds_)
      each.minus = static_cast<std::uint8_t>(difference.minus.index());
  }

  friend constexpr Guard operator&&(Guard a, const Guard& b) {
    for (const detail::ClockBound& bound : b.bounds_) a.bounds_.push_back(bound);
    for (const Clock& clock : b.clocks_) a.clocks_.push_back(clock);
    a.representable_ &= b.representable_;
    a.has_durations_ |= b.has_durations_;
    a.has_numbers_ |= b.has_numbers_;
    return a;
  }

 private:
  friend class Tba;
  detail::ClockBounds bounds_;
  detail::Vector<Clock> clocks_;
  bool representable_ = true;
  bool has_durations_ = false;
  bool has_numbers_ = false;
};

/// What a guard compares with a constant.
template <class T>
concept ClockTerm = std::convertible_to<T, Clock> || std::same_as<T, ClockDifference>;

constexpr Guard operator<(ClockTerm auto x, Quantity auto c) { return {x, Relation::less, c}; }
constexpr Guard operator<=(ClockTerm auto x, Quantity auto c) { return {x, Relation::at_most, c}; }
constexpr Guard operator==(ClockTerm auto x, Quantity auto c) { return {x, Relation::equal, c}; }
constexpr Guard operator>=(ClockTerm auto x, Quantity auto c) { return {x, Relation::at_least, c}; }
constexpr Guard operator>(ClockTerm auto x, Quantity auto c) { return {x, Relation::greater, c}; }

constexpr Guard operator<(Quantity auto c, ClockTerm auto x) { return x > c; }
constexpr Guard operator<=(Quantity auto c, ClockTerm auto x) { return x >= c; }
constexpr Guard operator>=(Quantity auto c, ClockTerm auto x) { return x <= c; }
constexpr Guard operator>(Quantity auto c, ClockTerm auto x) { return x < c; }
constexpr Guard operator==(Quantity auto c, ClockTerm auto x) { return {x, Relation::equal, c}; }

constexpr Guard operator<(Clock x, Clock y) { return x - y < 0; }
constexpr Guard operator<=(Clock x, Clock y) { return x - y <= 0; }
constexpr Guard operator==(Clock x, Clock y) { return x - y == 0; }
constexpr Guard operator>=(Clock x, Clock y) { return x - y >= 0; }
constexpr Guard operator>(Clock x, Clock y) { return x - y > 0; }

}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
