#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "timon/core/detail/dice.hpp"
#include "timon/logic/detail/circuit/periodic_word.hpp"

namespace timon::detail {

/// Looks for one periodic word that satisfies several formulas, by local search: it changes the
/// word in a way that suits a formula that fails, and keeps the change unless more fail then.
class ModelSearch {
 public:
  /// `circuit` has the `goals`, and `propositions` variables.
  ModelSearch(const Circuit& circuit, const Literals& goals, std::size_t propositions)
      : circuit_{circuit}, conditions_{circuit.conditions}, evaluator_{circuit}, goals_{goals} {
    for (const Literal goal : goals) hints_.push_back(hints_for(goal));
    std::vector<bool> event(propositions);
    make_possible(event, circuit.possible());
    Time longest = 1;
    for (const Hints& hints : hints_) {
      for (const Time distance : hints.distances) longest = greater(longest, distance);
    }
    starts_.push_back({{event}, {longest}, 1});
  }

  /// For each goal, whether it holds on the best word that was found for those that are `wanted`.
  /// All are false if no word could be evaluated.
  std::vector<bool> run(const std::vector<Id>& wanted, Budget& budget) {
    best_ = starts_[0];
    fewest_ = wanted.size();
    for (std::size_t steps = 50; fewest_ != 0 && !budget.exhausted(); steps += 20)
      climb(wanted, steps, budget);
    if (fewest_ == 0 && wanted.size() > goals_.size() / 3) starts_.push_back(best_);
    Budget spare{{100}};
    const bool is_loaded = evaluator_.load(best_, spare);
    std::vector<bool> holding;
    for (const Literal goal : goals_)
      holding.push_back(is_loaded && evaluator_.holds(goal, spare) && !spare.exhausted());
    return holding;
  }

 private:
  static constexpr Time longest_part = 128;

  /// New values for a variable. A step is where the loop starts; a pulse or a flip is one event.
  enum class Shape : std::uint8_t { constant, step, pulse, flip };
  static constexpr std::array shapes{Shape::constant, Shape::constant, Shape::step, Shape::pulse,
                                     Shape::flip};

  /// What a goal reads: variables, and distances in the evaluator's units.
  struct Hints {
    std::vector<Id> variables{};
    std::vector<Time> distances{};
  };

  [[nodiscard]] Hints hints_for(Literal goal) const {
    Hints hints;
    std::set<Id> gates{goal / 2};
    std::set<Condition> conditions;
    // Both kinds of node refer only to earlier ones.
    for (auto at = gates.rbegin(); at != gates.rend(); ++at) {
      const Gate& gate = circuit_.gate(2 * *at);
      for (const Literal operand : gate.operands) gates.insert(operand / 2);
      conditions.insert(gate.condition);
      if (!gate.span.timed()) continue;
      hints.distances.push_back(1);
      const Time lower = evaluator_.halves(gate.span.lower);
      const Time upper = gate.span.has_upper() ? evaluator_.halves(gate.span.upper) : 2 * lower;
      for (const Time distance : {lower, (lower + upper) / 2, upper, upper + 1}) {
        if (distance != 0) hints.distances.push_back(lesser(distance, Time{1} << 40));
      }
    }
    for (auto at = conditions.rbegin(); at != conditions.rend() && *at > always; ++at) {
      const Conditions::Test test = conditions_.test(*at);
      hints.variables.push_back(test.variable);
      conditions.insert({test.if_false, test.if_true});
    }
    return hints;
  }

  /// Starts from one of `starts_`, and makes up to `steps` changes. Once the first goal holds it
  /// must go on holding, as a trigger is otherwise the easiest to give up.
  void climb(const std::vector<Id>& wanted, std::size_t steps, Budget& budget) {
    PeriodicWord word = dice_.below(3) == 0 ? starts_[0] : dice_.pick(starts_);
    std::vector<Id> failing = wanted;
    for (std::size_t step = 0; step < steps && fewest_ != 0 && !budget.exhausted(); ++step) {
      const bool lacks_first = !failing.empty() && failing[0] == wanted[0];
      PeriodicWord changed = word;
      if (step != 0) change(changed, hints_[lacks_first ? failing[0] : dice_.pick(failing)]);
      budget.spend(2000 + 100 * changed.events.size());
      // A step for the worse now and then leads out of a local optimum.
      const std::size_t slack = dice_.below(20) == 0 ? 1 : 0;
      auto left =
          failures(changed, wanted, lacks_first ? wanted.size() : failing.size() + slack, budget);
      if (!left || (!lacks_first && !left->empty() && left->front() == wanted[0])) continue;
      word = std::move(changed);
      failing = std::move(*left);
      if (failing.size() < fewest_) best_ = word;
      fewest_ = lesser(fewest_, failing.size());
    }
  }

