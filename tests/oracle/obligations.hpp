#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "formula.hpp"
#include "three_valued.hpp"

// What a finite trace with exact stamps has tested of a formula, straight from the definitions.
namespace oracle {

/// Whether something is demanded whose value is still unknown. A `G` without bounds demands its
/// operand at every event from `first` on, and is itself no obligation.
inline bool has_open_obligation(const ThreeValued& trace, const Formula& formula,
                                bool wanted = true, bool at_all_events = false,
                                std::size_t first = 0) {
  using enum Operator;
  const auto part = [&](std::size_t k, bool sign) {
    return has_open_obligation(trace, formula.operands[k], sign, at_all_events, first);
  };
  const bool is_untimed = !formula.interval.upper && formula.interval.contains(0);
  if (formula.op == negation) return part(0, !wanted);
  if (formula.op == (wanted ? always : eventually) && is_untimed) {
    return has_open_obligation(trace, formula.operands[0], wanted, true,
                               first + (formula.strict ? 1 : 0));
  }
  if (formula.op == (wanted ? conjunction : disjunction)) return part(0, wanted) || part(1, wanted);
  if (formula.op == implication && !wanted) return part(0, true) || part(1, false);
  const ThreeValued::Values values = trace.values(formula);
  const std::size_t end = at_all_events ? values.size() : std::min<std::size_t>(values.size(), 1);
  for (std::size_t at = first; at < end; ++at) {
    if (values[at] == Kleene::unknown) return true;
  }
  return false;
}

/// Empty unless the formula is `G (condition -> ...)`.
inline std::optional<std::uint64_t> count_triggers(const ThreeValued& trace,
                                                   const Formula& formula) {
  const bool is_untimed = !formula.interval.upper && formula.interval.contains(0);
  if (formula.op != Operator::always || !is_untimed || formula.strict ||
      formula.operands[0].op != Operator::implication)
    return std::nullopt;
  const ThreeValued::Values values = trace.values(formula.operands[0].operands[0]);
  return static_cast<std::uint64_t>(std::ranges::count(values, Kleene::yes));
}

}  // namespace oracle
