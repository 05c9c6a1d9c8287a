#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "timon/core/detail/invariant.hpp"
#include "timon/signals/detail/calculator.hpp"
#include "timon/signals/detail/exact_number.hpp"
#include "timon/signals/detail/symbol.hpp"
#include "timon/signals/value.hpp"

namespace timon::detail {

/// What is worked out once about the signals behind some propositions.
struct Signals {
  Signals(const Names auto& propositions, std::span<const Id> owners)
      : table{propositions}, calculator{table, owners} {}

  SignalTable table;
  Calculator calculator;
};

/// Turns the values of signals into the propositions that hold. An input is loaded, then
/// calculated, and remembered once a monitor has taken it. That allocates only for `a == b`: to
/// copy a text that is longer than those before it, or to spell a number that no double stands for.
class Sampler {
 public:
  /// `owners` is as for a `Calculator`.
  explicit Sampler(const Names auto& propositions, std::span<const Id> owners = {})
      : signals_{std::make_shared<const Signals>(propositions, owners)},
        registers_{calculator().initial()},
        holds_(greater<std::size_t>((propositions.size() + 63) / 64, 2)),
        places_(table().signals().size()),
        texts_(table().slots()) {}

  [[nodiscard]] const SignalTable& table() const { return signals_->table; }
  [[nodiscard]] const Calculator& calculator() const { return signals_->calculator; }
  [[nodiscard]] std::span<const std::uint64_t> holds() const { return holds_; }
  [[nodiscard]] const double* registers() const { return registers_.data(); }
  [[nodiscard]] std::size_t register_count() const { return registers_.size(); }
  /// Why a method has last yielded false.
  [[nodiscard]] const Error& refusal() const { return refusal_; }

  /// Leaves the propositions that compare with a threshold false. It saves time for a caller that
  /// wants only margins, which come from the numbers.
  void skip_thresholds() { tests_thresholds_ = false; }

  /// From now on, arithmetic that serves none of these propositions is no fault if it gives no
  /// number, and its `prev` remembers nothing.
  void need_only(const std::vector<bool>& propositions) {
    unneeded_ = calculator().unneeded_by(propositions);
  }
  void need_all() { unneeded_.clear(); }

  /// Every signal needs a value. Other names are ignored; a misspelt one is noticed because the
  /// right one is missing.
  [[gnu::always_inline]] bool load(std::span<const NamedValue> values) {
    clear();
    std::size_t* place = places_.data();
    for (const TableSignal& signal : table().signals()) {
      // Callers keep their order, so each name is looked for where it last was.
      if ((*place >= values.size() || !is_same(values[*place].name, signal.name)) &&
          !find(signal.name, values, *place))
        return false;
      if (!set(signal, values[*place++].value)) return false;
    }
    return true;
  }

  [[gnu::always_inline]] bool load(const Row& row) {
    if (row.numbers.size() != table().slots() || row.holds.size() != holds_.size()) [[unlikely]]
      return refuse({"the row is not of these signals; give its reader the names of the monitor"});
    for (std::size_t k = 0; k < holds_.size(); ++k) holds_[k] = row.holds[k];
    for (std::size_t k = 0; k < row.numbers.size(); ++k) registers_[k] = row.numbers[k];
    return true;
  }

  /// Starts an input that is loaded signal by signal, with one `set` or `mark` for each.
  void clear() {
    text_count_ = 0;
    holds_[0] = holds_[1] = 0;
    for (std::size_t k = 2; k < holds_.size(); ++k) holds_[k] = 0;
  }

  /// For a signal that is only a proposition.
  void mark(std::size_t bit, bool holds) {
    holds_[bit / 64] |= std::uint64_t{holds ? 1U : 0U} << bit % 64;
  }

