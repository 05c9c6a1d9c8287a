#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/io/detail/text/spelling.hpp"
#include "timon/io/detail/trace/column_names.hpp"
#include "timon/io/detail/trace/gap_words.hpp"
#include "timon/io/detail/trace/input_assembly.hpp"
#include "timon/io/detail/trace/number_style.hpp"
#include "timon/io/detail/trace/stamp_parser.hpp"
#include "timon/io/detail/trace/text_codes.hpp"
#include "timon/signals/detail/exact_number.hpp"

namespace timon::detail {

/// Gives meaning to the pieces of text that a reader finds, in the same way for every format.
/// A reader calls `begin`, sets the stamp and the values, and calls `finish`.
class InputBuilder : public InputAssembly {
 public:
  explicit InputBuilder(const TraceOptions& options) : InputBuilder{options, options.missing} {}

  InputBuilder(const TraceOptions& options, Missing missing)
      : InputAssembly{options, missing},
        stamps_{options},
        is_hex_(signals_.size()),
        has_had_text_(signals_.size()) {
    for (const std::string& name : options.hex_columns) {
      const std::size_t index = signals_.find(name) != NameIndex::absent
                                    ? signals_.find(name)
                                    : signals_.find_in_any_case(name);
      if (index != NameIndex::absent) is_hex_[index] = true;
    }
    const Text fault =
        options.time_format.empty() ? "" : DateScanner::fault_of(options.time_format);
    if (!fault.empty()) refuse({"TraceOptions::time_format ", fault});
  }

  [[nodiscard]] NumberStyle& numbers() { return numbers_; }

  /// `text` as UTF-8. Valid until the next call.
  std::string_view decode(std::string_view text) {
    if (is_all_ascii(text)) return text;
    decoded_.clear();
    saw_code_page_ |= append_as_utf8(decoded_, text);
    return decoded_;
  }

  /// Refuses decoded text that is no name in use, but may be one in another encoding.
  bool check_encoding(std::string_view text) {
    return !signals_.may_be_misencoded(text, saw_code_page_) ||
           refuse({shown(text),
                   " may be a name in use in another code page or Unicode form; save the trace as "
                   "UTF-8 with composed accents"});
  }

  /// Refuses a label such as `a,b` or `a!`, which is only propositions and punctuation.
  bool check_punctuation(std::string_view label) {
    return !signals_.is_list_of_propositions(label) ||
           refuse({"the label ", shown(label),
                   " is no proposition, but consists of some; write each as a label or column "
                   "of its own, without punctuation"});
  }

  using InputAssembly::set_stamp;
  bool set_stamp(std::string_view text) {
    return !needs_stamps() || took_stamp(stamps_.read(text, numbers_, input_));
  }
  bool set_stamp(const DateFields& date, std::string_view text) {
    return !needs_stamps() || took_stamp(stamps_.read(date, text, input_));
  }

  /// Sets the stamp from a column of dates and one of times. If the user has not `chosen` both, the
  /// date is used only where `time` is a bare time of day.
  bool set_stamp(std::string_view date, std::string_view time, bool chosen) {
    const std::size_t colon = time.find(':');
    const bool wants_date =
        stamps_.format().empty() ||
        stamps_.format().find_first_of(DateScanner::date_directives) != std::string_view::npos;
    if (!chosen && (colon > 2 || !wants_date)) return set_stamp(time);
    if (stamps_.format().empty() && (colon > 2 || date.empty()))
      return refuse({shown(date), " and ", shown(time),
                     " are no date and time of day; correct them, or describe both with "
                     "TraceOptions::time_format"});
    return set_stamp(joined_.assign(date).append(" ").append(time));
  }

  /// `set_stamp`, but faster for a bare number. `scan_width` readable bytes must follow `text`.
  [[gnu::always_inline]] bool set_buffered_stamp(std::string_view text) {
    Decimal plain;
    // NOLINTNEXTLINE(bugprone-suspicious-stringview-data-usage): the end is checked.
    if (!takes_plain_stamps() || scan_number(text.data(), '.', plain) != text.data() + text.size())
      return set_stamp(text);
    set_stamp(plain);
    return true;
  }

  /// Once a stamp has been a number, others may be set without their text.
  [[nodiscard]] bool takes_plain_stamps() const {
    return stamps_.reads_numbers() && keeps_stamps();
  }

  /// Whether a `PlainRow` may stand for an input.
  [[nodiscard]] bool takes_plain_rows() const {
    return fits_plain_rows() && (stamps_.reads_numbers() || !needs_stamps());
  }

  /// How the fast path reads a column.
  [[nodiscard]] PlainColumn plain_column_of(const ColumnUse& use) const {
    return use.is_signal() && is_hex_[use.signal] ? PlainColumn{} : plain_column(use, signals_);
  }

  /// Reads a cell for all the uses of its column but the time.
  bool set_cell(const ColumnUse& use, std::string_view text) {
    return (!use.is_key || set_key(text)) && (!use.is_event || add_label(text, use.is_signal())) &&
           (!use.is_signal() || set_value(use.signal, text));
  }

