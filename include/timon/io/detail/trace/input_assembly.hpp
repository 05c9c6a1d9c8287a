#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/core/result.hpp"
#include "timon/io/detail/trace/absences.hpp"
#include "timon/io/detail/trace/late_signals.hpp"
#include "timon/io/detail/trace/plain_row.hpp"
#include "timon/io/detail/trace/row_sorter.hpp"
#include "timon/io/detail/trace/trace_numbers.hpp"
#include "timon/io/detail/trace/trace_signals.hpp"
#include "timon/io/detail/trace/trace_types.hpp"
#include "timon/io/detail/trace/trace_valuation.hpp"

namespace timon::detail {

/// The way from a row of values to an input: it is sorted, gets its key's values for its gaps, and
/// is counted. A method that yields false leaves the reason in `problem()`.
class InputAssembly {
 public:
  explicit InputAssembly(const TraceOptions& options, Missing missing)
      : signals_{options.propositions},
        valuation_{options.propositions.size(), missing},
        row_{signals_.table().slots(), missing},
        propositions_{options.propositions},
        late_{options, signals_, missing},
        key_column_{options.key_column},
        sorter_{RowSorter::with_span(options.reorder)},
        plain_unit_{seconds_in_unit(options.time_unit).value_or(Decimal{})},
        counts_rows_{options.count_rows} {
    for (const TableSignal& signal : signals_.table().signals()) {
      for (const SignalTest& test : signal.tests) valuation_.declare_comparison(test.bit);
    }
    if (options.gives_incomplete) {
      valuation_.allow_late_values();
      row_.allow_late_values();
    }
    for (const ComputedAtom& atom : signals_.table().computed())
      valuation_.declare_computed(atom.bit);
    if (!signals_.repeated().empty()) {
      refuse({"the proposition ", shown(signals_.repeated()), " is listed twice; list it once"});
    }
    if (!options.reorder.empty() && !sorter_)
      refuse({"TraceOptions::reorder: ", shown(options.reorder),
              " is no time; write it like 10 or 5ms"});
    if (!options.time_unit.empty() && plain_unit_ == Decimal{})
      refuse({"TraceOptions::time_unit: ", shown(options.time_unit),
              " is none of fs, ps, ns, us, ms, s, min, h and d"});
  }

  [[nodiscard]] const Error& problem() const { return problem_; }
  [[nodiscard]] const TraceSignals& signals() const { return signals_; }
  [[nodiscard]] TraceValuation& valuation() { return valuation_; }
  [[nodiscard]] const TraceInput* input() const { return &input_; }
  /// Whether the row that was last finished or released has become `input()`.
  [[nodiscard]] bool has_input() const { return has_input_; }
  /// Whether the stamps that the trace has are of any use.
  [[nodiscard]] bool needs_stamps() const { return !counts_rows_ || sorter_; }

  /// The signal keeps its value over gaps, although the rule is `Missing::assume_false`. If it
  /// is `awaited`, events before its first value are incomplete; see `LateSignals`.
  void hold(std::size_t index, bool awaited) {
    const TableSignal& signal = signals_[index];
    if (signal.is_proposition()) {
      valuation_.declare_column(signal.bit);
      valuation_.declare_held(signal.bit);
    }
    for (const SignalTest& test : signal.tests) valuation_.declare_held(test.bit);
    if (signal.is_number()) row_.declare_held(signal.slot);
    if (awaited) late_.await(index);
    holds_values_ = true;
  }

  void begin(std::size_t line) {
    valuation_.clear();
    row_.clear();
    other_text_.clear();
    saw_code_page_ = false;
    input_.line = line;
  }

  /// Another row with the stamp and line that `input()` had before `finish`.
  void begin(const TraceInput& earlier) {
    input_ = earlier;
    begin(earlier.line);
  }

  /// A row without a key is a time advance if gaps are false.
  bool set_key(std::string_view key) {
    key_.assign(key);
    return !key.empty() || valuation_.missing() == Missing::assume_false ||
           refuse({"the key of TraceOptions::key_column is empty; give every row one, or make such "
                   "a row only mark the time with Missing::assume_false"});
  }

  /// An input that `names_events` has labels or an event column, even an empty one.
  bool finish(bool names_events, bool is_advance = false) {
    input_.names_events = names_events;
    input_.is_tick = is_advance || (key_.empty() && !key_column_.empty());
    has_input_ = false;
    return sorter_ ? keep_for_later() : complete();
  }

  /// Takes the next row whose turn has come, which all have `at_end`. Empty if there is none.
  std::optional<bool> release(bool at_end) {
    if (!sorter_ || !sorter_->pop(at_end)) return std::nullopt;
    const RawRow& raw = sorter_->spare();
    input_ = raw.input;
    for (std::size_t k = 0; k < raw.bits.size(); ++k) valuation_.row(k) = raw.bits[k];
    std::ranges::copy(raw.numbers, row_.slots());
    key_ = raw.key;
    other_text_ = raw.labels;
    return complete();
  }

