#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "timon/monitor/detail/suite/open_obligations.hpp"
#include "timon/monitor/detail/suite/routing.hpp"
#include "timon/monitor/detail/suite/run_record.hpp"
#include "timon/monitor/detail/suite/scoreboard.hpp"
#include "timon/monitor/finding.hpp"

namespace timon::detail {

struct SuiteCallbacks {
  FindingCallback on_finding{};
  ValueCallback on_value{};
  /// They write to the `Checker` or `Session` that owns the suite, so no copy may call them.
  bool are_internal = false;
};

/// What all monitors of a suite share. It is a value: it points only to what is immutable.
struct SuiteContext {
  SuiteOptions options;
  std::shared_ptr<const std::vector<SuiteEntry>> entries;
  SuiteCallbacks callbacks;
  std::span<const SuiteEntry> requirements{*entries};
  Scoreboard scoreboard{requirements.size()};
  Router router{requirements, options.late_starts};
  SuiteSampling sampling{requirements, router};
  RunRecord record{};
  OpenObligations obligations{};
  // Room in which logs are compacted, so that a warm suite allocates nothing.
  std::vector<Between<Time>> resets{};
  std::vector<std::size_t> kept{};
};

/// The base of a part of a suite. A part that is assigned takes the state of the other, and stays
/// in its own suite. So the compiler writes its assignment, which then forgets no member.
class SuitePart {
 public:
  /// `suite` must outlive this.
  explicit SuitePart(SuiteContext& suite) : suite_{suite} {}
  SuitePart(const SuitePart&) = delete;
  SuitePart& operator=(const SuitePart& /*other*/) { return *this; }
  ~SuitePart() = default;

 protected:
  SuiteContext& suite_;
};

}  // namespace timon::detail
