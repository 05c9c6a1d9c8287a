#pragma once

#include "timon/core/detail/hide_macros.inc"

// The path under which release 1.1 had this header.

#include "timon/signals/value.hpp"

#include "timon/core/detail/restore_macros.inc"