  /// A label that is `verbatim` was quoted, so its punctuation is meant.
  bool add_label(std::string_view label, bool verbatim) {
    if (const std::size_t bit = signals_.bit_of(label); bit != NameIndex::absent) {
      valuation_.set_label(bit);
      return true;
    }
    if (label.empty() || (label == "-" && !verbatim)) return true;
    for (const char c : label) {
      if (is_control_byte(c) && !is_space(c)) {
        return refuse({"the label ", shown(label), " holds a control character; remove it"});
      }
    }
    if (!verbatim && !check_punctuation(label)) return false;
    other_text_.append(label).push_back('\0');
    if (other_text_.size() <= max_label_bytes) return check_encoding(label);
    return refuse({"the labels of one input exceed the limit of 16 MB; is a stamp missing?"},
                  Errc::limit);
  }

  /// Reads the value of signal number `index`, or leaves a gap.
  bool set_value(std::size_t index, std::string_view text) {
    const TableSignal& signal = signals_[index];
    const auto truth = signal.is_proposition() ? parse_truth(text) : std::nullopt;
    if (!truth && is_gap_text(index, text)) {
      if (spells_nan(text)) note_nan(index);
      return true;
    }
    if (signal.is_proposition()) {
      if (!truth) {
        return refuse_value(index, text,
                            " is neither true nor false; write 1, 0, true, false, yes or no, or "
                            "compare the value, as in x > 0 or bits(x, 2, 1) == 1");
      }
      valuation_.set_value(signal.bit, *truth);
    }
    const TraceNumber number = signal.is_number() ? read_number(index, text) : TraceNumber{};
    if (signal.is_number() && !set_slot(index, number, text)) return false;
    for (const SignalTest& test : signal.tests) {
      const Comparison& asked = test.comparison;
      valuation_.set_value(test.bit, asked.is_text ? asked.holds(text) : asked.holds(number.value));
    }
    if (!signal.tests.empty()) absences_.note_text(index, signal, text);
    return check_encoding(text);
  }

  struct NanWarning {
    std::size_t line = 0;
    std::string text{};
  };

  /// Says that the signal is a gap because it is NaN. A NaN often marks a fault in the system under
  /// test, so the first one gets a warning where a rule for gaps would hide it.
  [[gnu::cold]] void note_nan(std::size_t index) {
    if (valuation_.missing() == Missing::error || std::exchange(has_had_nan_, true)) return;
    nan_warning_ = {input_.line,
                    concat({shown(signals_.name(index)),
                            " is NaN, which is filled in like any other gap; later NaNs get no "
                            "warning"})};
  }
  [[nodiscard]] bool has_nan_warning() const { return !nan_warning_.text.empty(); }
  NanWarning take_nan_warning() { return std::exchange(nan_warning_, {}); }

  /// A number that was not read from text. `nearest` is the double nearest to it. A test for text
  /// sees its `name` if it has one, and otherwise its digits.
  [[gnu::always_inline]] bool set_number(std::size_t index, const SignedDecimal& value,
                                         double nearest, std::string_view name = {}) {
    return set_rounded(index, value, nearest, name) &&
           (value.magnitude.whole < least_rounded_integer || !signals_[index].is_equated ||
            keep_exact(index, text_of(value)));
  }

  [[gnu::always_inline]] bool set_number(std::size_t index, std::uint64_t value) {
    return set_number(index, {{value}}, static_cast<double>(value));
  }

  /// Against a threshold, `value` counts as the shortest decimal that denotes it. NaN is a gap.
  [[gnu::noinline]] bool set_double(std::size_t index, double value, std::string_view name = {}) {
    if (is_nan(value)) {
      note_nan(index);
      return true;
    }
    const ShortestDecimal digits{value};
    const auto exact = parse_signed(digits.text());
    return set_rounded(index, exact ? *exact : *parse_huge(digits.text()), value, name);
  }

  /// These two replace `begin` for a reader that keeps its values from one input to the next.
  void set_line(std::size_t line) { input_.line = line; }
  void clear_value(std::size_t index) {
    const TableSignal& signal = signals_[index];
    if (signal.is_proposition()) valuation_.clear_value(signal.bit);
    for (const SignalTest& test : signal.tests) valuation_.clear_value(test.bit);
    if (signal.is_number()) row_.slots()[signal.slot] = no_value;
  }

 private:
  static constexpr std::size_t max_label_bytes = std::size_t{16} << 20;

  /// `set_number` for a value that `nearest` stands for in `a == b`.
  [[gnu::always_inline]] bool set_rounded(std::size_t index, const SignedDecimal& value,
                                          double nearest, std::string_view name) {
    const TableSignal& signal = signals_[index];
    if (signal.is_proposition()) {
      if (value.negative || value.magnitude.fraction != 0 || value.magnitude.whole > 1) [[unlikely]]
        return set_value(index, text_of(value));
      valuation_.set_value(signal.bit, value.magnitude.whole != 0);
    }
    if (signal.is_number()) row_.slots()[signal.slot] = nearest;
    for (const SignalTest& test : signal.tests) {
      const Comparison& asked = test.comparison;
      if (asked.is_text && name.empty()) name = text_of(value);
      if (asked.is_text) absences_.note_text(index, signal, name);
      valuation_.set_value(test.bit, asked.is_text ? asked.holds(name) : asked.holds(value));
    }
    return true;
  }

