#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <string>

#include "timon/check/session.hpp"
#include "timon/check/trace_source.hpp"

// All that `timon check` does, in one call:
//
//     const auto spec = timon::Spec::of_file("motor.spec").value();
//     const auto result = timon::check(spec, timon::TraceSource::of_file("run.csv").value());
//     std::cout << (result ? to_string(*result) : std::string{result.error().message});
namespace timon {

/// Tells the format of `trace`, and reads it to its end or to the last verdict.
TIMON_IMPL Result<CheckResult> check(const Spec& spec, const TraceSource& trace,
                                     const CheckOptions& options = {},
                                     const CheckListener& listener = {});

/// The same with a plan that serves many traces. It is compiled anew for a trace with a very wide
/// stamp, and for a waveform unless `CheckOptions::format` has said that.
TIMON_IMPL Result<CheckResult> check(const Plan& plan, const TraceSource& trace,
                                     const CheckListener& listener = {});

}  // namespace timon

#if TIMON_HAS_DEFINITIONS
#include "timon/check/detail/file/check_impl.hpp"
#endif

#include "timon/core/detail/restore_macros.inc"
