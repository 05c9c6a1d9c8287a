#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>

#include "timon/logic/detail/lint/reach_set_search.hpp"
#include "timon/logic/detail/lint/trial_search.hpp"
#include "timon/logic/detail/lint/witness_text.hpp"

namespace timon::detail {

/// Finds a shortest trace for a verdict. The automata, if there are any, give one and prove it
/// shortest; trials stand in where they cannot. Either way a monitor has confirmed it.
class WitnessFinder {
 public:
  /// `automata` may be null.
  WitnessFinder(const Property& property, SharedAutomata automata)
      : property_{property},
        compiled_{PropertyAccess::compiled(property_)},
        automata_{std::move(automata)},
        choices_{property.alphabet()},
        times_{compiled_} {}

  [[nodiscard]] Witness find(Verdict wanted) const {
    const Verdict at_once = Monitor{property_}.verdict();
    if (at_once == wanted) return {Witness::Status::shortest};
    if (at_once != Verdict::inconclusive) return {Witness::Status::none};
    Budget budget = allowance();
    TrialSearch trials{property_, choices_, times_, wanted, budget};
    std::optional<Trial> best;
    std::size_t least = 1;  // No shorter trace gives the verdict.
    // Through a channel, an input is more than one step of the tables.
    if (automata_ && !choices_.remembers() && !compiled_.options.channel) {
      const unsigned losing = wanted == Verdict::violated ? positive_side : negative_side;
      const auto bound =
          ReachSetSearch{automata_->tables, choices_, losing, times_.step, budget}.run(
              [&](const Trial& trial) { return trials.decides(trial) && (best = trial); });
      if (choices_.is_complete() && !bound) return {Witness::Status::none};
      if (choices_.is_complete()) least = greater(least, *bound);
    }
    if (!best) {
      budget = allowance();
      best = trials.of_length(1);
      // A formula measures time from its first event, so one stamp stands for all.
      if (!best && !budget.exhausted() && choices_.is_complete() && compiled_.syntax &&
          !compiled_.options.assumption && !compiled_.options.channel)
        least = greater<std::size_t>(least, 2);
    }
    if (!best) best = by_trials(trials, budget, greater<std::size_t>(least, 2));
    if (!best) return {};
    return witness_of(needs_columns(choices_.signals()) ? *best : trials.with_advance(*best),
                      least);
  }

 private:
  [[nodiscard]] Budget allowance() const {
    return Budget{{greater<std::int64_t>(compiled_.options.limits.work / 100, 10)}};
  }

  std::optional<Trial> by_trials(TrialSearch& trials, Budget& budget, std::size_t least) const {
    constexpr std::size_t longest_enumerated = 5;
    budget = allowance();
    std::optional<Trial> random = trials.at_random();
    budget = allowance();
    for (std::size_t length = least; length <= longest_enumerated; ++length) {
      if (random && length > random->size()) break;
      if (auto trial = trials.of_length(length)) return trial;
    }
    return random;
  }

  [[nodiscard]] Witness witness_of(const Trial& trial, std::size_t least) const {
    Witness witness{trial.size() <= least ? Witness::Status::shortest : Witness::Status::found};
    for (const auto& [time, event] : trial) {
      WitnessInput& input = witness.inputs.emplace_back(WitnessInput{time, event != no_id});
      if (event == no_id) continue;
      if (compiled_.alphabet.exclusive())
        input.names.emplace_back(compiled_.alphabet.names()[event]);
      for (std::size_t k = 0; k < choices_.signals().size(); ++k) {
        const TableSignal& signal = choices_.signals()[k];
        const TrialValue& value = choices_.value(choices_.events()[event], k);
        if (signal.is_compared()) input.values.emplace_back(signal.name, value.written());
        if (signal.is_proposition() && value.number > 0) input.names.push_back(signal.name);
      }
    }
    write_trace(witness, choices_.signals(), [](Time ticks) { return std::to_string(ticks); });
    return witness;
  }

  Property property_;
  const Compiled& compiled_;
  SharedAutomata automata_;
  EventChoices choices_;
  TrialTimes times_;
};

}  // namespace timon::detail
