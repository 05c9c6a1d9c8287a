#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "timon/core/time.hpp"

namespace timon::detail {

/// An exact event over at most 64 propositions, of an alphabet that is known from elsewhere.
struct PlainEvent {
  Time instant;
  std::uint64_t names;
};

/// Consecutive events that are known to be in order, and in the range of time. Each stage that a
/// batch passes runs one short loop over it, and checks once what it would check for every event.
using Batch = std::span<const PlainEvent>;

/// The most events in a batch.
inline constexpr std::size_t batch_capacity = 256;

struct NameRange {
  std::uint64_t in_all = ~std::uint64_t{0};
  std::uint64_t in_any = 0;
};

/// The names that hold in all of the `events`, and those that hold in some.
inline NameRange name_range(Batch events) {
  NameRange range;
  for (const PlainEvent& event : events)
    range = {range.in_all & event.names, range.in_any | event.names};
  return range;
}

}  // namespace timon::detail
