#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <string>
#include <string_view>
#include <utility>

#include "timon/core/detail/impl.hpp"
#include "timon/monitor/property_monitor.hpp"

namespace timon {
namespace detail {

inline constexpr std::string_view snapshot_name = "timon snapshot";
inline constexpr int snapshot_version = 2;

}  // namespace detail

/// The monitor's state as bytes that are the same on every platform.
TIMON_IMPL std::string save_snapshot(const Monitor<Property>& monitor);

/// Puts `monitor` in the state of `snapshot`. It must have the same property, options and
/// `Observation` as the one that was saved; otherwise it stays as it is.
TIMON_IMPL Status load_snapshot(Monitor<Property>& monitor, std::string_view snapshot);

}  // namespace timon

#if TIMON_HAS_DEFINITIONS
#include "timon/io/detail/snapshot/snapshot_impl.hpp"
#endif

#include "timon/core/detail/restore_macros.inc"
