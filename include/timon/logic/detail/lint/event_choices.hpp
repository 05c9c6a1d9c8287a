#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

#include "timon/automaton/detail/possible_events.hpp"
#include "timon/core/detail/dice.hpp"
#include "timon/signals/detail/sampler.hpp"

namespace timon::detail {

/// A value to try for a signal. A truth value is the number 0 or 1.
struct TrialValue {
  double number = 0;
  bool is_text = false;
  std::string text{};

  [[nodiscard]] Value value() const { return is_text ? Value{text} : Value{number}; }
  [[nodiscard]] std::string written() const {
    return is_text ? text : std::string{ShortestDecimal{number}.text()};
  }
};

/// An input of a trace under search.
struct TrialInput {
  Time time = 0;
  Id event = no_id;  ///< In `EventChoices::events()`; `no_id` for a time advance.
};
using Trial = std::vector<TrialInput>;

/// Events to build traces from, each with values of the signals that give it.
class EventChoices {
 public:
  struct Choice {
    std::vector<std::uint64_t> holds;  ///< A bit for each name of the alphabet.
    std::vector<std::size_t> picks{};  ///< For each signal, which of its values.
  };

  explicit EventChoices(const Alphabet& alphabet)
      : sampler_{alphabet.exclusive() ? std::span<const Text>{} : alphabet.names()} {
    const std::size_t names = alphabet.names().size();
    if (alphabet.exclusive()) {
      for (std::size_t letter = 0; letter < names; ++letter) {
        events_.push_back({std::vector<std::uint64_t>(names / 64 + 1)});
        events_.back().holds[letter / 64] = std::uint64_t{1} << letter % 64;
      }
      return;
    }
    for (const TableSignal& signal : signals()) values_.push_back(values_for(signal));
    combine_values();
    std::ranges::sort(events_, {}, [](const Choice& event) {
      int held = 0;
      for (const std::uint64_t word : event.holds) held += std::popcount(word);
      return std::pair<int, const std::vector<std::size_t>&>{held, event.picks};
    });
    is_complete_ = !remembers() && names <= Alphabet::max_propositions &&
                   static_cast<double>(events_.size()) >= count_possible(alphabet);
  }

  /// Those in which fewer names hold come first.
  [[nodiscard]] const std::vector<Choice>& events() const { return events_; }
  /// Whether every event of the alphabet is among them.
  [[nodiscard]] bool is_complete() const { return is_complete_; }
  /// With `prev`, values do not fix the event, and `Choice::holds` means nothing.
  [[nodiscard]] bool remembers() const { return sampler_.calculator().memories() != 0; }
  [[nodiscard]] std::span<const TableSignal> signals() const { return sampler_.table().signals(); }

  [[nodiscard]] const TrialValue& value(const Choice& event, std::size_t signal) const {
    return values_[signal][event.picks[signal]];
  }
  [[nodiscard]] std::vector<NamedValue> sample(const Choice& event) const {
    std::vector<NamedValue> values;
    for (std::size_t k = 0; k < values_.size(); ++k)
      values.push_back({signals()[k].name, value(event, k).value()});
    return values;
  }

 private:
  static constexpr std::size_t most_events = 4096;

  static double count_possible(const Alphabet& alphabet) {
    Conditions conditions;
    const Condition possible = possible_events(alphabet, conditions);
    if (conditions.exhausted()) return infinite;
    std::vector<double> shares{0, 1};
    for (Condition condition = 2; condition <= possible; ++condition) {
      const Conditions::Test test = conditions.test(condition);
      shares.push_back((shares[test.if_false] + shares[test.if_true]) / 2);
    }
    return std::ldexp(shares[possible], static_cast<int>(alphabet.names().size()));
  }

