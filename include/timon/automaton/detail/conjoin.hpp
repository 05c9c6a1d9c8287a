#pragma once

#include <cstddef>

#include "timon/automaton/detail/automaton.hpp"
#include "timon/core/detail/invariant.hpp"

namespace timon::detail {

/// Adds `bound` to a guard that has at most one bound of each kind on each clock, in a fixed
/// order. False if no valuation is left.
[[gnu::noinline]] constexpr bool conjoin(ClockBounds& guard, ClockBound bound) {
  TIMON_ASSERT(bound.minus == 0);
  if (bound.upper != bound.holds_at_zero()) return !bound.upper;
  const auto rank = [](const ClockBound& b) { return b.clock * 4 + b.upper * 2 + b.steering; };
  std::size_t place = 0;
  for (const ClockBound& known : guard) {
    place += rank(known) < rank(bound) ? 1U : 0U;
    if (known.clock != bound.clock) continue;
    if (known.upper != bound.upper) {
      if (raw::contradict(known.encoded(), bound.encoded())) return false;
    } else if (known.encoded() <= bound.encoded() && (bound.steering || !known.steering)) {
      return true;
    }
  }
  if (place == guard.size() || rank(guard[place]) != rank(bound)) {
    guard.push_back(bound);
    for (std::size_t k = guard.size() - 1; k > place; --k) guard[k] = guard[k - 1];
  }
  guard[place] = bound;
  return true;
}

}  // namespace timon::detail
