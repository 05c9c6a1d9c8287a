#pragma once

#include <cstdint>

#include "timon/core/time.hpp"
#include "timon/monitor/detail/property/automata_engine.hpp"

namespace timon::detail {

/// Limits the work of automata that the direct engine could replace to a constant for each step,
/// plus a reserve for bursts. So a run takes linear time even if its reach-set keeps growing.
///
/// It counts work and not time, so that a result does not depend on the machine. The unit is one
/// comparison of two zones, which takes some nanoseconds.
class StepBudget {
 public:
  /// Charges the step that `automata` have just taken. False if that overdraws the reserve. Steps
  /// that cost less than their allowance fill it again.
  bool pay(const AutomataEngine& automata) {
    const std::uint64_t size = automata.size();
    // Zones are compared in pairs, and points through a hash table.
    const std::uint64_t cost = size * (automata.in_zones() ? size : per_point);
    const std::uint64_t available = reserve_ + allowance;
    reserve_ = cost > available ? 0 : lesser(available - cost, full_reserve);
    return cost <= available;
  }

 private:
  static constexpr std::uint64_t per_point = 4;
  static constexpr std::uint64_t allowance = 4096;
  static constexpr std::uint64_t full_reserve = 100'000'000;

  std::uint64_t reserve_ = full_reserve;
};

}  // namespace timon::detail
