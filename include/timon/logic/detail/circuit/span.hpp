#pragma once

#include <cstdint>

#include "timon/automaton/detail/automaton.hpp"
#include "timon/logic/detail/syntax/printer.hpp"
#include "timon/monitor/options.hpp"

namespace timon::detail {

/// A non-empty interval in ticks.
struct Span {
  Time lower = 0;
  Time upper = end_of_time;
  bool lower_open = false;
  bool upper_open = true;

  [[nodiscard]] constexpr bool has_lower() const { return lower != 0 || lower_open; }
  [[nodiscard]] constexpr bool has_upper() const { return upper != end_of_time; }
  [[nodiscard]] constexpr bool two_sided() const { return has_lower() && has_upper(); }
  [[nodiscard]] constexpr bool timed() const { return has_lower() || has_upper(); }
  [[nodiscard]] constexpr Time width() const { return upper - lower; }

  /// The age on `clock` has reached the interval.
  [[nodiscard]] constexpr ClockBound reached(std::uint8_t clock) const {
    return {lower, clock, false, lower_open};
  }
  /// The age on `clock` has not left the interval behind.
  [[nodiscard]] constexpr ClockBound unexpired(std::uint8_t clock) const {
    return {upper, clock, true, upper_open};
  }
  /// The intervals after two instants that are `clock` apart leave no hole between them.
  [[nodiscard]] constexpr ClockBound gapless(std::uint8_t clock) const {
    return {width(), clock, true, lower_open && upper_open};
  }

  friend constexpr bool operator==(const Span&, const Span&) = default;
};

/// `per_second` is not 0 if `end` has a unit.
[[gnu::cold]] constexpr Result<Time> ticks_of(const Endpoint& end, Time per_unit, Time per_second) {
  // The ticks in one unit are `multiplier / divisor`.
  Ticks multiplier{per_unit};
  Time divisor = 1;
  if (end.unit != 0) {
    const Time common = common_divisor(per_second, nanoseconds_per_second);
    divisor = nanoseconds_per_second / common;
    multiplier = rescale(end.unit / common_divisor(end.unit, divisor), per_second / common, 1);
    divisor /= common_divisor(end.unit, divisor);
  }
  const bool fits =
      multiplier.error == Errc::none && multiplier.count <= static_cast<Time>(decimal_one);
  const Scaled too_large{end_of_time};
  const Scaled scaled = fits ? scale(end.value, multiplier.count).value_or(too_large) : too_large;
  if (end.is_zero()) return 0;
  if (scaled.floor == end_of_time || scaled.floor / divisor > max_bound) {
    return fail(Errc::limit, {"the bound ", end.text(),
                              " exceeds the limit of 2^53 ticks; use longer ticks, which takes "
                              "fewer decimals in all bounds and a coarser unit for the stamps"});
  }
  if (end.value.truncated) {
    return fail(Errc::inexact_time, {"a bound is negative, or too fine for any tick"});
  }
  if (!scaled.exact || scaled.floor % divisor != 0) {
    return fail(Errc::inexact_time, {"the bound ", end.text(),
                                     " is not a whole number of ticks; choose finer ticks with "
                                     "Options::ticks_per_unit or Options::ticks_per_second"});
  }
  return scaled.floor / divisor;
}

/// Turns the bounds of one formula into ticks.
class TickScale {
 public:
  constexpr TickScale(const Syntax& syntax, const Options& options)
      : per_unit_{options.ticks_per_unit}, per_second_{options.ticks_per_second} {
    bool has_units = false;
    for (const Term& term : syntax.terms) {
      for (const Endpoint& end : {term.bounds.lower, term.bounds.upper.value_or(Endpoint{})}) {
        has_units |= end.unit != 0;
        has_numbers_ |= end.unit == 0 && !end.is_zero();
      }
    }
    guessed_ = has_units && per_second_ == 0;
    if (guessed_) per_second_ = nanoseconds_per_second;
  }

  [[nodiscard]] constexpr Time ticks_per_second() const { return per_second_; }

  [[nodiscard, gnu::cold]] constexpr Result<Span> span(const Bounds& bounds) const {
    if (guessed_ && has_numbers_) {
      return fail(Errc::bad_input, {"some bounds have a unit and some do not; give all a unit, or "
                                    "say what a plain number is with Options::ticks_per_second"});
    }
    const auto lower = ticks_of(bounds.lower, per_unit_, per_second_);
    Result<Time> upper = end_of_time;
    if (bounds.upper) upper = ticks_of(*bounds.upper, per_unit_, per_second_);
    if (!lower || !upper) return lower ? upper.error() : lower.error();
    if (*upper < *lower || (*upper == *lower && (bounds.lower_open || bounds.upper_open))) {
      return fail(Errc::bad_input, {"the interval ", bounds.text(), " is empty"});
    }
    return Span{*lower, *upper, bounds.lower_open, bounds.upper_open || !bounds.upper};
  }

 private:
  Time per_unit_;
  Time per_second_;
  bool has_numbers_ = false;
  bool guessed_ = false;
};

}  // namespace timon::detail
