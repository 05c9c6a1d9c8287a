#pragma once

#include "timon/monitor/detail/property/analyse_pair.hpp"

// Properties from automata.
namespace timon {
namespace detail {

[[gnu::cold]] inline Result<Property> property_of(Result<AutomatonPair> pair,
                                                  const Options& options, Budget& budget) {
  if (options.engine == EngineChoice::direct) {
    return fail(Errc::unsupported, {"EngineChoice::direct takes formulas, not automata"});
  }
  if (options.semantics == Semantics::held)
    return fail(Errc::unsupported, {"Semantics::held takes formulas, not automata"});
  const auto automata = analyse_pair(std::move(pair), options, budget);
  if (!automata) return automata.error();
  auto compiled = std::make_shared<Compiled>((*automata)->pair.inputs(),
                                             (*automata)->tables.ticks_per_second, options);
  compiled->ready = *automata;
  return PropertyAccess::wrap(std::move(compiled));
}

}  // namespace detail

TIMON_IMPL Result<Property> compile(const Tba& automaton, const Options& options) {
  detail::Budget budget{options.limits};
  return detail::property_of(
      detail::pair_up(detail::TbaAccess::data(automaton), nullptr, options, budget), options,
      budget);
}

TIMON_IMPL Result<Property> compile(const Tba& automaton, const Tba& complement,
                                    const Options& options) {
  detail::Budget budget{options.limits};
  detail::Automaton negative = detail::TbaAccess::data(complement);
  return detail::property_of(
      detail::pair_up(detail::TbaAccess::data(automaton), &negative, options, budget), options,
      budget);
}

}  // namespace timon
