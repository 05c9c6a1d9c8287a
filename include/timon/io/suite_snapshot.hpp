#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/core/detail/impl.hpp"
#include "timon/monitor/suite.hpp"

namespace timon {

/// The suite's monitors, counts and logs, without the lines of the events. A suite with keys,
/// values, robustness or an `error()` is refused.
TIMON_IMPL Result<std::string> save_snapshot(const Suite& suite);

/// Puts `suite` in the state of `snapshot`, and announces nothing. It must have the requirements
/// and options of the one that was saved; otherwise it stays as it is.
TIMON_IMPL Status load_snapshot(Suite& suite, std::string_view snapshot);

}  // namespace timon

#if TIMON_HAS_DEFINITIONS
#include "timon/io/detail/snapshot/suite_snapshot_impl.hpp"
#include "timon/io/snapshot.hpp"
#endif

#include "timon/core/detail/restore_macros.inc"