  [[gnu::always_inline]] bool set(const TableSignal& signal, const Value& value) {
    if (value.kind_ == Kind::text) return set_text(signal, value.text_);
    const double number = value.number_;
    if (signal.is_proposition()) {
      if (number != 0 && number != 1) [[unlikely]]
        return refuse_value(signal, value, "neither true nor false");
      mark(signal.bit, number != 0);
    }
    if (is_nan(number)) [[unlikely]]
      return refuse_value(signal, value, "no number");
    if (signal.is_number()) registers_[signal.slot] = number;
    if (value.magnitude_ >= least_rounded_integer && signal.is_equated) [[unlikely]] {
      if (!keep_exact(signal, decimal_of(value).text())) return false;
    }
    for (const SignalTest& test : signal.tests) {
      if (!tests_thresholds_ && !test.comparison.is_text) continue;
      mark(test.bit, doubles_decide(test, value)
                         ? in_relation(number, test.comparison.relation, test.threshold)
                         : holds_exactly(test.comparison, value));
    }
    return true;
  }

  /// Sets a whole number that stands for one of the `labels`. Tests for text see the label, and so
  /// does `a == b` if it `equates_label`.
  [[gnu::noinline]] bool set(const TableSignal& signal, const Value& value,
                             std::span<const std::string> labels, bool equates_label) {
    if (value.number_ < 0 || value.magnitude_ >= labels.size())
      return refuse_value(signal, value, "none of those that have a label");
    if (!set(signal, value)) return false;
    const std::string& label = labels[static_cast<std::size_t>(value.magnitude_)];
    if (equates_label && !set_slot(signal, label)) return false;
    for (const SignalTest& test : signal.tests) {
      if (!test.comparison.is_text) continue;
      holds_[test.bit / 64] &= ~(std::uint64_t{1} << test.bit % 64);
      mark(test.bit, test.comparison.holds(label));
    }
    return true;
  }

  /// `memory` has what `prev` remembers, or is empty before the first input.
  [[gnu::always_inline]] bool calculate(Vector<double>& memory) {
    if (memory.size() != calculator().memories()) [[unlikely]]
      memory.assign(calculator().memories(), no_value);
    if (calculator().run(registers_.data(), memory.data(), holds_.data(), unneeded_)) return true;
    refusal_ = calculator().fault(registers_.data(), unneeded_);
    return false;
  }

  void remember(Vector<double>& memory) const {
    calculator().remember(registers_.data(), memory.data(), unneeded_);
  }

  [[gnu::cold, gnu::noinline]] bool refuse(std::initializer_list<std::string_view> why) {
    refusal_ = fail(Errc::bad_value, why);
    return false;
  }

 private:
  using Kind = Value::Kind;

  /// Names are short, and a call of `memcmp` costs more than they do.
  static bool is_same(std::string_view a, std::string_view b) {
    if (a.size() != b.size()) return false;
    int difference = 0;
    for (std::size_t k = 0; k < a.size(); ++k) difference |= a[k] ^ b[k];
    return difference == 0;
  }