  [[nodiscard]] std::vector<double> constants_for(const TableSignal& signal) const {
    std::vector<double> constants{0};
    for (const SignalTest& test : signal.tests) {
      if (!test.comparison.is_text) constants.push_back(test.threshold);
    }
    if (!signal.in_arithmetic) return constants;
    for (const ComputedAtom& atom : sampler_.table().computed()) {
      for (const Postfix* side : {&atom.condition.left, &atom.condition.right}) {
        for (const Operation& step : *side) {
          if (step.op != Arithmetic::number) continue;
          const double number = to_double(step.text);
          constants.insert(constants.end(), {number, -number, 2 * number, number * number});
        }
      }
    }
    return constants;
  }

  /// The constants, and numbers beside and between them; whole and small ones first.
  [[nodiscard]] std::vector<double> numbers_for(const TableSignal& signal) const {
    std::vector<double> constants = constants_for(signal);
    std::ranges::sort(constants);
    std::set<double> distinct;
    for (std::size_t k = 0; k < constants.size(); ++k) {
      const double at = constants[k];
      const double midway = (at + constants[k == 0 ? 0 : k - 1]) / 2;
      for (const double number : {0.0, at, std::floor(at) + 1, std::ceil(at) - 1, midway}) {
        if (std::isfinite(number)) distinct.insert(number);
      }
    }
    std::vector<double> numbers{distinct.begin(), distinct.end()};
    std::ranges::sort(numbers, {}, [](double number) {
      return std::tuple{std::floor(number) < number, std::abs(number), -number};
    });
    return numbers;
  }

  std::vector<TrialValue> values_for(const TableSignal& signal) {
    if (signal.is_proposition()) return {{0}, {1}};
    std::vector<TrialValue> values;
    if (signal.is_number()) {
      for (const double number : numbers_for(signal)) values.push_back({number});
    }
    std::string other = "other";
    std::string all;
    for (const SignalTest& test : signal.tests) {
      if (!test.comparison.is_text) continue;
      values.push_back({0, true, test.comparison.text});
      if (test.comparison.text == other) other += '_';
      all += std::string_view{test.comparison.text};
    }
    if (!signal.is_number()) {
      values.insert(values.begin(), {0, true, other});
      values.push_back({0, true, all});
    }
    if (signal.in_arithmetic) return values;
    // Without arithmetic, one value for each outcome of the signal's tests is enough.
    std::set<std::vector<std::uint64_t>> outcomes;
    std::vector<TrialValue> kept;
    for (const TrialValue& value : values) {
      sampler_.clear();
      if (sampler_.set(signal, value.value()) && outcomes.insert(holds()).second)
        kept.push_back(value);
    }
    return kept.empty() ? values : kept;
  }

  [[nodiscard]] std::vector<std::uint64_t> holds() const {
    return {sampler_.holds().begin(), sampler_.holds().end()};
  }

  /// Every combination of values if there are few, and otherwise some at random.
  void combine_values() {
    std::size_t combinations = 1;
    for (const auto& values : values_)
      combinations = lesser(combinations * values.size(), most_events + 1);
    std::set<std::vector<std::uint64_t>> seen;
    Dice dice;
    for (std::size_t k = 0; k < lesser(combinations, most_events); ++k) {
      Choice event{{}};
      std::size_t digits = k;
      for (const auto& values : values_) {
        const bool is_raised = dice.below(16) < k % 17;
        const std::size_t random = is_raised ? values.size() - dice.below(values.size()) : 0;
        event.picks.push_back(combinations <= most_events ? digits % values.size()
                                                          : lesser(random, values.size() - 1));
        digits /= values.size();
      }
      Vector<double> memory;
      if (!remembers() && !(sampler_.load(sample(event)) && sampler_.calculate(memory))) continue;
      if (!remembers()) event.holds = holds();
      if (remembers() || seen.insert(event.holds).second) events_.push_back(std::move(event));
    }
  }

  Sampler sampler_;
  std::vector<std::vector<TrialValue>> values_;  // For each signal.
  std::vector<Choice> events_;
  bool is_complete_ = true;
};

}  // namespace timon::detail
