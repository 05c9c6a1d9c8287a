#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "timon/automaton/detail/normal_form.hpp"
#include "timon/automaton/tba.hpp"
#include "timon/logic/detail/circuit/span.hpp"
#include "timon/logic/detail/syntax/bounds_parser.hpp"
#include "timon/logic/formula.hpp"

// The times in a property, from which to choose its ticks before it is compiled.
namespace timon {

/// A span of time as it was written, such as `30` or `1.5ms`.
struct WrittenTime {
  Decimal value{};
  Time unit = 0;  ///< In nanoseconds; 0 for a plain number.

  /// Empty unless `text` is spelled like a bound of a formula.
  static std::optional<WrittenTime> parse(std::string_view text) {
    detail::Scanner scanner{text};
    const detail::Definitions none;
    const auto time = detail::BoundsParser{scanner, none}.endpoint(true);
    if (!time || !scanner.rest().empty()) return std::nullopt;
    return WrittenTime{time->value, time->unit};
  }

  /// Refused unless it is a whole number up to `max_bound`. The arguments are as in `Options`.
  [[nodiscard]] Result<Time> ticks(Time ticks_per_unit, Time ticks_per_second) const {
    if (unit != 0 && value != Decimal{} && ticks_per_second <= 0) {
      return Error{Errc::no_time_unit, describe(Errc::no_time_unit)};
    }
    if (value == Decimal{}) return 0;
    if (unit < 0 || (unit == 0 && ticks_per_unit <= 0)) {
      return Error{Errc::bad_input, "a unit, and the ticks in one, must be positive"};
    }
    return detail::ticks_of({value, unit}, ticks_per_unit, ticks_per_second);
  }
};

inline std::string to_string(const WrittenTime& time) {
  return detail::Endpoint{time.value, time.unit}.text();
}

/// Later releases may add members at the end.
struct Timing {
  /// Ticks suit the property if they make each of these a whole number up to `max_bound`.
  std::vector<WrittenTime> bounds{};
  /// The formula has an `F` or `U` without an upper bound. False for an automaton.
  bool has_unbounded_eventuality = false;
  /// The semantics that the formula's spec file chose.
  std::optional<Semantics> semantics{};
  /// The ends of each bounded window in which the formula looks at events.
  std::vector<std::array<WrittenTime, 2>> windows{};
};

inline Timing timing_of(const Formula& formula) {
  Timing timing{.semantics = detail::FormulaAccess::syntax(formula).semantics};
  for (const detail::Term& term : detail::FormulaAccess::syntax(formula).terms) {
    const auto& lower = term.bounds.lower;
    const auto& upper = term.bounds.upper;
    if (!lower.is_zero()) timing.bounds.push_back({lower.value, lower.unit});
    if (upper) timing.bounds.push_back({upper->value, upper->unit});
    if (upper && !is_step(term.op) && !is_sequence(term.op))
      timing.windows.push_back({{{lower.value, lower.unit}, {upper->value, upper->unit}}});
    timing.has_unbounded_eventuality |=
        !upper && (term.op == detail::Op::eventually || term.op == detail::Op::until);
  }
  return timing;
}

inline Timing timing_of(const Tba& tba) {
  const detail::Automaton& automaton = detail::TbaAccess::data(tba);
  const Time unit = automaton.ticks_per_second == detail::nanoseconds_per_second ? 1 : 0;
  // Every constant is a multiple of their common divisor, and none exceeds the largest.
  Time common = 0;
  detail::for_each_bound(automaton, [&](const detail::ClockBound& bound) {
    common = detail::common_divisor(common, detail::greater(bound.constant, -bound.constant));
  });
  return {{{detail::magnitude_of(automaton, common), unit},
           {detail::magnitude_of(automaton, detail::largest_constant(automaton)), unit}}};
}

}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
