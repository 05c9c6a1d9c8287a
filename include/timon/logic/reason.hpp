#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <string>
#include <vector>

#include "timon/core/detail/impl.hpp"
#include "timon/logic/detail/explain/reason_types.hpp"
#include "timon/monitor/finding.hpp"

namespace timon {

/// Why a finding is a violation, or which obligations an inconclusive one still has. It speaks of
/// the events since the monitor last started. Instants are in ticks unless there is a `spelling`.
TIMON_IMPL Reason explain(const Finding& finding, const TimeSpelling& spelling = {});

/// Such as `reply_in_time violated at 55`, with any key after the name.
TIMON_IMPL std::string to_string(const Finding& finding, const TimeSpelling& spelling = {});

}  // namespace timon

#if TIMON_HAS_DEFINITIONS
#include "timon/logic/detail/explain/reason_impl.hpp"
#endif

#include "timon/core/detail/restore_macros.inc"
