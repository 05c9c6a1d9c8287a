#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <string_view>

#include "timon/core/detail/impl.hpp"
#include "timon/logic/detail/tableau/translation.hpp"
#include "timon/logic/parser.hpp"
#include "timon/monitor/property_monitor.hpp"

namespace timon {

/// The property that `formula` holds at the first event.
TIMON_IMPL Result<Property> compile(const Formula& formula, const Options& options = {});

TIMON_IMPL Result<Property> compile(std::string_view formula, const Options& options = {});

/// An automaton for `formula`, for use as `Options::assumption` or in a product. Its constants are
/// in the ticks of `options`. With `Options::divergence` it is exact only for words whose time
/// diverges.
constexpr Result<Tba> to_automaton(const Formula& formula, const Options& options = {}) {
  const detail::Syntax& syntax = detail::FormulaAccess::syntax(formula);
  auto lowered = detail::lower(syntax, options);
  if (!lowered) return lowered.error();
  detail::Budget budget{options.limits};
  auto automaton = detail::translate(*lowered, syntax, lowered->root, options.divergence, budget);
  automaton.error = detail::with_costliest_part(automaton.error, syntax);
  return detail::to_tba(std::move(automaton));
}

}  // namespace timon

#if TIMON_HAS_DEFINITIONS
#include "timon/logic/detail/choice/compile_impl.hpp"
#endif

#include "timon/core/detail/restore_macros.inc"