  /// Whether comparing doubles gives the exact result; see `SignalTest`. A float counts as its
  /// shortest decimal, which may lie a float's rounding error away, so it needs that much distance.
  /// An integer of more than 15 digits may have been rounded, so a tie does not decide for it.
  [[gnu::always_inline]] static bool doubles_decide(const SignalTest& test, const Value& value) {
    if (test.comparison.is_text) return false;
    const double distance = std::abs(value.number_ - test.threshold);
    if (value.kind_ == Kind::single) return distance >= std::abs(value.number_) * 0x1p-22;
    return distance != 0 || (test.is_shortest && value.magnitude_ < 1'000'000'000'000'000);
  }

  static ShortestDecimal decimal_of(const Value& value) {
    if (value.kind_ == Kind::real) return ShortestDecimal{value.number_};
    if (value.kind_ == Kind::single) return ShortestDecimal{static_cast<float>(value.number_)};
    if (value.number_ < 0) return ShortestDecimal{static_cast<std::int64_t>(0 - value.magnitude_)};
    return ShortestDecimal{value.magnitude_};
  }

  /// A test for text sees a number's digits.
  [[gnu::noinline]] static bool holds_exactly(const Comparison& test, const Value& value) {
    const ShortestDecimal decimal = decimal_of(value);
    if (!test.is_text) return test.holds(*parse_any_size(decimal.text()));
    if (value.kind_ == Kind::truth) return test.holds(value.number_ != 0 ? "true" : "false");
    return test.holds(decimal.text());
  }

  /// A threshold sees the number that the text spells.
  [[gnu::noinline]] bool set_text(const TableSignal& signal, std::string_view text) {
    if (signal.is_proposition())
      return refuse_value(signal, text, "text, but must be true or false");
    if (signal.is_number() && !set_slot(signal, text)) return false;
    for (const SignalTest& test : signal.tests) {
      const Comparison& asked = test.comparison;
      mark(test.bit, asked.is_text ? asked.holds(text) : asked.holds(*parse_any_size(trim(text))));
    }
    return true;
  }

  /// Stores the number that `text` spells, or else a symbol if the signal may have one.
  bool set_slot(const TableSignal& signal, std::string_view text) {
    if (parse_any_size(trim(text))) {
      registers_[signal.slot] = to_double(trim(text));
      return !signal.is_equated || !is_coarse(registers_[signal.slot]) ||
             keep_exact(signal, trim(text));
    }
    if (!signal.takes_symbols() || spells_nan(trim(text)))
      return refuse_value(signal, text, "no number");
    registers_[signal.slot] =
        Symbol::of(text, [this](std::string_view own) { return code_of(own); }).as_slot();
    return true;
  }

  /// Replaces the coarse double in the slot by a symbol, unless it stands for `decimal`.
  [[gnu::noinline]] bool keep_exact(const TableSignal& signal, std::string_view decimal) {
    const auto form = exact_form(decimal, registers_[signal.slot]);
    if (!form) return true;
    if (!signal.takes_symbols()) return refuse_value(signal, decimal, inexact_number_remedy);
    registers_[signal.slot] = Symbol{code_of(*form)}.as_slot();
    return true;
  }

  /// Numbers the distinct texts of one input from 1. It copies them, as the sources of two signals
  /// may write to the same buffer.
  std::uint64_t code_of(std::string_view text) {
    std::size_t place = 0;
    while (place < text_count_ && texts_[place] != text) ++place;
    TIMON_ASSERT(place < texts_.size());
    if (place == text_count_) texts_[text_count_++] = text;
    return place + 1;
  }

  [[gnu::noinline]] bool find(std::string_view name, std::span<const NamedValue> values,
                              std::size_t& place) {
    place = static_cast<std::size_t>(std::ranges::find(values, name, &NamedValue::name) -
                                     values.begin());
    if (place < values.size()) return true;
    Text given;
    for (const NamedValue& value : values) join(given, ", ", value.name);
    return refuse({"'", excerpt(name), "' has no value; the values are of: ",
                   given.empty() ? "nothing" : excerpt(given, 300).c_str()});
  }

  [[gnu::cold]] bool refuse_value(const TableSignal& signal, const Value& value,
                                  std::string_view what) {
    const Text shown{value.kind_ == Kind::text ? value.text_ : decimal_of(value).text()};
    return refuse(
        {"the value '", excerpt(shown, 40), "' of '", excerpt(signal.name), "' is ", what});
  }

  std::shared_ptr<const Signals> signals_;
  std::vector<double> registers_;
  std::vector<std::uint64_t> holds_;
  std::vector<std::size_t> places_;  // For each signal, among the last named values.
  std::vector<std::string> texts_;   // The first `text_count_` are those of this input.
  std::size_t text_count_ = 0;
  Calculator::RegisterSet unneeded_;
  Error refusal_;
  bool tests_thresholds_ = true;
};

}  // namespace timon::detail
