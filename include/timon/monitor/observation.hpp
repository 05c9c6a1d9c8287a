#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <optional>
#include <vector>

#include "timon/core/time.hpp"
#include "timon/signals/event.hpp"

namespace timon {

/// How the inputs of a monitor relate to what really happened. Times are in ticks.
struct Observation {
  /// Every stamp is late by one unknown constant from this range.
  std::optional<Between<Time>> latency{};
  /// Each stamp is also late by its own amount from 0 to this. The order of events is kept.
  Time jitter = 0;
  /// Events that may occur unseen, any number of times, before, between and after the inputs.
  std::vector<Event> hidden{};
};

}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
