#pragma once

#include <cstddef>

#include "timon/evaluate/detail/direct/program.hpp"
#include "timon/logic/detail/circuit/lowering.hpp"

namespace timon::detail::direct {

/// A formula with its bounds in ticks and its atoms numbered.
struct TimedFormula {
  const Syntax& syntax;
  Alphabet alphabet;
  Time ticks_per_second = 0;
  Vector<Span> spans{};  ///< For each term.
  Vector<Id> names{};    ///< For each term that is an atom, its place in the alphabet.
};

inline constexpr std::size_t max_propositions = 4096;

/// `syntax` must outlive the result.
[[gnu::cold]] inline Result<TimedFormula> time_formula(const Syntax& syntax,
                                                       const Options& options) {
  if (syntax.error.code != Errc::none) return syntax.error;
  if (check_ticks(options).code != Errc::none) return check_ticks(options);
  const auto alphabet = alphabet_for(syntax, options.alphabet, max_propositions);
  if (!alphabet) return alphabet.error();
  const TickScale scale{syntax, options};
  TimedFormula formula{syntax, *alphabet, scale.ticks_per_second()};
  for (const Term& term : syntax.terms) {
    const Result<Span> span =
        is_temporal(term.op) ? span_of(syntax, count(formula.spans), scale) : Span{};
    if (!span) return span.error();
    formula.spans.push_back(*span);
    formula.names.push_back(
        term.op == Op::atom ? static_cast<Id>(alphabet->find(term.name).value_or(0)) : no_id);
  }
  return formula;
}

inline Distances distances_of(const Span& span, bool strict) {
  const bool open = span.has_upper() && span.upper_open;
  return {span.lower + (span.lower_open ? 1 : 0), span.upper - (open ? 1 : 0), open, strict};
}

}  // namespace timon::detail::direct
