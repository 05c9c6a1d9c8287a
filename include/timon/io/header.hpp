#pragma once

#include "timon/core/detail/hide_macros.inc"

// The path under which releases 1.0 and 1.1 had this header.

#include "timon/codegen/header.hpp"

#include "timon/core/detail/restore_macros.inc"