  /// About the last row. Empty if there is none.
  std::string take_warning() { return std::exchange(warning_, {}); }
  [[nodiscard]] bool has_warning() const { return !warning_.empty(); }

  /// For the end of the trace: what it never had. Empty from the second call on.
  std::vector<std::string> absences() {
    std::vector<std::string> found = absences_.warnings(signals_, valuation_, row_);
    if (std::exchange(has_no_event_, false) && !key_column_.empty())
      found.assign(1,
                   concat({"the key ", shown(key_column_), " never had a value; check its name"}));
    return found;
  }

  /// For the end of the trace: false if all rows were skipped.
  bool check_awaited() {
    Error error = late_.conclusion();
    if (error.code == Errc::none) return true;
    problem_ = std::move(error);
    return false;
  }

  /// Whether the stamps of plain rows are those of their inputs.
  [[nodiscard]] bool keeps_stamps() const { return !counts_rows_ && input_.origin == 0; }

  [[nodiscard]] bool has_numbers() const { return !row_.row().empty(); }
  /// Plain rows will name events, although no other row may.
  void expect_labels() { absences_.note_labels(); }

  /// Where the numbers of a `PlainRow` go. They are all without a value.
  double* clear_numbers() {
    row_.clear();
    return row_.slots();
  }

  /// A whole input at once. If this fails, the general methods tell why.
  [[gnu::always_inline]] bool finish(PlainRow& row, std::size_t line) {
    if (!valuation_.allows_first_word(row, row.names_events)) return false;
    if (has_numbers() && row_.fill_gaps() != row_.row().size()) return false;
    if (!keeps_stamps()) [[unlikely]] {
      if (input_.origin != 0 && row.stamp.whole >= input_.origin - 1) return false;
      row.stamp = counts_rows_ ? Decimal{events_++}
                               : Decimal{input_.origin + row.stamp.whole, row.stamp.fraction};
    }
    if (has_numbers()) row_.hold();
    input_.names_events = row.names_events;
    recall(row.stamp, valuation_.apply_first_word(row), line);
    return true;
  }

  /// Makes the input a plain row that the valuation has had.
  void recall(const Decimal& stamp, std::uint64_t holds, std::size_t line) {
    valuation_.show_first_word(holds);
    set_stamp(stamp);
    input_.others = {};
    input_.line = line;
  }

  void set_stamp(const Decimal& stamp) {
    // Copying one to the other would stall: a wide load cannot be served by two narrow stores.
    input_.earliest = {stamp.whole, stamp.fraction};
    input_.latest = {stamp.whole, stamp.fraction};
  }

  /// What numbers count as stamps, in seconds. One that `yields` is only what they probably count,
  /// and gives way to `TraceOptions::time_unit`.
  void declare_unit(const Decimal& unit, bool yields = false) {
    if (unit != Decimal{} && (!yields || plain_unit_ == Decimal{})) input_.unit = unit;
    if (yields && unit != Decimal{} && plain_unit_ != Decimal{} && plain_unit_ != unit)
      warning_ =
          "the stamps seem to have another unit than TraceOptions::time_unit, but that one counts";
  }

 protected:
  [[nodiscard]] bool fits_plain_rows() const {
    return propositions_.size() <= 64 && key_column_.empty() && !sorter_ && late_.is_complete() &&
           !absences_.samples_texts();
  }

  /// Visits all slots that may still become part of an input. `TextCodes` forgets any other text.
  void for_each_kept_row(const std::invocable<std::span<const double>> auto& visit) const {
    visit(row_.row());
    visit(row_.held());
    if (!sorter_) return;
    for (const RawRow& raw : sorter_->waiting()) visit(raw.numbers);
  }

  [[gnu::cold]] bool refuse(std::initializer_list<std::string_view> parts,
                            Errc code = Errc::bad_input) {
    problem_ = fail(code, parts);
    return false;
  }

  TraceInput input_;
  TraceSignals signals_;
  TraceValuation valuation_;
  TraceNumbers row_;
  Absences absences_{signals_};
  std::string other_text_;  ///< The labels that are no propositions. Each ends with a zero byte.
  std::string warning_;
  Error problem_;
  bool saw_code_page_ = false;  ///< In the current input.

 private:
  static constexpr std::size_t max_held_bytes = std::size_t{512} << 20;

