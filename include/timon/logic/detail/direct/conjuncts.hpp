#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "timon/logic/detail/circuit/foresight.hpp"
#include "timon/logic/detail/direct/timed_formula.hpp"

namespace timon::detail::direct {

/// A sub-formula that must have one value at the first event, or as an invariant at all.
struct Conjunct {
  Id term = 0;
  bool is_invariant = false;
  std::size_t skipped = 0;  ///< So many first events are exempt, as under `G'`.
};

/// Takes a requirement apart at its outer `&&` and at each `G` without bounds, in either polarity.
/// Such a `G` stands for ever and is no obligation; what its events demand is.
class Conjuncts {
 public:
  explicit Conjuncts(const TimedFormula& formula)
      : foresight_{foresight_of(formula.syntax, [&](Id id) { return formula.spans[id]; })} {
    collect(formula, {formula.syntax.root()}, true);
  }

  /// Those that look ahead. The others are decided at once.
  [[nodiscard]] const std::vector<Conjunct>& pending() const { return pending_; }
  /// As `foresight_of`.
  [[nodiscard]] std::optional<Time> foresight(Id term) const { return foresight_[term]; }

 private:
  [[gnu::cold]] void collect(const TimedFormula& formula, Conjunct part, bool wanted) {
    if (!foresight_[part.term]) return;
    const Term& term = formula.syntax.terms[part.term];
    const bool is_standing =
        term.op == (wanted ? Op::globally : Op::eventually) && !formula.spans[part.term].timed();
    const bool needs_all = wanted ? term.op == Op::conjunction
                                  : term.op == Op::disjunction || term.op == Op::implication;
    if (!is_standing && !needs_all && term.op != Op::negation) return pending_.push_back(part);
    for (std::size_t k = 0; k < term.operands.size(); ++k) {
      collect(formula,
              {term.operands[k], part.is_invariant || is_standing,
               part.skipped + (term.strict ? 1 : 0)},
              wanted != term.negates(k));
    }
  }

  std::vector<std::optional<Time>> foresight_;
  std::vector<Conjunct> pending_;
};

}  // namespace timon::detail::direct
