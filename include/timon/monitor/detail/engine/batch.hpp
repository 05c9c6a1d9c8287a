#pragma once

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

}  // namespace timon::detail
