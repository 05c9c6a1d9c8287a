#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <cstdint>

namespace timon::detail {

/// Folds `word` into `hash`. Snapshots store its results, so it must never change.
constexpr std::uint64_t mix(std::uint64_t hash, std::uint64_t word) {
  hash = (hash ^ word) * 0x9E3779B97F4A7C15ULL;
  return (hash ^ (hash >> 29)) + 1;
}

}  // namespace timon::detail

#include "timon/core/detail/restore_macros.inc"
