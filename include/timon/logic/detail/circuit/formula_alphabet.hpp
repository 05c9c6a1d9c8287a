#pragma once

#include "timon/automaton/alphabet.hpp"
#include "timon/logic/detail/syntax/syntax.hpp"

namespace timon::detail {

[[gnu::cold]] constexpr void collect_atoms(const Syntax& syntax, Id id, Vector<Id>& atoms) {
  if (syntax.terms[id].op == Op::atom) atoms.push_back(id);
  for (const Id operand : syntax.terms[id].operands) collect_atoms(syntax, operand, atoms);
}

/// The atoms from left to right, but first those of the most intricate Boolean condition: a
/// decision diagram stays small in its own order, and can be exponential in another. Stored tables
/// number the propositions in this order, so it must not change.
[[gnu::cold]] constexpr Vector<Id> atoms_in_order(const Syntax& syntax) {
  constexpr Id harmless = 8;
  Vector<Id> connectives;  // For each term; `no_id` if it is not propositional.
  Id most = harmless;
  Id intricate = no_id;
  for (const Term& term : syntax.terms) {
    Id sum = is_temporal(term.op) ? no_id : static_cast<Id>(term.operands.size() > 1);
    for (const Id operand : term.operands) {
      sum = sum == no_id || connectives[operand] == no_id ? no_id : sum + connectives[operand];
    }
    if (sum != no_id && sum > most) {
      most = sum;
      intricate = count(connectives);
    }
    connectives.push_back(sum);
  }
  Vector<Id> atoms;
  if (intricate != no_id) collect_atoms(syntax, intricate, atoms);
  collect_atoms(syntax, syntax.root(), atoms);
  return atoms;
}

/// The alphabet of `options`, with the formula's propositions.
[[gnu::cold]] constexpr Result<Alphabet> alphabet_for(
    const Syntax& syntax, Alphabet alphabet,
    std::size_t max_propositions = Alphabet::max_propositions) {
  for (const Id id : atoms_in_order(syntax)) {
    const Term& term = syntax.terms[id];
    if (alphabet.find(term.name)) continue;
    if (alphabet.exclusive()) {
      return fail(Errc::bad_input,
                  {"the formula uses '", excerpt(term.name),
                   "', which is not among the events (of Options::alphabet or the automata): ",
                   list_names(alphabet.names())});
    }
    alphabet.add(term.name);
    if (check_size(alphabet, max_propositions).code != Errc::none) break;
  }
  if (check_size(alphabet, max_propositions).code != Errc::none)
    return check_size(alphabet, max_propositions);
  if (alphabet.exclusive() && alphabet.names().empty()) return no_letters();
  return alphabet;
}

}  // namespace timon::detail
