#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "timon/automaton/detail/possible_events.hpp"
#include "timon/logic/detail/direct/timed_formula.hpp"
#include "timon/signals/detail/expression_parser.hpp"

// How the propositions of a formula hang together through their signals.
namespace timon::detail::direct {

/// A signal, as part of the quantity that a proposition compares.
struct SignalUse {
  Text signal;
  Text quantity;  ///< Empty for `contains`.
  Text part{};    ///< What `contains` looks for.
};

/// The quantity of a signal that is a proposition itself. No expression has such a name.
inline constexpr std::string_view as_truth = "truth";

/// Adds the uses of a computed proposition. False if it is a constant, or looks at an earlier
/// event.
[[gnu::cold]] inline bool add_uses(const SignalCondition& condition, const Text& quantity,
                                   Vector<SignalUse>& uses) {
  const std::size_t others = uses.size();
  const bool is_part = condition.kind == SignalCondition::Kind::has_text;
  for (const Postfix* side : {&condition.left, &condition.right}) {
    for (const Operation& step : *side) {
      if (step.op == Arithmetic::prev) return false;
      if (step.op == Arithmetic::signal)
        uses.push_back({step.text, is_part ? Text{} : quantity, condition.text});
    }
  }
  return uses.size() != others;
}

/// Whether the propositions are related in more ways than `possible_events` knows. It knows the
/// tests of one signal or expression against constants, and takes an expression to be able to have
/// any value. It does not relate a signal's truth, its number and its text.
[[gnu::cold]] inline bool hides_relations(const Alphabet& alphabet) {
  Vector<SignalUse> uses;
  for (const Text& name : alphabet.names()) {
    const auto related = comparison_of(name);
    const Text& quantity = related ? related->signal : name;
    const auto condition = parse_computed(name);
    const std::string_view read_as = !related ? as_truth : related->is_text ? "text" : "number";
    if (!condition) uses.push_back({quantity, Text{read_as}});
    if (condition && !add_uses(*condition, quantity, uses)) return true;
  }
  for (const SignalUse& a : uses) {
    for (std::size_t k = 0; a.quantity != as_truth && k < uses.size(); ++k) {
      const SignalUse& b = uses[k];
      const bool overlap =
          a.quantity.empty() && a.part != b.part && a.part.find(b.part) != std::string_view::npos;
      if (a.signal == b.signal && (a.quantity != b.quantity || overlap)) return true;
    }
  }
  return false;
}

/// The polarities in which the propositions of a formula stand, outside the edge of its trigger.
struct Polarisation {
  static constexpr std::uint8_t positive = 1;
  static constexpr std::uint8_t negative = 2;
  static constexpr std::uint8_t mixed = positive | negative;

  Vector<std::uint8_t> wanted;
  Id edge_atom = no_id;  ///< The `a` of `G (rise(a) -> ...)`.

  static std::uint8_t flipped(std::uint8_t signs) {
    return static_cast<std::uint8_t>(signs >> 1U | (signs & 1U) << 1U);
  }

  [[gnu::cold]] explicit Polarisation(const TimedFormula& formula)
      : wanted(formula.alphabet.names().size()) {
    const Syntax& syntax = formula.syntax;
    const Term& rule = syntax.terms[syntax.body()];
    const Id trigger = rule.op == Op::implication ? rule.operands[0] : no_id;
    Vector<std::uint8_t> signs(syntax.terms.size());
    signs.back() = positive;
    for (Id id = count(syntax.terms); id-- > 0;) {
      const Term& term = syntax.terms[id];
      if (term.op == Op::atom) wanted[formula.names[id]] |= signs[id];
      if (id == trigger && term.edging != Edging::none)
        edge_atom = formula.names[syntax.edge_operand(term)];
      if (id != trigger || edge_atom == no_id) pass_down(term, signs[id], signs);
    }
  }

 private:
  static void pass_down(const Term& term, std::uint8_t own, Vector<std::uint8_t>& signs) {
    for (std::size_t k = 0; k < term.operands.size(); ++k) {
      const bool flips = term.negates(k);
      if (flips || term.op == Op::equivalence) signs[term.operands[k]] |= flipped(own);
      if (!flips) signs[term.operands[k]] |= own;
    }
  }
};

/// Whether three-valued evaluation of held values gives each verdict as early as possible.
///
/// It is if one continuation makes every literal true, and one makes every literal false, since all
/// instants to come exist. So each proposition must have one polarity, and the thresholds of a
/// signal must all want it high or all want it low. An edge has both. But in `G (rise(a) -> ...)`,
/// with `a` nowhere else, a constant `a` serves the first continuation, and the second can let `a`
/// rise at an instant where the rest fails.
[[gnu::cold]] inline bool is_earliest_when_held(const TimedFormula& formula) {
  const Polarisation signs{formula};
  const Vector<std::uint8_t>& wanted = signs.wanted;
  const Id edge_atom = signs.edge_atom;
  bool earliest = edge_atom == no_id || wanted[edge_atom] == 0;
  for (const std::uint8_t sign : wanted) earliest &= sign != Polarisation::mixed;
  for_each_signal(formula.alphabet, [&](const auto& comparisons, const Vector<Id>& related) {
    std::uint8_t high = 0;
    for (const Id name : related) {
      const Relation relation = comparisons[name]->relation;
      high |= relation < Relation::equal ? Polarisation::flipped(wanted[name]) : wanted[name];
      earliest &= related.size() == 1 || (relation != Relation::equal && name != edge_atom);
    }
    earliest &= high != Polarisation::mixed;
  });
  return earliest && !formula.alphabet.exclusive();
}

}  // namespace timon::detail::direct
