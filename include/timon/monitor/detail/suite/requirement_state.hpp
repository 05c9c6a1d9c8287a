#pragma once

#include <cstdint>
#include <vector>

#include "timon/monitor/detail/suite/history.hpp"
#include "timon/monitor/property_monitor.hpp"

namespace timon::detail {

/// All that a suite without keys knows about one requirement, as a snapshot stores it.
struct RequirementState {
  Monitor<Property> monitor;
  std::uint64_t inputs = 0;  ///< As in `Standing`.
  std::uint64_t violations = 0;
  std::vector<LogEntry> log{};
  std::vector<std::uint64_t> further{};  ///< `History::further` of each entry.
};

}  // namespace timon::detail
