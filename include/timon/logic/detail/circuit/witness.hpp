#pragma once

#include <cstddef>
#include <vector>

#include "timon/core/detail/dice.hpp"
#include "timon/logic/detail/circuit/periodic_word.hpp"

namespace timon::detail {

/// Evaluates a formula on random periodic words. One word that satisfies it proves it satisfiable,
/// however large its automaton would be.
class WitnessSearch {
 public:
  struct Found {
    bool satisfying = false;
    bool violating = false;
  };

  WitnessSearch(const Circuit& circuit, std::size_t propositions)
      : circuit_{circuit}, evaluator_{circuit}, bias_(propositions) {
    for (Literal literal = 0; literal < circuit.literal_count(); literal += 2) {
      const Span& span = circuit.gate(literal).span;
      for (const Time bound : {span.lower, span.has_upper() ? span.upper : 0}) {
        if (bound != 0) gaps_.push_back(bound);
      }
    }
  }

  Found run(Literal root, Budget& budget) {
    constexpr int tries = 3000;
    Found found;
    for (int k = 0; k < tries && !(found.satisfying && found.violating); ++k) {
      const PeriodicWord word = random_word();
      if (!evaluator_.load(word, budget)) continue;
      const bool holds = evaluator_.holds(root, budget);
      if (budget.exhausted()) break;
      (holds ? found.satisfying : found.violating) = true;
    }
    return found;
  }

 private:
  Time random_gap() {
    if (gaps_.empty() || dice_.below(4) == 0) return static_cast<Time>(dice_.below(3));
    return lesser(evaluator_.halves(gaps_[dice_.below(gaps_.size())]) >> dice_.below(2),
                  Time{1} << 40);
  }

  std::vector<bool> random_event() {
    std::vector<bool> event;
    Condition rest = circuit_.possible();
    for (Id variable = 0; variable < bias_.size(); ++variable) {
      bool value = dice_.below(4) < bias_[variable];
      if (const auto test = circuit_.conditions.test(rest); test.variable == variable) {
        if ((value ? test.if_true : test.if_false) == never) value = !value;
        rest = value ? test.if_true : test.if_false;
      }
      event.push_back(value);
    }
    return event;
  }

  PeriodicWord random_word() {
    const std::size_t common = dice_.below(8);
    for (std::size_t& bias : bias_)
      bias = common <= 4 && dice_.below(4) != 0 ? common : dice_.below(5);
    const std::size_t prefix = dice_.below(5);
    PeriodicWord word{.loop = 1 + dice_.below(6)};
    const Time steady = dice_.below(2) == 0 ? random_gap() : -1;
    for (std::size_t k = 0; k < prefix + word.loop; ++k) {
      word.events.push_back(random_event());
      word.gaps.push_back(steady >= 0 ? steady : random_gap());
    }
    return word;
  }

  const Circuit& circuit_;
  WordEvaluator evaluator_;
  Words gaps_;
  Dice dice_;
  std::vector<std::size_t> bias_;  // For each proposition, in how many events of four it holds.
};

}  // namespace timon::detail