  /// Those of `wanted` that fail. Empty if they are more than `allowed`, or that is not known.
  std::optional<std::vector<Id>> failures(const PeriodicWord& word, const std::vector<Id>& wanted,
                                          std::size_t allowed, Budget& budget) {
    // A dense word under wide windows costs as much as hundreds of others, so it is given up.
    Budget share{{1 + static_cast<std::int64_t>(wanted.size() / 16)}};
    const std::int64_t granted = share.work();
    bool is_known = evaluator_.load(word, share);
    std::vector<Id> failing;
    for (std::size_t k = 0; is_known && k < wanted.size(); ++k) {
      if (!evaluator_.holds(goals_[wanted[k]], share)) failing.push_back(wanted[k]);
      is_known = failing.size() <= allowed && !share.exhausted();
    }
    budget.spend(static_cast<std::size_t>(granted - share.work()));
    return is_known ? std::optional{failing} : std::nullopt;
  }

  /// Changes those variables of `event` that keep it from meeting `needed`, which is not `never`.
  void make_possible(std::vector<bool>& event, Condition needed) const {
    while (needed > always) {
      const auto [variable, if_false, if_true] = conditions_.test(needed);
      event[variable] = if_false == never || (event[variable] && if_true != never);
      needed = event[variable] ? if_true : if_false;
    }
  }

  void set(std::vector<bool>& event, Id variable, bool value) {
    const Condition holds = conditions_.variable(variable);
    const Condition needed = value ? conditions_.both(circuit_.possible(), holds)
                                   : conditions_.without(circuit_.possible(), holds);
    if (needed != never && !conditions_.exhausted()) make_possible(event, needed);
  }

  /// Gives the prefix and the loop new lengths, by repeating or cutting each.
  static void resize(PeriodicWord& word, std::size_t prefix, std::size_t loop) {
    const std::size_t old_prefix = word.events.size() - word.loop;
    PeriodicWord resized{.loop = loop};
    for (std::size_t k = 0; k < prefix + loop; ++k) {
      const std::size_t from = k < prefix ? lesser(k, greater<std::size_t>(old_prefix, 1) - 1)
                                          : old_prefix + (k - prefix) % word.loop;
      resized.events.push_back(word.events[from]);
      resized.gaps.push_back(word.gaps[from]);
    }
    word = std::move(resized);
  }

  void change(PeriodicWord& word, const Hints& hints) {
    const Time distance = hints.distances.empty() ? 1 : dice_.pick(hints.distances);
    const Time pace = greater<Time>(word.gaps.back(), 1);
    const auto length = static_cast<std::size_t>(
        dice_.below(3) == 0 ? 1 + static_cast<Time>(dice_.below(4))
                            : std::clamp<Time>((distance + pace / 2) / pace, 1, longest_part));
    // A goal without bounds has no reason to change the pace.
    const std::size_t kind = hints.distances.empty() ? 3 + dice_.below(5) : dice_.below(8);
    if (kind < 2) word.gaps.assign(word.gaps.size(), greater<Time>(distance >> dice_.below(3), 1));
    if (kind == 2) word.gaps[dice_.below(word.gaps.size())] = dice_.below(4) == 0 ? 0 : distance;
    if (kind == 3) resize(word, word.events.size() - word.loop, length);
    if (kind == 4) resize(word, length, word.loop);
    if (hints.variables.empty()) return;
    for (std::size_t left = dice_.below(2) + (kind > 2 ? 1 : 0); left > 0; --left)
      redraw(word, dice_.pick(hints.variables),
             kind == 4 && dice_.below(2) == 0 ? Shape::step : dice_.pick(shapes));
  }

  void redraw(PeriodicWord& word, Id variable, Shape shape) {
    const std::size_t prefix = word.events.size() - word.loop;
    const std::size_t at = dice_.below(word.events.size());
    const bool value = dice_.below(3) != 0;
    if (shape == Shape::flip) return set(word.events[at], variable, !word.events[at][variable]);
    for (std::size_t k = 0; k < word.events.size(); ++k) {
      const bool is_inside =
          shape == Shape::constant || (shape == Shape::step ? k >= prefix : k == at);
      set(word.events[k], variable, is_inside == value);
    }
  }

  const Circuit& circuit_;
  Conditions conditions_;  // A copy of the circuit's, to add to.
  WordEvaluator evaluator_;
  Literals goals_;
  std::vector<Hints> hints_;
  // A word in which as little as possible holds, then those that have satisfied many goals.
  std::vector<PeriodicWord> starts_;
  PeriodicWord best_;
  std::size_t fewest_ = 0;  // The wanted goals that fail on `best_`.
  Dice dice_;
};

}  // namespace timon::detail
