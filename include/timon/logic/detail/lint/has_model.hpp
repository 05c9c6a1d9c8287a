#pragma once

#include <utility>

#include "timon/analysis/detail/analysis.hpp"
#include "timon/logic/detail/tableau/translation.hpp"

namespace timon::detail {

/// Whether some word satisfies `root` and any assumption, from their automaton alone.
inline Result<bool> has_model(LoweredFormula& formula, const Syntax& syntax, Literal root,
                              const Options& options, Budget& budget) {
  Automaton automaton = translate(formula, syntax, root, options.divergence, budget);
  if (options.assumption && automaton.error.code == Errc::none) {
    automaton = product(std::move(automaton),
                        in_ticks(TbaAccess::data(*options.assumption), options), budget);
  }
  if (automaton.error.code != Errc::none) return automaton.error;
  const Analysis analysis = analyse(automaton, options.divergence, budget);
  if (budget.exhausted()) return budget.error("the analysis");
  for (Id node = 0; node < analysis.graph.nodes.size(); ++node) {
    if (analysis.starts_at(node)) return true;
  }
  return false;
}

}  // namespace timon::detail
