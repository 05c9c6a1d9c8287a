#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <compare>
#include <concepts>
#include <cstdint>
#include <limits>

namespace timon {

template <class T>
concept ZoneNumber = std::signed_integral<T> && sizeof(T) >= 4;

// A bound is one integer, `2 * value + (strict ? 0 : 1)`, so that tighter compares less.
namespace detail::raw {

template <ZoneNumber Int>
inline constexpr Int infinity = std::numeric_limits<Int>::max() / 2;

template <ZoneNumber Int>
constexpr Int less_than(Int value) {
  return value * 2;
}
template <ZoneNumber Int>
constexpr Int at_most(Int value) {
  return value * 2 + 1;
}
template <ZoneNumber Int>
constexpr Int value(Int bound) {
  return bound >> 1;
}
template <ZoneNumber Int>
constexpr bool is_strict(Int bound) {
  return (bound & 1) == 0;
}

/// The bound on `y - x` that holds exactly where the finite `bound` on `x - y` fails.
template <ZoneNumber Int>
constexpr Int negate(Int bound) {
  return 1 - bound;
}

template <ZoneNumber Int>
constexpr Int add_finite(Int a, Int b) {
  return a + b - ((a | b) & 1);
}
template <ZoneNumber Int>
constexpr Int add(Int a, Int b) {
  return a == infinity<Int> || b == infinity<Int> ? infinity<Int> : add_finite(a, b);
}

/// Whether `a` on `x - y` and `b` on `y - x` exclude each other.
template <ZoneNumber Int>
constexpr bool contradict(Int a, Int b) {
  return add_finite(a, b) <= 0;
}

}  // namespace detail::raw

/// An upper bound on a difference of clocks: `< c`, `<= c` or none. Tighter compares less.
template <ZoneNumber Int = std::int64_t>
class Bound {
 public:
  /// A value beyond this, in either sign, makes a bound that is `out_of_range()`.
  static constexpr Int max_value = std::numeric_limits<Int>::max() / 32;

  static constexpr Bound less_than(Int value) { return Bound{detail::raw::less_than(clip(value))}; }
  static constexpr Bound at_most(Int value) { return Bound{detail::raw::at_most(clip(value))}; }
  static constexpr Bound infinity() { return Bound{detail::raw::infinity<Int>}; }

  [[nodiscard]] constexpr bool is_infinite() const { return *this == infinity(); }
  [[nodiscard]] constexpr bool is_strict() const { return detail::raw::is_strict(encoded_); }
  /// Meaningful if the bound is finite and in range.
  [[nodiscard]] constexpr Int value() const { return detail::raw::value(encoded_); }
  [[nodiscard]] constexpr bool out_of_range() const {
    return !is_infinite() && (value() > max_value || value() < -max_value);
  }

  /// The bound on `x - z`, given those on `x - y` and `y - z`. Out of range stays out of range.
  friend constexpr Bound operator+(Bound a, Bound b) {
    if (a.out_of_range()) return a;
    if (b.out_of_range()) return b;
    if (a.is_infinite() || b.is_infinite()) return infinity();
    const Int sum = a.value() + b.value();
    return a.is_strict() || b.is_strict() ? less_than(sum) : at_most(sum);
  }
  friend constexpr auto operator<=>(Bound, Bound) = default;

 private:
  constexpr explicit Bound(Int encoded) : encoded_{encoded} {}

  static constexpr Int clip(Int value) {
    if (value > max_value) return max_value + 1;
    return value < -max_value ? -max_value - 1 : value;
  }

  Int encoded_;
};

namespace detail::raw {

template <ZoneNumber Int>
constexpr Int encode(Bound<Int> bound) {
  if (bound.is_infinite()) return infinity<Int>;
  return bound.is_strict() ? less_than(bound.value()) : at_most(bound.value());
}

template <ZoneNumber Int>
constexpr Bound<Int> decode(Int bound) {
  if (bound == infinity<Int>) return Bound<Int>::infinity();
  return is_strict(bound) ? Bound<Int>::less_than(value(bound)) : Bound<Int>::at_most(value(bound));
}

}  // namespace detail::raw
}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
