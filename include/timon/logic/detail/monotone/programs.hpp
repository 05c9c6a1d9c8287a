#pragma once

#include <cstddef>
#include <memory>
#include <string_view>
#include <utility>

#include "timon/logic/detail/monotone/mirror.hpp"

// The programs of a formula for held values and for robustness.
namespace timon::detail::monotone {

inline Result<SharedProgram> checked(Program program) {
  if (program.horizon <= max_horizon) return std::make_shared<const Program>(std::move(program));
  return fail(Errc::limit,
              {"the nested bounds add up to more than the limit of 2^56 ticks; choose "
               "longer ticks with Options::ticks_per_unit or Options::ticks_per_second"});
}

/// For the verdict or the margin of the whole formula.
[[gnu::cold]] inline Result<SharedProgram> whole_program(const direct::TimedFormula& formula,
                                                         Target target) {
  // The margin of a sequence takes the square of its steps in memory, and their cube in time.
  for (Id id = 0; id < formula.syntax.terms.size(); ++id) {
    if (Error error = check_steps(formula.syntax, id); error.code != Errc::none) return error;
  }
  Builder nodes{target};
  const Lowering lowered{formula, nodes};
  Vector<Id> roots;
  for (const bool positive : {true, false})
    roots.push_back(Mirror{nodes}.at_first(lowered(formula.syntax.root(), positive)));
  return checked(nodes.program(std::move(roots)));
}

/// For held values: two roots for each of `terms`, which prove it and its negation at each cell.
[[gnu::cold]] inline Result<SharedProgram> terms_program(const direct::TimedFormula& formula,
                                                         const Vector<Id>& terms) {
  Builder nodes{Target::held_truth};
  const Lowering lowered{formula, nodes};
  Vector<Id> roots;
  for (const Id term : terms) {
    for (const bool positive : {true, false}) roots.push_back(lowered(term, positive));
  }
  return checked(nodes.program(std::move(roots)));
}

[[gnu::cold]] inline bool uses_prev(std::string_view proposition) {
  const auto condition = parse_computed(proposition);
  for (std::size_t side = 0; condition && side < 2; ++side) {
    for (const Operation& step : side == 0 ? condition->left : condition->right) {
      if (step.op == Arithmetic::prev) return true;
    }
  }
  return false;
}

/// Why the formula has no meaning for held values, or an error with the code `none`.
[[gnu::cold]] inline Error check_held(const Syntax& syntax, const Options& options) {
  if (options.assumption || options.channel || options.engine == EngineChoice::automaton)
    return no_held_automata();
  if (options.alphabet.exclusive() || !options.divergence) {
    return fail(Errc::unsupported,
                {"Semantics::held takes propositions and time that diverges; leave out ",
                 options.divergence ? "Options::alphabet" : "Options::divergence"});
  }
  Vector<bool> is_of_edge(syntax.terms.size());
  for (Id id = count(syntax.terms); id-- > 0;) {
    const Term& term = syntax.terms[id];
    if (term.edging != Edging::none) is_of_edge[term.operands[1]] = true;
    std::string_view culprit =
        (is_step(term.op) && !is_of_edge[id]) || is_sequence(term.op) ? symbol_of(term.op) : "";
    if (uses_prev(term.name)) culprit = "prev";
    if (culprit.empty()) continue;
    return fail(
        Errc::unsupported,
        {culprit, " in '", term_text(syntax, id),
         "' steps from event to event, but with held "
         "values no instant has a neighbour; use rise, fall or a window, or Semantics::events"});
  }
  return {};
}

}  // namespace timon::detail::monotone