  [[gnu::noinline]] bool keep_for_later() {
    const Decimal unit = input_.is_date             ? one_second
                         : input_.unit != Decimal{} ? input_.unit
                                                    : plain_unit_;
    if (sorter_->is_new() && !sorter_->set_units(unit, plain_unit_))
      return refuse(
          {"TraceOptions::reorder has a unit but the stamps have none; give theirs with "
           "TraceOptions::time_unit"});
    if (sorter_->is_too_late(input_))
      return refuse({"the stamp is further out of order than TraceOptions::reorder allows; give a "
                     "longer span"},
                    Errc::time_backwards);
    if (sorter_->is_full())
      return refuse({"the inputs within TraceOptions::reorder exceed the limit of 512 MB; give a "
                     "shorter span"},
                    Errc::limit);
    RawRow& raw = sorter_->spare();
    raw.input = input_;
    raw.bits.resize(valuation_.holds().size());
    for (std::size_t k = 0; k < raw.bits.size(); ++k) raw.bits[k] = valuation_.row(k);
    raw.numbers.assign(row_.row().begin(), row_.row().end());
    raw.key = key_;
    raw.labels = other_text_;
    sorter_->push();
    return true;
  }

  bool complete() {
    has_input_ = true;
    if (input_.is_tick) {
      valuation_.clear();
      row_.clear();
      key_.clear();
    } else if (holds_values_ && !key_column_.empty() && !select_key()) {
      return false;
    }
    if (!fill_gaps()) return false;
    if (!late_.is_complete() && !input_.is_tick)
      has_input_ = late_.review({signals_, valuation_, row_, input_.names_events}, key_, warning_);
    // A row that is skipped keeps its number, so the stamps do not depend on the names in use.
    const std::uint64_t number = events_;
    events_ += input_.is_tick ? 0 : 1;
    if (!has_input_) return true;
    others_.clear();
    for (std::size_t at = 0; at < other_text_.size(); at += others_.back().size() + 1) {
      others_.emplace_back(other_text_.data() + at);
    }
    absences_.note_input(input_.names_events);
    if (counts_rows_)
      input_ = {.earliest = {number},
                .latest = {number},
                .is_tick = input_.is_tick,
                .line = input_.line,
                .names_events = input_.names_events};
    has_no_event_ = events_ == 0;
    input_.numbers = row_.row();
    input_.holds = valuation_.holds();
    input_.others = others_;
    input_.key = key_;
    input_.awaited = input_.is_tick ? std::span<const std::string_view>{} : late_.awaited();
    input_.only_gaps = late_.only_gaps();
    return true;
  }

  bool select_key() {
    const std::size_t held = keys_.bytes() + valuation_.held_bytes() + row_.held_bytes();
    if (held > max_held_bytes && !keys_.contains(key_)) {
      return refuse({"the values held for the keys of TraceOptions::key_column exceed the limit of "
                     "512 MB; split the trace",
                     valuation_.missing() == Missing::hold ? ", or do without Missing::hold" : ""},
                    Errc::limit);
    }
    const std::size_t number = keys_.add(key_);
    valuation_.select_key(number);
    row_.select_key(number);
    return true;
  }

  bool fill_gaps() {
    const TraceValuation::Fault fault = valuation_.resolve(input_.names_events);
    if (fault.bit != NameIndex::absent)
      return refuse_fault(
          shown(fault.is_conflict ? propositions_[fault.bit] : column_of(fault.bit)),
          fault.is_conflict);
    if (const std::size_t slot = row_.fill_gaps(); slot != row_.row().size()) {
      const auto all = signals_.table().signals();
      return refuse_fault(shown(std::ranges::find(all, slot, &TableSignal::slot)->name), false);
    }
    row_.hold();
    return true;
  }

  /// The name of the signal that decides a proposition.
  [[nodiscard, gnu::cold]] const std::string& column_of(std::size_t bit) const {
    for (const TableSignal& signal : signals_.table().signals()) {
      if (std::ranges::count(signal.tests, bit, &SignalTest::bit) != 0) return signal.name;
    }
    return propositions_[bit];
  }

  [[gnu::cold]] bool refuse_fault(std::string_view name, bool is_conflict) {
    if (is_conflict) {
      return refuse({name, " is named as the event, but its own value is false; correct one"});
    }
    if (valuation_.missing() == Missing::hold) {
      return refuse({name,
                     " has no value yet that Missing::hold could keep; give one here, or use "
                     "Missing::assume_false"});
    }
    return refuse({name,
                   " has no value; give it one, or say what a gap means with Missing::hold "
                   "or Missing::assume_false"});
  }

  std::vector<std::string> propositions_;
  LateSignals late_;
  std::string key_column_;
  std::string key_;
  NameIndex keys_;  ///< Those for which values are held.
  std::vector<std::string_view> others_;
  std::optional<RowSorter> sorter_;
  std::uint64_t events_ = 0;  ///< Plain rows count only for `counts_rows_`.
  Decimal plain_unit_;
  bool counts_rows_;
  bool holds_values_ = valuation_.missing() == Missing::hold;
  bool has_input_ = false;
  bool has_no_event_ = false;
};

}  // namespace timon::detail
