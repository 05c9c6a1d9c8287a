#pragma once

#include <utility>

#include "timon/logic/detail/circuit/circuit.hpp"
#include "timon/logic/detail/circuit/formula_alphabet.hpp"
#include "timon/monitor/detail/tables/automaton_pair.hpp"

// From the syntax tree to the circuit.
namespace timon::detail {

constexpr Error no_held_automata() {
  return fail(Errc::unsupported,
              {"this needs automata, and those follow events, so there are none for "
               "Semantics::held; use Semantics::events"});
}

inline constexpr Id max_sequence_steps = 32;

/// An error with the code `none` unless the term is a sequence too long for automata and margins.
constexpr Error check_steps(const Syntax& syntax, Id id) {
  const Term& term = syntax.terms[id];
  if (!is_sequence(term.op) || term.operands.size() <= max_sequence_steps) return {};
  return fail(Errc::limit, {"'", term_text(syntax, id), "' exceeds the limit of ",
                            digits(max_sequence_steps), " steps"});
}

struct LoweredFormula {
  Alphabet alphabet;
  Circuit circuit;
  Literal root = true_literal;
  Time ticks_per_second = 0;
  Literals terms{};  ///< For each term of the syntax.
};

/// `hold U goal` or `hold S goal`. Unless `strict`, the current event is taken care of here.
[[gnu::noinline]] constexpr Literal lower_chain(Circuit& circuit, const Term& term, Literal hold,
                                                Literal goal, const Span& span) {
  const Literal later =
      circuit.chain(is_past(term.op) ? GateKind::since : GateKind::until, hold, goal, span);
  if (term.strict) return later;
  const Literal going_on = circuit.all_of({hold, later});
  return span.has_lower() ? going_on : circuit.any_of({goal, going_on});
}

[[gnu::cold]] constexpr Literal lower_temporal(Circuit& circuit, const Term& term, Id id,
                                               Literals operands, const Span& span) {
  const Op op = term.op;
  const bool dual = is_dual(op);
  const Literal sign = dual ? 1U : 0U;
  for (Literal& operand : operands) operand ^= sign;
  circuit.attribute_to(id, dual);
  if (is_step(op)) {
    return circuit.step(op == Op::next ? GateKind::next : GateKind::previous, operands[0], span);
  }
  if (is_sequence(op)) {
    const GateKind kind = is_past(op) ? GateKind::past_sequence : GateKind::sequence;
    return circuit.sequence(kind, std::move(operands), span) ^ sign;
  }
  if (is_prefix(op)) return lower_chain(circuit, term, true_literal, operands[0], span) ^ sign;
  if (op != Op::weak_until)
    return lower_chain(circuit, term, operands[0], operands[1], span) ^ sign;
  if (!span.timed()) {
    const Literal neither = circuit.all_of({negated(operands[0]), negated(operands[1])});
    circuit.attribute_to(id, true);
    return negated(lower_chain(circuit, term, negated(operands[1]), neither, span));
  }
  const Literal reached = lower_chain(circuit, term, operands[0], operands[1], span);
  circuit.attribute_to(id, true);
  const Literal broken = lower_chain(circuit, term, true_literal, negated(operands[0]), span);
  return circuit.any_of({reached, negated(broken)});
}

[[gnu::cold]] constexpr Literal lower_boolean(Circuit& circuit, Op op, const Literals& operands) {
  if (operands.empty()) return op == Op::truth ? true_literal : false_literal;
  const Literal a = operands[0];
  const Literal b = operands.back();
  if (op == Op::negation) return negated(a);
  if (op == Op::conjunction) return circuit.all_of(operands);
  if (op == Op::disjunction) return circuit.any_of(operands);
  if (op == Op::implication) return circuit.any_of({negated(a), b});
  return circuit.any_of({circuit.all_of({a, b}), circuit.all_of({negated(a), negated(b)})});
}

/// The interval of the temporal term `id`, in ticks.
constexpr Result<Span> span_of(const Syntax& syntax, Id id, const TickScale& scale) {
  const Term& term = syntax.terms[id];
  Result<Span> span = scale.span(term.bounds);
  if (!span || !is_sequence(term.op)) return span;
  if (!span->has_lower() && span->has_upper() && !term.operands.empty()) return span;
  return fail(Errc::unsupported,
              {"'", term_text(syntax, id), "' needs steps, and an interval [0,u] or [0,u)"});
}

[[gnu::cold]] constexpr Result<LoweredFormula> lower(
    const Syntax& syntax, const Options& options,
    std::size_t max_propositions = Alphabet::max_propositions) {
  if (syntax.error.code != Errc::none) return syntax.error;
  if (syntax.semantics == Semantics::held || options.semantics == Semantics::held)
    return no_held_automata();
  if (check_ticks(options).code != Errc::none) return check_ticks(options);
  const auto alphabet = alphabet_for(syntax, options.alphabet, max_propositions);
  if (!alphabet) return alphabet.error();
  const TickScale scale{syntax, options};
  LoweredFormula result{*alphabet, Circuit{*alphabet}, true_literal, scale.ticks_per_second()};
  Circuit& circuit = result.circuit;

  Literals& lowered = result.terms;
  for (const Term& term : syntax.terms) {
    const Id id = count(lowered);
    Literals operands;
    for (const Id operand : term.operands) operands.push_back(lowered[operand]);
    if (term.op == Op::atom) {
      const auto variable = static_cast<Id>(alphabet->find(term.name).value_or(0));
      lowered.push_back(circuit.from_condition(circuit.conditions.variable(variable)));
    } else if (!is_temporal(term.op)) {
      lowered.push_back(lower_boolean(circuit, term.op, operands));
    } else {
      const Result<Span> span = span_of(syntax, id, scale);
      if (!span) return span.error();
      if (check_steps(syntax, id).code != Errc::none) return check_steps(syntax, id);
      lowered.push_back(lower_temporal(circuit, term, id, std::move(operands), *span));
    }
    if (circuit.literal_count() > 8 * max_terms) {
      return fail(Errc::limit,
                  {"the formula exceeds the size limit at '", term_text(syntax, id), "'"});
    }
  }
  if (circuit.conditions.exhausted()) return labels_too_large();
  result.root = lowered.back();
  return result;
}

}  // namespace timon::detail
