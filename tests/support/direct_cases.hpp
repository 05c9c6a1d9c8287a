#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>

#include "oracle/random_formula.hpp"
#include "oracle/three_valued.hpp"
#include "support/bridge.hpp"
#include "timon/logic/compile.hpp"

namespace support {

/// A random formula with any operators and intervals, and a source of inputs for it.
struct DirectCase {
  oracle::Formula formula;
  bool exclusive = false;
  bool constants = false;
  int uncertain_percent = 0;
  int repeat_percent = 0;
  std::size_t atoms = 3;

  DirectCase(oracle::Random& random, int depth, bool singular) {
    exclusive = random.percent(20);
    constants = random.percent(20);
    repeat_percent = random.pick(std::array{0, 40, 80});
    uncertain_percent = random.percent(30) ? random.between(5, 60) : 0;
    const auto part = [&] {
      oracle::Formula body =
          random_formula(random, {.depth = random.between(1, depth),
                                  .atoms = atoms,
                                  .past = random.percent(50),
                                  .strict = random.percent(40),
                                  .pnueli = random.percent(25),
                                  .timed_percent = random.pick(std::array{30, 70, 100}),
                                  .max_two_sided = singular ? 9 : 2,
                                  .singular = singular,
                                  .constants = constants});
      if (random.percent(30)) return body;
      const oracle::Formula rule{oracle::Operator::implication,
                                 {oracle::atom(random.below(atoms)), body}};
      return oracle::Formula{oracle::Operator::always, {rule}};
    };
    formula = part();
    if (singular && random.percent(15))
      formula = {oracle::Operator::conjunction, {formula, part()}};
    // So that stamps can fall between bounds, and windows can hold many events.
    formula = scaled(formula, random.pick(std::array{1, 2, 2, 5}));
  }

  [[nodiscard]] timon::Result<timon::Property> compile(timon::EngineChoice engine,
                                                       timon::Options options = {}) const {
    options.alphabet = alphabet_of(atoms, exclusive);
    options.engine = engine;
    return timon::compile(to_string(formula), options);
  }

  /// Often it repeats the letter before, so that values last.
  oracle::Input next_input(oracle::Random& random, const oracle::Trace& before) const {
    const int stamp = (before.empty() ? 0 : before.back().earliest) +
                      (random.percent(4) ? random.between(0, 9) : random.between(0, 2));
    if (random.percent(10)) return oracle::Input::tick(stamp);
    const std::size_t fresh = random.below(exclusive ? atoms : std::size_t{1} << atoms);
    const std::size_t letter = !before.empty() && random.percent(repeat_percent)
                                   ? before.back().letter.value_or(fresh)
                                   : fresh;
    return oracle::Input::event(
        letter, stamp, stamp + (random.percent(uncertain_percent) ? random.between(1, 5) : 0));
  }

  [[nodiscard]] timon::Verdict three_valued(const oracle::Trace& trace) const {
    const oracle::Kleene value = oracle::ThreeValued{trace, exclusive}.verdict(formula);
    if (value == oracle::Kleene::unknown) return timon::Verdict::inconclusive;
    return value == oracle::Kleene::yes ? timon::Verdict::satisfied : timon::Verdict::violated;
  }
};

inline std::string text_of(const oracle::Trace& trace) {
  std::string text;
  for (const oracle::Input& input : trace) {
    text += "@[" + std::to_string(input.earliest) + "," + std::to_string(input.latest) + "] " +
            (input.letter ? std::to_string(*input.letter) + " " : "");
  }
  return text;
}

}  // namespace support
