#pragma once

#include <cstddef>
#include <string>

#include "oracle/random_formula.hpp"
#include "support/bridge.hpp"
#include "timon/monitor/options.hpp"

namespace support {

struct RandomProperty {
  oracle::Formula formula;
  timon::Options options;
  std::size_t atoms = 2;

  [[nodiscard]] bool exclusive() const { return options.alphabet.exclusive(); }
  [[nodiscard]] std::size_t letters() const { return exclusive() ? atoms : 1U << atoms; }
};

/// Any operators, over either kind of alphabet. Half stand under `G (p0 -> ...)`, where operators
/// are raised many times.
inline RandomProperty random_property(oracle::Random& random) {
  const bool exclusive = random.percent(30);
  const std::size_t atoms = exclusive ? 3 : 2;
  oracle::Formula formula = random_formula(random, {.depth = random.between(1, 3),
                                                    .atoms = atoms,
                                                    .past = random.percent(50),
                                                    .strict = random.percent(40),
                                                    .pnueli = random.percent(25),
                                                    .max_two_sided = 2});
  if (random.percent(50)) {
    const oracle::Formula rule{oracle::Operator::implication, {oracle::atom(0), formula}};
    formula = {oracle::Operator::always, {rule}};
  }
  return {formula,
          {.alphabet = alphabet_of(atoms, exclusive),
           .limits = {.work = 1000},
           .engine = timon::EngineChoice::automaton},
          atoms};
}

}  // namespace support
