#pragma once

#include "timon/core/detail/hide_macros.inc"

namespace timon {

/// The release. The build reads it from here.
inline constexpr const char* version = "1.1.0";

}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
