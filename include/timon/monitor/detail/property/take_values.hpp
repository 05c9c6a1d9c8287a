#pragma once

#include <concepts>
#include <memory>

#include "timon/monitor/detail/property/take_words.hpp"
#include "timon/signals/detail/sampler.hpp"

namespace timon::detail {

/// Gives `engine` the event that the values of its signals make.
template <std::derived_from<ObservedAutomata> Engine, SampleValues Values>
[[gnu::always_inline]] inline Outcome take_values(Engine& engine, const Values& values,
                                                  Time earliest, Time latest) {
  if (engine.finished()) return engine.outcome();
  auto& [own, memory, refusal] = engine.sampling;
  if (!own) std::make_shared<Sampler>(engine.compiled().alphabet.names()).swap(own);
  Sampler& sampler = *own;
  if (!sampler.load(values) || !sampler.calculate(memory))
    return (refusal = sampler.refusal()).code;
  const Outcome outcome = take_words(engine, sampler.holds(), earliest, latest);
  if (outcome.ok()) sampler.remember(memory);
  return outcome;
}

}  // namespace timon::detail
