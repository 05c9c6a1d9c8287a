#pragma once

#include <cstddef>
#include <utility>

#include "timon/automaton/detail/quotient.hpp"
#include "timon/core/vector.hpp"
#include "timon/logic/detail/tableau/tableau.hpp"

namespace timon::detail {

/// The pending operators of a location, each with its state if it has more than one.
[[gnu::cold]] constexpr Text location_name(Interner::Key location,
                                           const ClockAllocation& allocation, Vector<Text>& texts) {
  Text name;
  for (std::size_t k = 0; k < location.size() && location[k] != Tableau::start; k += 2) {
    const auto literal = static_cast<Literal>(location[k]);
    if (texts[literal].empty()) texts[literal] = allocation.describe(literal, 40);
    const bool varies = allocation[literal].capacity > 1 || location[k + 1] > 2;
    name += concat({k == 0 ? "{" : "; ", texts[literal]});
    if (varies) name += concat({" #", signed_digits(location[k + 1])});
  }
  return concat({name, location.empty() ? "{}" : name.empty() ? "" : "}"});
}

/// The automaton, in normal form, for the words at whose first event `root` holds.
[[gnu::cold]] constexpr Automaton translate(LoweredFormula& formula, const Syntax& syntax,
                                            Literal root, bool divergence, Budget& budget) {
  Automaton automaton{formula.alphabet};
  automaton.ticks_per_second = formula.ticks_per_second;
  automaton.in_ticks = true;
  const ClockAllocation allocation{formula.circuit, syntax, root, divergence, automaton, budget};
  if (automaton.error.code != Errc::none) return automaton;

  Tableau tableau{formula.circuit, allocation};
  Interner locations;
  Vector<Text> texts(formula.circuit.literal_count());
  locations.intern({Tableau::start, root});
  for (Id source = 0; source < locations.size() && !budget.exhausted(); ++source) {
    automaton.add_location(
        {location_name(locations[source], allocation, texts), source == 0, true});
    budget.hold(2 * sizeof(Location) + automaton.locations.back().name.size());
    tableau.expand(locations[source], budget, [&](const Edge& edge, const Words& target) {
      const std::size_t before = locations.bytes();
      Edge& added = automaton.edges.push_back(edge);
      added.source = source;
      added.target = locations.intern(target);
      budget.hold(added.bytes() + 2 * (locations.bytes() - before));
    });
  }
  automaton.conditions = formula.circuit.conditions;
  if (!budget.exhausted()) Quotient{automaton, budget}.apply();
  if (budget.exhausted()) automaton.refuse(budget.error("translating the formula"));
  if (automaton.conditions.exhausted()) automaton.refuse(labels_too_large());
  if (automaton.locations[0].name.empty()) automaton.locations[0].name = "start";
  return automaton;
}

/// Adds to an error about a limit which part of the formula costs most: the one with the most
/// temporal operators that no other part dwarfs, counting two-sided intervals as several.
[[gnu::cold]] constexpr Error with_costliest_part(Error error, const Syntax& syntax) {
  if (error.code != Errc::limit || syntax.error.code != Errc::none ||
      error.message.starts_with('\'')) {
    return error;
  }
  Vector<std::size_t> costs;
  for (const Term& term : syntax.terms) {
    const bool two_sided = term.bounds.upper && !term.bounds.lower.is_zero();
    std::size_t cost = is_temporal(term.op) ? (two_sided ? 4 : 1) : 0;
    for (const Id operand : term.operands) cost += costs[operand];
    costs.push_back(cost);
  }
  Id culprit = syntax.root();
  for (Id id = syntax.root(); id-- > 0;) {
    if (4 * costs[id] >= 3 * costs.back() && costs.back() != 0) culprit = id;
  }
  error.message +=
      concat({". The costliest part is '", term_text(syntax, culprit, 200),
              "'; separate requirements in a spec file cost far less than one formula"});
  return error;
}

/// The automata of a formula and of its negation.
[[gnu::cold]] constexpr Result<AutomatonPair> translate_pair(const Syntax& syntax,
                                                             const Options& options,
                                                             Budget& budget) {
  auto formula = lower(syntax, options);
  if (!formula) return formula.error();
  Automaton positive = translate(*formula, syntax, formula->root, options.divergence, budget);
  if (positive.error.code != Errc::none) return positive.error;
  Automaton negative =
      translate(*formula, syntax, negated(formula->root), options.divergence, budget);
  return pair_up(std::move(positive), &negative, options, budget);
}

}  // namespace timon::detail
