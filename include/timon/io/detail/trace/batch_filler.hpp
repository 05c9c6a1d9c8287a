#pragma once

#include <cstdint>

#include "timon/io/detail/trace/exact_ticks.hpp"
#include "timon/signals/detail/batch.hpp"

namespace timon::detail {

/// Makes rows into a `Batch`. A loop works on a copy, which stays in registers.
struct BatchFiller {
  PlainEvent* next;
  const PlainEvent* end;
  Time instant;  ///< Of the last row.
  ExactTicks ticks;

  /// Whether there is room for a row with this stamp, and it is in order and falls on a tick. If
  /// so, the row must be added.
  [[gnu::always_inline]] bool accepts(const Decimal& stamp) {
    return next != end && ticks.advance(stamp, instant);
  }
  [[gnu::always_inline]] void add(std::uint64_t names) { *next++ = {instant, names}; }
};

}  // namespace timon::detail
