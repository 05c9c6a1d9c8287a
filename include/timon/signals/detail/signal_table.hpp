#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/signals/detail/doubles.hpp"
#include "timon/signals/detail/expression_parser.hpp"

namespace timon::detail {

/// Whether `a` and `b` are in `relation`. It is false if either is NaN.
[[gnu::always_inline]] inline bool in_relation(double a, Relation relation, double b) {
  // For the relations in their order, a bit for each outcome: NaN, less, greater and equal.
  constexpr unsigned accepted = 0b0100'1100'1000'1010'0010;
  const unsigned at_most = a <= b ? 1 : 0;
  const unsigned at_least = a >= b ? 1 : 0;
  const unsigned outcome = at_most | at_least << 1U;
  return (accepted >> (4 * static_cast<unsigned>(relation) + outcome) & 1U) != 0;
}

/// A proposition that tests one signal against a constant, exactly.
///
/// Rounding keeps the order of numbers. So if the double nearest to a value is not `threshold`,
/// the doubles compare as the decimals do, and only a tie needs more.
struct SignalTest {
  std::size_t bit = 0;
  Comparison comparison;
  double threshold = no_value;  ///< The double nearest to its number.
  /// The constant is the shortest decimal that rounds to `threshold`. A value of up to 15 digits is
  /// always the shortest for its double, so such a value ties only if it equals the constant.
  bool is_shortest = false;
};

/// A column, key, label or variable, and the propositions that it decides alone.
struct TableSignal {
  std::string name;
  std::size_t bit = absent;   ///< Of the proposition with the signal's own name.
  std::size_t slot = absent;  ///< Its place in a row of numbers, if it is read as one.
  std::vector<SignalTest> tests{};
  bool in_arithmetic = false;  ///< Some computed proposition reads it.
  bool is_equated = false;     ///< Some `a == b` reads it.
  bool needs_number = false;   ///< Its slot is read by more than `a == b`.

  static constexpr std::size_t absent = ~std::size_t{0};

  [[nodiscard]] bool is_proposition() const { return bit != absent; }
  [[nodiscard]] bool is_number() const { return slot != absent; }
  /// Whether its slot may hold a `Symbol` in place of a number.
  [[nodiscard]] bool takes_symbols() const { return is_number() && !needs_number; }
  [[nodiscard]] bool is_compared() const { return is_number() || !tests.empty(); }
};

/// A proposition that needs arithmetic.
struct ComputedAtom {
  std::size_t bit = 0;
  SignalCondition condition;
};

/// Whether a proposition depends on values of earlier inputs.
[[gnu::cold]] inline bool uses_prev(std::string_view name) {
  const std::optional<SignalCondition> condition = parse_computed(name);
  const auto has_prev = [](const Postfix& side) {
    return std::ranges::find(side, Arithmetic::prev, &Operation::op) != side.end();
  };
  return condition && (has_prev(condition->left) || has_prev(condition->right));
}

/// The signals behind a list of propositions. Readers and monitors each make one from the same
/// list, and so agree on the slots.
class SignalTable {
 public:
  [[gnu::cold]] explicit SignalTable(const Names auto& propositions) {
    for (std::size_t bit = 0; bit < propositions.size(); ++bit) add(propositions[bit], bit);
  }

  [[nodiscard]] std::span<const TableSignal> signals() const { return signals_; }
  [[nodiscard]] std::span<const ComputedAtom> computed() const { return computed_; }
  [[nodiscard]] std::size_t slots() const { return slots_; }
  /// Some proposition that was given twice, or empty.
  [[nodiscard]] std::string_view repeated() const { return repeated_; }

  /// Null if there is none of that name.
  [[nodiscard]] const TableSignal* find(std::string_view name) const {
    const auto place = places_.find(name);
    return place == places_.end() ? nullptr : &signals_[place->second];
  }

 private:
  TableSignal& signal(std::string_view name, bool as_number) {
    const auto [place, is_new] = places_.try_emplace(std::string{name}, signals_.size());
    if (is_new) signals_.push_back({place->first});
    TableSignal& found = signals_[place->second];
    if (as_number && !found.is_number()) found.slot = slots_++;
    return found;
  }

  [[gnu::cold]] void add(std::string_view name, std::size_t bit) {
    std::optional<SignalCondition> condition = parse_computed(name);
    if (auto comparison = condition ? condition->comparison() : parse_comparison(name))
      return add_test({bit, std::move(*comparison)});
    if (!condition) {
      TableSignal& plain = signal(name, false);
      if (plain.is_proposition()) repeated_ = name;
      plain.bit = bit;
      return;
    }
    for (const Postfix* side : {&condition->left, &condition->right}) {
      for (const Operation& step : *side) {
        if (step.op != Arithmetic::signal) continue;
        TableSignal& operand = signal(step.text, true);
        operand.in_arithmetic = true;
        operand.is_equated |= condition->equates_signals();
        operand.needs_number |= !condition->equates_signals();
      }
    }
    computed_.push_back({bit, std::move(*condition)});
  }

  void add_test(SignalTest test) {
    const Comparison& comparison = test.comparison;
    if (!comparison.is_text) {
      const SignedDecimal& number = comparison.number;
      test.threshold = (number.negative ? -1 : 1) * to_double(to_string(number.magnitude));
      test.is_shortest = parse_signed(ShortestDecimal{test.threshold}.text()) == number;
    }
    TableSignal& tested = signal(comparison.signal, !comparison.is_text);
    tested.needs_number |= !comparison.is_text;
    tested.tests.push_back(std::move(test));
  }

  std::vector<TableSignal> signals_;
  std::map<std::string, std::size_t, std::less<>> places_;
  std::vector<ComputedAtom> computed_;
  std::string repeated_;
  std::size_t slots_ = 0;
};

}  // namespace timon::detail
