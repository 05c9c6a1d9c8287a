#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <vector>

#include "timon/check/options.hpp"
#include "timon/check/resolution.hpp"
#include "timon/check/spec.hpp"
#include "timon/logic/lint.hpp"

// The requirements of a spec one by one, for tools that do something other than check a trace.
namespace timon {

/// With these, all requirements of a spec get ticks of one length.
struct SpecSettings {
  Options options;
  Resolution resolution;
};

/// It reads the `options` that say what the spec means, and the engines and limits. The `further`
/// times become whole numbers of ticks too.
TIMON_IMPL Result<SpecSettings> settings_for(const Spec& spec, const CheckOptions& options,
                                             TickRule rule = TickRule::longest,
                                             std::vector<WrittenTime> further = {});

/// An error starts with the requirement's `place`.
TIMON_IMPL Result<Property> compile(const SpecEntry& requirement, const Options& options);
TIMON_IMPL Result<LintReport> lint(const SpecEntry& requirement, const Options& options);

}  // namespace timon

#if TIMON_HAS_DEFINITIONS
#include "timon/check/detail/plan/compile_impl.hpp"
#endif

#include "timon/core/detail/restore_macros.inc"
