#pragma once

#include <concepts>
#include <optional>
#include <vector>

#include "timon/logic/detail/circuit/span.hpp"
#include "timon/logic/detail/syntax/syntax.hpp"

namespace timon::detail {

/// For each term, how many ticks ahead it can look: nothing if it has no future operator, and
/// `end_of_time` if there is no bound, or none that matters.
///
/// Once that time is over, the trace has settled the term. If a log leaves it unknown, that is only
/// because the log is too coarse, and it is no open obligation.
[[gnu::cold]] std::vector<std::optional<Time>> foresight_of(const Syntax& syntax,
                                                            std::invocable<Id> auto span_of) {
  std::vector<std::optional<Time>> all;
  for (const Term& term : syntax.terms) {
    std::optional<Time> ahead;
    for (const Id operand : term.operands) {
      if (all[operand]) ahead = greater(ahead.value_or(0), *all[operand]);
    }
    if (is_future(term.op)) {
      const Span span = span_of(count(all));
      const bool is_bounded = span.has_upper() && ahead.value_or(0) <= max_bound - span.upper;
      ahead = is_bounded ? ahead.value_or(0) + span.upper : end_of_time;
    }
    all.push_back(ahead);
  }
  return all;
}

}  // namespace timon::detail
