#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/io/detail/text/spelling.hpp"
#include "timon/io/detail/trace/column_names.hpp"
#include "timon/io/detail/trace/input_assembly.hpp"
#include "timon/io/detail/trace/number_style.hpp"
#include "timon/io/detail/trace/stamp_parser.hpp"
#include "timon/io/detail/trace/truth_value.hpp"

namespace timon::detail {

/// Gives meaning to the pieces of text that a reader finds, in the same way for every format.
/// A reader calls `begin`, sets the stamp and the values, and calls `finish`.
class InputBuilder : public InputAssembly {
 public:
  explicit InputBuilder(const TraceOptions& options) : InputBuilder{options, options.missing} {}

  InputBuilder(const TraceOptions& options, Missing missing)
      : InputAssembly{options, missing}, stamps_{options}, is_hex_(signals_.size()) {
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

  /// Refuses a label that is no proposition, but only some with punctuation.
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

  /// From two columns. Unless the user has `chosen` both, the date only completes a time of day.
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

  /// The same as from any text, but faster for a bare number. Bytes for a scan follow `text`.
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

  bool set_value(std::size_t index, std::string_view text) {
    const TableSignal& signal = signals_[index];
    const bool is_text = !signal.is_proposition() && !signal.is_number();
    const auto truth = signal.is_proposition() ? parse_truth(text) : std::nullopt;
    if (!truth && (is_text ? text.empty() : says_no_value(text))) return true;
    if (signal.is_proposition()) {
      if (!truth) {
        return refuse_value(index, text,
                            " is neither true nor false; write 1, 0, true, false, yes or no, or "
                            "compare the value, as in x > 0 or bits(x, 2, 1) == 1");
      }
      valuation_.set_value(signal.bit, *truth);
    }
    const TraceNumber number = signal.is_number() ? read_number(index, text) : TraceNumber{};
    if (number.kind == TraceNumber::Kind::ambiguous) {
      return refuse_value(index, text, ambiguous_number_remedy);
    }
    if (signal.is_number() && number.kind == TraceNumber::Kind::none) {
      const bool may_be_hex = !is_hex_[index] && parse_hex_digits(text);
      return refuse_value(index, text,
                          may_be_hex ? " is not a number; if it is hexadecimal, name its column in "
                                       "TraceOptions::hex_columns"
                          : is_hex_[index]
                              ? " is no hexadecimal number below 2^64"
                              : " is not a number; write it like -1234.5, without a unit");
    }
    if (signal.is_number()) row_.slots()[signal.slot] = number.nearest_double(text);
    for (const SignalTest& test : signal.tests) {
      const Comparison& asked = test.comparison;
      valuation_.set_value(test.bit, asked.is_text ? asked.holds(text) : asked.holds(number.value));
    }
    if (!signal.tests.empty()) absences_.note_text(index, signal, text);
    return check_encoding(text);
  }

  /// A number that was not read from text. `nearest` is the double nearest to it. A test for text
  /// sees its `name` if it has one, and otherwise its digits.
  [[gnu::always_inline]] bool set_number(std::size_t index, const SignedDecimal& value,
                                         double nearest, std::string_view name = {}) {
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

  [[gnu::always_inline]] bool set_number(std::size_t index, std::uint64_t value) {
    return set_number(index, {{value}}, static_cast<double>(value));
  }

  /// It counts as the shortest decimal that denotes it. NaN is a gap.
  [[gnu::noinline]] bool set_double(std::size_t index, double value, std::string_view name = {}) {
    if (is_nan(value)) return true;
    const ShortestDecimal digits{value};
    const auto exact = parse_signed(digits.text());
    return set_number(index, exact ? *exact : *parse_huge(digits.text()), value, name);
  }

  /// For a reader that keeps its row from one input to the next, and so does without `begin`.
  void set_line(std::size_t line) { input_.line = line; }
  void clear_value(std::size_t index) {
    const TableSignal& signal = signals_[index];
    if (signal.is_proposition()) valuation_.clear_value(signal.bit);
    for (const SignalTest& test : signal.tests) valuation_.clear_value(test.bit);
    if (signal.is_number()) row_.slots()[signal.slot] = no_value;
  }

 private:
  static constexpr std::size_t max_label_bytes = std::size_t{16} << 20;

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
  std::vector<bool> is_hex_;  // For each signal.
  std::string decoded_;
  std::string joined_;
};

}  // namespace timon::detail
