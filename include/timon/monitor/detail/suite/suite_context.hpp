#pragma once

#include <cstddef>
#include <vector>

#include "timon/monitor/detail/suite/open_obligations.hpp"
#include "timon/monitor/detail/suite/routing.hpp"
#include "timon/monitor/detail/suite/run_record.hpp"
#include "timon/monitor/detail/suite/scoreboard.hpp"
#include "timon/monitor/finding.hpp"

namespace timon::detail {

[[gnu::cold]] inline Router router_for(const std::vector<SuiteEntry>& requirements) {
  Router router;
  for (const SuiteEntry& named : requirements) router.add(named.property);
  return router;
}

/// What all monitors of a suite share.
struct SuiteContext {
  SuiteOptions options;
  std::vector<SuiteEntry> requirements;
  FindingCallback callback;
  ValueCallback on_value;
  Scoreboard scoreboard{requirements.size()};
  Router router = router_for(requirements);
  SuiteSampling sampling{router};
  RunRecord record{};
  OpenObligations obligations{};
  // Room in which logs are compacted, so that a warm suite allocates nothing.
  std::vector<Between<Time>> resets{};
  std::vector<std::size_t> kept{};
};

}  // namespace timon::detail
