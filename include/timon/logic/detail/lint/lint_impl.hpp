#pragma once

#include "timon/automaton/detail/channel_product.hpp"
#include "timon/logic/detail/choice/engine_choice.hpp"
#include "timon/logic/detail/circuit/witness.hpp"
#include "timon/logic/detail/lint/has_model.hpp"
#include "timon/logic/detail/lint/witness_finder.hpp"

// The functions of timon/logic/lint.hpp.
namespace timon {
namespace detail {

/// Whether an atom or a past operator is judged at the first event alone.
inline bool judges_first_event(const Syntax& syntax, Id id) {
  const Term& term = syntax.terms[id];
  if (term.op == Op::atom || term.edging != Edging::none || is_past(term.op)) return true;
  if (is_temporal(term.op)) return false;
  // `p && G ...` states an initial condition, which is usually meant.
  const bool all = term.op == Op::conjunction;
  for (const Id operand : term.operands) {
    if (judges_first_event(syntax, operand) != all) return !all;
  }
  return all;
}

/// Beside `G (...)`, other conjuncts are initial conditions. Beside `G c`, an implication suggests
/// that the brackets were forgotten.
inline bool lacks_always(const Syntax& syntax) {
  const Term& root = syntax.terms.back();
  if (root.op != Op::conjunction) return judges_first_event(syntax, syntax.root());
  bool has_bare_implication = false;
  for (const Id operand : root.operands) {
    const Term& term = syntax.terms[operand];
    if (term.op == Op::globally && syntax.terms[term.operands[0]].op != Op::atom) return false;
    has_bare_implication |= term.op == Op::implication && judges_first_event(syntax, operand);
  }
  return has_bare_implication || judges_first_event(syntax, syntax.root());
}

inline void add_warnings(LintReport& report, const Syntax* formula, bool assumed = false) {
  if (formula != nullptr && !formula->warning.empty())
    report.warnings.emplace_back(formula->warning);
  if (assumed && (!report.satisfiable || report.valid == true)) {
    report.warnings.emplace_back(
        report.satisfiable ? "the assumption implies the property: it is satisfied before any input"
        : report.valid == true ? "no trace obeys the assumption"
                               : "no trace within the assumption satisfies the property");
  } else if (!report.satisfiable) {
    report.warnings.emplace_back("the property is unsatisfiable: no trace can meet it");
  } else if (report.valid == true) {
    report.warnings.emplace_back("the property is a tautology: no trace can violate it");
  } else if (formula != nullptr && lacks_always(*formula)) {
    report.warnings.emplace_back(
        "the formula is judged at the first event only, which may decide it; write G (...) to "
        "require it at every event");
  }
}

inline LintReport lint_automata(const Compiled& compiled, const Automata& automata) {
  std::array<bool, 2> starts{};
  std::array<bool, 2> no_bad_prefix{};
  std::array<AutomatonSize, 2> sizes{};
  for (const Id initial : automata.flat.initial) {
    const auto& location = automata.flat.locations[initial];
    starts[location.side - 1U] = true;
    no_bad_prefix[location.side - 1U] |= location.immortal;
  }
  for (std::size_t side = 0; side < 2; ++side) {
    const Automaton& automaton = automata.pair.sides[side];
    sizes[side] = {automaton.locations.size(), automaton.edges.size(), automata.flat.clocks[side]};
  }
  LintReport report{starts[0], std::nullopt, !starts[0] || no_bad_prefix[1],
                    !starts[1] || no_bad_prefix[0], sizes};
  if (automata.pair.has_complement) report.valid = !starts[1];
  add_warnings(report, compiled.syntax.get(), automata.tables.has_assumption);
  if (!automata.pair.has_complement) {
    report.warnings.emplace_back(
        "the automaton is not deterministic, so without its complement only violations are "
        "reported");
  }
  if (const auto& channel = compiled.options.channel) {
    const auto impossible =
        impossible_letters(TbaAccess::data(channel->automaton()), compiled.alphabet);
    if (!impossible.empty()) {
      report.warnings.emplace_back(
          concat({"no edge of the channel passes or loses ", list_names(impossible),
                  ", so timon takes it that they cannot happen"}));
    }
  }
  return report;
}

/// What is known without automata: whether some word satisfies the formula, and some violates it.
struct Existence {
  std::optional<bool> satisfying{};
  std::optional<bool> violating{};
};

/// Fills in what `known` leaves open, by random words or by one automaton alone.
inline Existence search_words(const Syntax& syntax, const Options& options, Existence known = {}) {
  if (known.satisfying && known.violating) return known;
  auto lowered = lower(syntax, options, direct::max_propositions);
  if (!lowered) return known;
  Budget budget{options.limits};
  const auto found =
      WitnessSearch{lowered->circuit, lowered->alphabet.names().size()}.run(lowered->root, budget);
  const auto settle = [&](std::optional<bool>& exists, bool witnessed, Literal root) {
    Budget own{options.limits};
    const Result<bool> answer =
        witnessed ? Result<bool>{true} : has_model(*lowered, syntax, root, options, own);
    if (answer) exists = *answer;
  };
  settle(known.satisfying, found.satisfying, lowered->root);
  settle(known.violating, found.violating || known.satisfying == false, negated(lowered->root));
  return known;
}

/// What is known without a search: from a verdict before any input, or from the lack of one where
/// the direct engine is proved to be earliest.
inline Existence evident_words(const Property& property) {
  const Verdict verdict = Monitor{property}.verdict();
  if (verdict != Verdict::inconclusive)
    return {verdict == Verdict::satisfied, verdict == Verdict::violated};
  return PropertyAccess::compiled(property).strategy.direct_is_earliest ? Existence{true, true}
                                                                        : Existence{};
}

/// The report on a formula that has no automata.
inline LintReport lint_words(const Syntax& syntax, const Existence& words) {
  LintReport report{words.satisfying != false, std::nullopt, words.satisfying == false,
                    words.violating == false};
  if (words.violating) report.valid = !*words.violating;
  report.satisfiability_known = words.satisfying.has_value();
  add_warnings(report, &syntax);
  return report;
}

/// `automata` may be null.
inline void add_witnesses(LintReport& report, const Property& property,
                          const SharedAutomata& automata) {
  const Compiled& compiled = PropertyAccess::compiled(property);
  if (!automata && !report.never_satisfied && compiled.program && compiled.options.divergence) {
    report.never_satisfied = direct::finds_violation(
        *direct::time_formula(*compiled.syntax, compiled.options), compiled.event_check);
  }
  const WitnessFinder finder{property, automata};
  const auto find = [&](Verdict verdict, bool& is_impossible) {
    Witness witness = is_impossible ? Witness{Witness::Status::none} : finder.find(verdict);
    is_impossible = witness.status == Witness::Status::none;
    return witness;
  };
  report.satisfying = find(Verdict::satisfied, report.never_satisfied);
  report.violating = find(Verdict::violated, report.never_violated);
}

/// The report from `automata`, or from words if those are an error.
inline LintReport lint_with(const Property& property, const Result<SharedAutomata>& automata) {
  const Compiled& compiled = PropertyAccess::compiled(property);
  LintReport report =
      automata ? lint_automata(compiled, **automata)
               : lint_words(*compiled.syntax, search_words(*compiled.syntax, compiled.options,
                                                           evident_words(property)));
  report.guarantee = guarantee(Monitor{property});
  add_witnesses(report, property, automata ? *automata : nullptr);
  // The words that were found may be ones that no values of the signals give.
  if (compiled.strategy.hides_relations) {
    report.satisfiability_known &= !report.satisfiable;
    if (report.valid == false) report.valid.reset();
  }
  return report;
}

TIMON_IMPL LintReport lint_property(const Property& property, AutomataEffort effort) {
  const Compiled& compiled = PropertyAccess::compiled(property);
  if (effort == AutomataEffort::if_needed && !compiled.ready && compiled.lazy.get() == nullptr &&
      compiled.strategy.direct_is_earliest) {
    Limits little = compiled.options.limits;
    little.work /= 128;
    LintReport report = lint_with(property, build_automata(compiled, little));
    const auto is_settled = [](const Witness& witness) {
      return witness.status == Witness::Status::none || witness.status == Witness::Status::shortest;
    };
    if (report.sizes || (is_settled(report.satisfying) && is_settled(report.violating)))
      return report;
  }
  return lint_with(property, compiled.automata());
}

}  // namespace detail

TIMON_IMPL Result<LintReport> lint(const Formula& formula, const Options& options) {
  const Result<Property> property = compile(formula, options);
  if (property) return lint(*property);
  if (property.error().code != Errc::limit || options.assumption) return property.error();
  const detail::Syntax& syntax = detail::FormulaAccess::syntax(formula);
  const detail::Existence words = detail::search_words(syntax, options);
  if (!words.satisfying || !words.violating) return property.error();
  LintReport report = detail::lint_words(syntax, words);
  report.warnings.push_back("it cannot be monitored: " + property.error().message);
  return report;
}

TIMON_IMPL std::vector<std::string> lint_warnings(const Property& property) {
  const detail::Compiled& compiled = detail::PropertyAccess::compiled(property);
  if (compiled.ready) return detail::lint_automata(compiled, *compiled.ready).warnings;
  return detail::lint_words(*compiled.syntax, detail::evident_words(property)).warnings;
}

TIMON_IMPL LintReport lint(const Property& property) {
  return detail::lint_property(property, detail::AutomataEffort::full);
}

}  // namespace timon