  /// Replaces a coarse double in the slot by a symbol, unless it stands for `decimal`.
  [[gnu::noinline]] bool keep_exact(std::size_t index, std::string_view decimal) {
    const double nearest = row_.slots()[signals_[index].slot];
    const auto form = is_coarse(nearest) ? exact_form(decimal, nearest) : std::nullopt;
    if (!form) return true;
    if (!signals_[index].takes_symbols())
      return refuse_value(index, decimal, concat({" is ", inexact_number_remedy}));
    return store_symbol(index, {codes_.code_of(*form)});
  }

  bool took_stamp(bool is_read) {
    if (!is_read) problem_ = stamps_.problem();
    if (!stamps_.warning.empty()) warning_ = std::exchange(stamps_.warning, {});
    return is_read;
  }

  TraceNumber read_number(std::size_t index, std::string_view text) {
    if (!is_hex_[index]) return numbers_.read(text);
    const auto whole = parse_hexadecimal(text) ? parse_hexadecimal(text) : parse_hex_digits(text);
    return whole ? TraceNumber{TraceNumber::Kind::number, {*whole}, '\0'} : TraceNumber{};
  }

  /// Among texts, a word such as `none` is one more text. A signal in `a == b` counts as text once
  /// it has had one, or if the word is a constant that it is compared with.
  [[nodiscard]] bool is_gap_text(std::size_t index, std::string_view text) const {
    const TableSignal& signal = signals_[index];
    if (text.empty()) return true;
    if ((!signal.is_proposition() && !signal.is_number()) || !says_no_value(text)) return false;
    if (!signal.takes_symbols() || signal.is_proposition() || spells_nan(text)) return true;
    return !has_had_text_[index] && std::ranges::none_of(signal.tests, [&](const SignalTest& test) {
      return test.comparison.text == text;
    });
  }

  /// `number` is what `read_number` has made of `text`.
  bool set_slot(std::size_t index, const TraceNumber& number, std::string_view text) {
    if (number.kind == TraceNumber::Kind::ambiguous)
      return refuse_value(index, text, ambiguous_number_remedy);
    if (number.kind != TraceNumber::Kind::none) {
      row_.slots()[signals_[index].slot] = number.nearest_double(text);
      if (!signals_[index].is_equated || !is_coarse(row_.slots()[signals_[index].slot]))
        return true;
      const bool is_decimal = number.mark != '\0' && !number.is_grouped;
      return keep_exact(index, is_decimal ? text : text_of(number.value));
    }
    if (is_hex_[index]) return refuse_value(index, text, " is no hexadecimal number below 2^64");
    if (signals_[index].takes_symbols()) return set_symbol(index, text);
    return refuse_value(index, text,
                        parse_hex_digits(text)
                            ? " is not a number; if it is hexadecimal, name its column in "
                              "TraceOptions::hex_columns"
                            : " is not a number; write it like -1234.5, without a unit");
  }

  bool set_symbol(std::size_t index, std::string_view text) {
    const TableSignal& signal = signals_[index];
    const Symbol symbol =
        signal.is_proposition()
            ? Symbol{.truth = parse_truth(text)}
            : Symbol::of(text, [this](std::string_view own) { return codes_.code_of(own); });
    if (!symbol.truth) has_had_text_[index] = true;
    return store_symbol(index, symbol);
  }

  bool store_symbol(std::size_t index, const Symbol& symbol) {
    row_.slots()[signals_[index].slot] = symbol.as_slot();
    if (!codes_.is_due()) return true;
    codes_.collect([this](const auto& visit) { for_each_kept_row(visit); });
    return codes_.bytes() <= TextCodes::max_bytes ||
           refuse({"the texts that are held for keys or wait to be sorted exceed the limit of 512 "
                   "MB; split the trace"},
                  Errc::limit);
  }

  /// Valid until the next call.
  [[gnu::noinline]] std::string_view text_of(const SignedDecimal& value) {
    joined_.assign(value.negative ? "-" : "");
    if (value.magnitude.fraction != 0) return joined_.append(to_string(value.magnitude));
    return joined_.append(ShortestDecimal{value.magnitude.whole}.text());
  }

  [[gnu::cold]] bool refuse_value(std::size_t index, std::string_view text, std::string_view why) {
    return refuse({"the value ", shown(text), " of ", shown(signals_.name(index)), why});
  }

  NumberStyle numbers_;
  StampParser stamps_;
  std::vector<bool> is_hex_;        // For each signal.
  std::vector<bool> has_had_text_;  // Likewise.
  TextCodes codes_;
  NanWarning nan_warning_;
  bool has_had_nan_ = false;
  std::string decoded_;
  std::string joined_;
};

}  // namespace timon::detail
