#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "timon/logic/compile.hpp"
#include "timon/logic/detail/circuit/witness.hpp"

namespace timon {

struct AutomatonSize {
  std::size_t locations = 0;
  std::size_t edges = 0;
  std::size_t clocks = 0;  ///< The most that matter at one location.
};

struct LintReport {
  bool satisfiable = false;
  /// Empty for an automaton without a complement.
  std::optional<bool> valid{};
  /// Proved: no trace gives this verdict. False means only that there is no such proof.
  bool never_satisfied = false;
  bool never_violated = false;
  /// Of the property and of its complement. Empty if the formula is too large to monitor.
  std::optional<std::array<AutomatonSize, 2>> sizes{};
  std::vector<std::string> warnings{};
};

namespace detail {

/// Whether an atom or a past operator is judged at the first event alone.
inline bool judges_first_event(const Syntax& syntax, Id id) {
  const Term& term = syntax.terms[id];
  if (term.op == Op::atom || is_past(term.op)) return true;
  if (is_temporal(term.op)) return false;
  // `p && G ...` states an initial condition, which is usually meant.
  const bool all = term.op == Op::conjunction;
  for (const Id operand : term.operands) {
    if (judges_first_event(syntax, operand) != all) return !all;
  }
  return all;
}

/// Whether it asks for something later on, other than for ever.
inline bool awaits_response(const Syntax& syntax, Id id) {
  const Term& term = syntax.terms[id];
  if (is_future(term.op)) return term.op != Op::globally || term.bounds.upper.has_value();
  for (const Id operand : term.operands) {
    if (awaits_response(syntax, operand)) return true;
  }
  return false;
}

/// Beside a `G`, an implication is an initial condition unless it awaits a response.
inline bool lacks_always(const Syntax& syntax) {
  const Term& root = syntax.terms.back();
  if (root.op != Op::conjunction) return judges_first_event(syntax, syntax.root());
  for (const Id operand : root.operands) {
    if (syntax.terms[operand].op == Op::implication && judges_first_event(syntax, operand) &&
        awaits_response(syntax, operand))
      return true;
  }
  return judges_first_event(syntax, syntax.root());
}

inline void add_warnings(LintReport& report, const Result<Formula>& formula, bool assumed = false) {
  if (assumed && (!report.satisfiable || report.valid == true)) {
    report.warnings.emplace_back(
        report.satisfiable ? "the assumption implies the property: it is satisfied before any input"
        : report.valid == true ? "no trace obeys the assumption"
                               : "no trace within the assumption satisfies the property");
  } else if (!report.satisfiable) {
    report.warnings.emplace_back("the property is unsatisfiable: it is violated before any input");
  } else if (report.valid == true) {
    report.warnings.emplace_back("the property is a tautology: it is satisfied before any input");
  } else if (formula && lacks_always(FormulaAccess::syntax(*formula))) {
    report.warnings.emplace_back(
        "the formula is judged at the first event only, which may decide it; write G (...) to "
        "require it at every event");
  }
}

/// Whether some word satisfies `root`, from its automaton alone.
inline Result<bool> has_model(LoweredFormula& formula, const Syntax& syntax, Literal root,
                              const Options& options) {
  Budget budget{options.limits};
  Automaton automaton = translate(formula, syntax, root, options.divergence, budget);
  if (automaton.error.code != Errc::none) return automaton.error;
  const Analysis analysis = analyse(automaton, options.divergence, budget);
  if (budget.exhausted()) return budget.error("the analysis");
  return analysis.starts_at(0);
}

}  // namespace detail

inline LintReport lint(const Property& property) {
  const detail::Compiled& compiled = detail::PropertyAccess::compiled(property);
  const detail::Automata& automata = *compiled.automata;
  std::array<bool, 2> starts{};
  std::array<bool, 2> immortal{};
  std::array<AutomatonSize, 2> sizes{};
  for (const detail::Id initial : automata.flat.initial) {
    const auto& location = automata.flat.locations[initial];
    starts[location.side - 1U] = true;
    immortal[location.side - 1U] |= location.immortal;
  }
  for (std::size_t side = 0; side < 2; ++side) {
    const detail::Automaton& automaton = automata.pair.sides[side];
    sizes[side] = {automaton.locations.size(), automaton.edges.size(), automata.flat.clocks[side]};
  }
  LintReport report{starts[0], std::nullopt, !starts[0] || immortal[1], !starts[1] || immortal[0],
                    sizes};
  if (property.has_complement()) report.valid = !starts[1];
  detail::add_warnings(report, parse_formula(compiled.formula), automata.tables.has_assumption);
  if (!property.has_complement()) {
    report.warnings.emplace_back(
        "the automaton is not deterministic, so without its complement only violations are "
        "reported");
  }
  return report;
}

/// Also answers for many formulas that are too large to monitor, by finding words that satisfy and
/// violate them.
inline Result<LintReport> lint(const Formula& formula, const Options& options = {}) {
  const Result<Property> property = compile(formula, options);
  if (property) return lint(*property);
  const detail::Syntax& syntax = detail::FormulaAccess::syntax(formula);
  auto lowered = detail::lower(syntax, options);
  if (!lowered || property.error().code != Errc::limit || options.assumption)
    return property.error();

  detail::Budget budget{options.limits};
  const auto found = detail::WitnessSearch{lowered->circuit, lowered->alphabet.names().size()}.run(
      lowered->root, budget);
  const auto exists = [&](bool witnessed, detail::Literal root) {
    return witnessed ? Result<bool>{true} : detail::has_model(*lowered, syntax, root, options);
  };
  const Result<bool> satisfiable = exists(found.satisfying, lowered->root);
  if (!satisfiable) return property.error();
  const Result<bool> refutable =
      exists(found.violating || !*satisfiable, detail::negated(lowered->root));
  if (!refutable) return property.error();
  LintReport report{*satisfiable, !*refutable, !*satisfiable, !*refutable};
  detail::add_warnings(report, formula);
  report.warnings.push_back("it cannot be monitored: " + property.error().message);
  return report;
}

}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
