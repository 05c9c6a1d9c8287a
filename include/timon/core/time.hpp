#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <concepts>
#include <cstdint>
#include <limits>
#include <type_traits>

#include "timon/core/errc.hpp"

namespace timon {

/// An instant or a span, in ticks. Instants are not negative.
using Time = std::int64_t;

/// The largest time bound of a property, in ticks. Sums over all clocks of a zone still fit.
inline constexpr Time max_bound = Time{1} << 53;

/// A `std::chrono::duration` that counts in integers. Matching by shape keeps <chrono> out of
/// firmware builds.
template <class D>
concept Duration = std::integral<typename D::rep> && requires(const D& duration) {
  duration.count();
  D::period::num;
  D::period::den;
};

/// A number of ticks or a duration, never floating point.
template <class T>
concept Quantity = (std::integral<T> && !std::same_as<T, bool>) || Duration<T>;

/// The reading of a free-running 32-bit tick counter. A monitor follows it across wraps, as long
/// as its inputs are less than 2^31 ticks apart.
struct Wrapping {
  std::uint32_t ticks;
};

/// What a monitor takes as a time stamp.
template <class T>
concept Instant = Quantity<T> || std::same_as<T, Wrapping>;

/// An uncertain instant: the event happened somewhere in this closed interval.
template <Instant T = Time>
struct Between {
  T earliest;
  T latest;
};

template <Instant A, Instant B>
constexpr Between<std::common_type_t<A, B>> between(A earliest, B latest) {
  using Common = std::common_type_t<A, B>;
  return {static_cast<Common>(earliest), static_cast<Common>(latest)};
}

namespace detail {

inline constexpr Time end_of_time = std::numeric_limits<Time>::max();
/// The last instant a monitor takes. Adding a bound or two to it does not overflow.
inline constexpr Time last_instant = end_of_time - 4 * max_bound;
inline constexpr Time nanoseconds_per_second = 1'000'000'000;

template <std::integral T>
constexpr T lesser(T a, T b) {
  return b < a ? b : a;
}
template <std::integral T>
constexpr T greater(T a, T b) {
  return a < b ? b : a;
}

constexpr Time common_divisor(Time a, Time b) {
  while (b != 0) {
    const Time rest = a % b;
    a = b;
    b = rest;
  }
  return a;
}

struct Ticks {
  Time count = 0;
  Errc error = Errc::none;
};

/// `count * multiplier / divisor` if that is a whole number that fits. Both factors are positive.
constexpr Ticks rescale(Time count, Time multiplier, Time divisor) {
  const Time common = common_divisor(multiplier, divisor);
  multiplier /= common;
  divisor /= common;
  if (count % divisor != 0) return {0, Errc::inexact_time};
  count /= divisor;
  const Time most = end_of_time / multiplier;
  if (count > most || count < -most) return {0, Errc::overflow};
  return {count * multiplier, Errc::none};
}

/// `ticks_per_second` is 0 if ticks have no length.
template <Quantity T>
constexpr Ticks to_ticks(T time, [[maybe_unused]] Time ticks_per_second) {
  if constexpr (Duration<T>) {
    if (ticks_per_second == 0) return {0, Errc::no_time_unit};
    const Ticks count = to_ticks(time.count(), 0);
    if (count.error != Errc::none) return count;
    if (ticks_per_second > end_of_time / T::period::num) return {0, Errc::overflow};
    return rescale(count.count, ticks_per_second * T::period::num, T::period::den);
  } else {
    if constexpr (std::is_unsigned_v<T> && sizeof(T) >= sizeof(Time)) {
      if (time > static_cast<T>(end_of_time)) return {0, Errc::overflow};
    }
    return {static_cast<Time>(time), Errc::none};
  }
}

}  // namespace detail
}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
