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

#include "timon/signals/detail/calculator.hpp"
#include "timon/signals/value.hpp"

namespace timon::detail {

/// What is worked out once about the signals behind some propositions.
struct Signals {
  explicit Signals(const Names auto& propositions) : table{propositions} {}

  SignalTable table;
  Calculator calculator{table};
};

/// Turns the values of signals into the propositions that hold. An input is loaded, then
/// calculated, and remembered once a monitor has taken it. None of that allocates.
class Sampler {
 public:
  explicit Sampler(const Names auto& propositions)
      : signals_{std::make_shared<const Signals>(propositions)},
        registers_{calculator().initial()},
        holds_(greater<std::size_t>((propositions.size() + 63) / 64, 2)),
        places_(table().signals().size()) {}

  [[nodiscard]] const SignalTable& table() const { return signals_->table; }
  [[nodiscard]] const Calculator& calculator() const { return signals_->calculator; }
  [[nodiscard]] std::span<const std::uint64_t> holds() const { return holds_; }
  [[nodiscard]] const double* registers() const { return registers_.data(); }
  [[nodiscard]] std::size_t register_count() const { return registers_.size(); }
  /// Why a method has last yielded false.
  [[nodiscard]] const Error& refusal() const { return refusal_; }

  /// Margins come from the numbers, so they need no propositions that compare with a threshold.
  void skip_thresholds() { tests_thresholds_ = false; }

  /// Every signal needs a value. Other names are ignored, so a slip shows as a name that is
  /// missing.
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

  /// The same signal by signal: `clear`, and then `set` for each.
  void clear() {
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
    for (const SignalTest& test : signal.tests) {
      if (!tests_thresholds_ && !test.comparison.is_text) continue;
      mark(test.bit, doubles_decide(test, value)
                         ? in_relation(number, test.comparison.relation, test.threshold)
                         : holds_exactly(test.comparison, value));
    }
    return true;
  }

  /// The same for a whole number whose tests for text see the label with that number.
  [[gnu::noinline]] bool set(const TableSignal& signal, const Value& value,
                             std::span<const std::string> labels) {
    if (value.number_ < 0 || value.magnitude_ >= labels.size())
      return refuse_value(signal, value, "none of those that have a label");
    if (!set(signal, value)) return false;
    for (const SignalTest& test : signal.tests) {
      if (!test.comparison.is_text) continue;
      holds_[test.bit / 64] &= ~(std::uint64_t{1} << test.bit % 64);
      mark(test.bit, test.comparison.holds(labels[static_cast<std::size_t>(value.magnitude_)]));
    }
    return true;
  }

  /// `memory` has what `prev` remembers, or is empty before the first input.
  [[gnu::always_inline]] bool calculate(Vector<double>& memory) {
    if (memory.size() != calculator().memories()) [[unlikely]]
      memory.assign(calculator().memories(), no_value);
    if (calculator().run(registers_.data(), memory.data(), holds_.data())) return true;
    refusal_ = calculator().fault(registers_.data());
    return false;
  }

  void remember(Vector<double>& memory) const {
    calculator().remember(registers_.data(), memory.data());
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

  /// See `SignalTest`. The decimal of a float lies further from it than its neighbours among the
  /// doubles, and an integer of more than 15 digits may have been rounded.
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
    const auto number = signal.is_number() ? parse_any_size(trim(text)) : std::nullopt;
    if (signal.is_proposition())
      return refuse_value(signal, text, "text, but must be true or false");
    if (signal.is_number() && !number) return refuse_value(signal, text, "no number");
    if (number) registers_[signal.slot] = to_double(trim(text));
    for (const SignalTest& test : signal.tests)
      mark(test.bit,
           test.comparison.is_text ? test.comparison.holds(text) : test.comparison.holds(*number));
    return true;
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
  Error refusal_;
  bool tests_thresholds_ = true;
};

}  // namespace timon::detail
