#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <string>

#include "timon/check/result.hpp"
#include "timon/core/detail/impl.hpp"

// A result as `timon check` prints it.
namespace timon {

/// One line for people, without its end.
TIMON_IMPL std::string to_string(const CheckFinding& finding);
/// Lines for people on all but the `findings`, which a `CheckListener` may have shown already.
TIMON_IMPL std::string summary(const CheckResult& result);
/// The `findings`, and then the `summary`.
TIMON_IMPL std::string to_string(const CheckResult& result);

/// One line of JSON, without its end; docs/command-line.md lists the keys.
TIMON_IMPL std::string to_json(const CheckFinding& finding);
TIMON_IMPL std::string to_json(const CheckResult& result);

}  // namespace timon

#if TIMON_HAS_DEFINITIONS
#include "timon/check/detail/result/json_impl.hpp"
#include "timon/check/detail/result/text_impl.hpp"
#endif

#include "timon/core/detail/restore_macros.inc"
