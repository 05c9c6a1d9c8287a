#pragma once

#include "timon/core/detail/hide_macros.inc"

#include "timon/core/time.hpp"

namespace timon {
namespace detail {

/// A `Duration` that counts as `D` does, in 64 bits.
template <Duration D>
struct WideDuration {
  using rep = Time;
  using period = typename D::period;

  Time ticks;
  [[nodiscard]] constexpr Time count() const { return ticks; }
};

}  // namespace detail

/// The multiple of `step` that is nearest to `seconds`, as a duration that any monitor takes:
/// `round_seconds(t, 1ms)`. Its type is some `Duration` with the period of `step`.
///
/// Give it the step of the simulation. A sum such as `t += 0.001` drifts off the true time: after a
/// million steps by 17 ns, and more with each. Cutting off the fraction, or rounding to a tick,
/// would turn replies that are just in time into late ones. This is exact until the drift is half a
/// step. For a solver with variable steps, give the precision that the bounds need.
///
/// A monitor refuses what it gives for a time that is negative, too large or no number, and for a
/// step that is not positive.
template <Duration D>
constexpr detail::WideDuration<D> round_seconds(double seconds, D step) {
  const auto length = static_cast<double>(step.count());
  if (!(length > 0)) return {-1};
  const double steps =
      seconds * static_cast<double>(D::period::den) / static_cast<double>(D::period::num) / length +
      0.5;
  if (!(steps >= 0)) return {-1};
  if (steps * length >= 0x1p62) return {detail::end_of_time};
  return {static_cast<Time>(steps) * static_cast<Time>(step.count())};
}

}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
