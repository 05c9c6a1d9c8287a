#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <optional>

#include "timon/core/decimal.hpp"
#include "timon/core/time.hpp"
#include "timon/core/unit.hpp"

namespace timon {
namespace detail {

/// An end of an interval, as it was written.
struct Endpoint {
  Decimal value{};
  Time unit = 0;  ///< In nanoseconds; 0 for a plain number.

  [[nodiscard]] constexpr bool is_zero() const { return value == Decimal{}; }
  [[nodiscard]] constexpr Text text() const { return concat({to_string(value), unit_name(unit)}); }
};

/// A value that is negative, or a duration finer than a nanosecond, is marked as truncated.
template <Quantity T>
constexpr Endpoint endpoint(T quantity) {
  Time unit = 0;
  if constexpr (Duration<T>) {
    unit = rescale(T::period::num, nanoseconds_per_second, T::period::den).count;
    // Days count as nanoseconds, as they did in the text of formulas that snapshots hold.
    if (unit_name(unit).empty() || unit_name(unit) == "d") unit = 1;
  }
  Ticks ticks = to_ticks(quantity, nanoseconds_per_second);
  if (unit != 0) ticks.count /= unit;
  const bool bad = ticks.error != Errc::none || ticks.count < 0;
  return {{bad ? 0 : static_cast<std::uint64_t>(ticks.count), 0, bad}, unit};
}

struct Bounds {
  Endpoint lower{};
  std::optional<Endpoint> upper{};
  bool lower_open = false;
  bool upper_open = true;

  /// Empty for `[0,inf)`.
  [[nodiscard, gnu::cold]] constexpr Text text() const {
    if (lower.is_zero() && !lower_open && !upper) return {};
    Text end = concat({"inf"});
    if (upper) end = upper->text();
    return concat({lower_open ? "(" : "[", lower.text(), ",", end, upper_open ? ")" : "]"});
  }
};

struct FormulaAccess;

}  // namespace detail

/// The time bounds of an operator, in plain numbers or durations. The default is `[0,inf)`.
class Interval {
 public:
  constexpr Interval() = default;

  /// `[lower,upper]`
  constexpr Interval(Quantity auto lower, Quantity auto upper)
      : bounds_{detail::endpoint(lower), detail::endpoint(upper), false, false} {}

  /// `[lower,inf)`
  static constexpr Interval from(Quantity auto lower) {
    Interval interval;
    interval.bounds_.lower = detail::endpoint(lower);
    return interval;
  }

  /// The same interval without its lower end.
  [[nodiscard]] constexpr Interval open_below() const {
    Interval interval = *this;
    interval.bounds_.lower_open = true;
    return interval;
  }

  /// The same interval without its upper end.
  [[nodiscard]] constexpr Interval open_above() const {
    Interval interval = *this;
    interval.bounds_.upper_open = true;
    return interval;
  }

 private:
  friend detail::FormulaAccess;
  detail::Bounds bounds_;
};

}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
