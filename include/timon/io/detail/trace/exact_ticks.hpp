#pragma once

#include <cstdint>

#include "timon/core/decimal.hpp"
#include "timon/core/time.hpp"

namespace timon::detail {

/// The easy part of a `Timeline`: stamps near its anchor that fall on a tick.
struct ExactTicks {
  std::uint64_t first_stamp = 0;
  Time first_instant = 0;
  Time ticks_per_stamp = 1;
  std::uint64_t stamps = 0;  ///< It covers so many whole ones, from the first on.
  /// A tick as a `Decimal::fraction`; 0 if that is no whole number.
  std::uint64_t tick = 0;

  /// Moves `instant` to `stamp`. False, with nothing changed, if that is not covered or earlier.
  [[gnu::always_inline]] bool advance(const Decimal& stamp, Time& instant) const {
    const std::uint64_t ahead = stamp.whole - first_stamp;
    if (ahead >= stamps || stamp.whole < first_stamp || stamp.truncated) return false;
    Time next = first_instant + static_cast<Time>(ahead) * ticks_per_stamp;
    if (stamp.fraction != 0) {
      if (tick == 0 || stamp.fraction % tick != 0) return false;
      next += static_cast<Time>(stamp.fraction / tick);
    }
    if (next < instant) [[unlikely]]
      return false;
    instant = next;
    return true;
  }

  /// For an instant that `advance` gave.
  [[nodiscard]] Decimal stamp_of(Time instant) const {
    const auto ticks = static_cast<std::uint64_t>(instant - first_instant);
    const auto scale = static_cast<std::uint64_t>(ticks_per_stamp);
    return {first_stamp + ticks / scale, ticks % scale * tick};
  }
};

}  // namespace timon::detail
