#pragma once

#include "timon/signals/detail/sampler.hpp"

// `Monitor::sample`.
namespace timon::detail {

template <SampleValues Values>
[[gnu::always_inline]] inline Outcome take_values(PropertyEngine& engine, const Values& values,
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

TIMON_IMPL Outcome take_sample(PropertyEngine& engine, std::span<const NamedValue> values,
                               Time earliest, Time latest) {
  return take_values(engine, values, earliest, latest);
}

TIMON_IMPL Outcome take_sample(PropertyEngine& engine, const Row& row, Time earliest, Time latest) {
  return take_values(engine, row, earliest, latest);
}

}  // namespace timon::detail
