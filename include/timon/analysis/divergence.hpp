#pragma once

#include "timon/core/detail/hide_macros.inc"

#include "timon/automaton/tba.hpp"
#include "timon/core/time.hpp"

namespace timon {

/// Accepts the words, over any alphabet, in which time passes every bound. Any positive
/// `threshold` gives the same language. Monitors do not need it: `Options::divergence` has the
/// same effect without the extra clock.
template <Quantity T = Time>
constexpr Tba divergence_automaton(T threshold = 1) {
  Tba tba;
  const auto z = tba.clock("z");
  const auto passed = tba.location("A").initial().accepting();
  const auto waiting = tba.location("B");
  tba.edge(passed, waiting).reset(z);
  tba.edge(waiting, waiting).when(z < threshold);
  tba.edge(waiting, passed).when(z >= threshold);
  return tba;
}

}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
