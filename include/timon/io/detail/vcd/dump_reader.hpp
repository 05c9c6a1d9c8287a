#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/io/detail/trace/next_input.hpp"
#include "timon/io/detail/vcd/vcd_header.hpp"
#include "timon/io/detail/vcd/watched_variables.hpp"

namespace timon::detail {

/// Reads a value change dump (IEEE 1364, section 18). Each time step is an input with the values
/// at its end. With a clock, each step in which that rises is one, with the values at its start:
/// those are what a flip-flop takes, in whatever order the step lists its changes.
class DumpReader {
 public:
  DumpReader(ByteSource source, const TraceOptions& options)
      : text_{std::move(source), options.name, options.on_warning},
        builder_{options},
        clock_name_{options.clock} {
    if (builder_.problem().code != Errc::none) text_.fail(builder_.problem());
    if (!options.key_column.empty())
      text_.refuse({"a VCD file has no rows to tell apart; leave out TraceOptions::key_column"});
    if (!options.reorder.empty())
      text_.refuse({"a VCD file is in order of time; leave out TraceOptions::reorder"});
  }

  const TraceInput* next() {
    return next_input(text_, builder_, [this] { return read_input(); });
  }

  [[nodiscard]] const Error& error() const { return text_.error(); }

 private:
  using ValueKind = WatchedVariables::ValueKind;
  using Section = WatchedVariables::Section;

  bool read_input() {
    if (!has_header_ && !read_header()) return false;
    while (!is_over_ && give_changes()) {
      const Decimal stamp = stamp_;
      builder_.set_line(stamp_line_);
      if (!read_step()) return false;
      if (has_clock() ? !variables_.take_rise() : !has_values_) continue;
      if (!has_clock() && !give_changes()) return false;
      builder_.set_stamp(stamp);
      return builder_.finish(false) || refuse_gap();
    }
    if (has_clock() && builder_.input()->holds.empty() && !std::exchange(has_warned_, true) &&
        !text_.failed())
      text_.warn_of_all({concat({"the clock ", shown(clock_name_), " never rose"})});
    return false;
  }

  [[gnu::cold]] bool refuse_gap() {
    Error problem = builder_.problem();
    problem.message += " (x and z are gaps)";
    return text_.fail_on_line(builder_.input()->line, problem);
  }

  [[nodiscard]] bool has_clock() const { return !clock_name_.empty(); }

  [[gnu::cold]] bool read_header() {
    std::vector<std::string> names;
    for (const TableSignal& signal : builder_.signals().table().signals())
      names.push_back(signal.name);
    if (has_clock()) names.push_back(clock_name_);
    VcdHeader header{text_, names, prefixes_};
    if (!header.read()) return false;
    const std::size_t signals = builder_.signals().size();
    for (std::size_t k = 0; k < signals; ++k)
      variables_.add_signal(header.variable(k), builder_.signals()[k],
                            builder_.valuation().missing());
    if (has_clock()) {
      const VcdVariable& clock = header.variable(signals);
      if (clock.width != 1 && !clock.bit)
        return text_.refuse({"the clock ", shown(clock_name_),
                             " is not one bit; give TraceOptions::clock one, as in ", clock_name_,
                             "[0]"});
      variables_.add_clock(clock);
    }
    builder_.declare_unit(header.timescale());
    builder_.begin(stamp_line_ = text_.line());
    has_header_ = true;
    if (header.last_word().starts_with('#')) read_any_stamp(header.last_word());
    return !text_.failed();
  }

  /// Up to the next later stamp, or the end. False after an error.
  bool read_step() {
    const Decimal stamp = stamp_;
    for (std::string_view word = text_.word(); !word.empty(); word = text_.word()) {
      if (word[0] != '#') {
        if (!read_change(word)) break;
      } else if (!read_stamp(word)) {
        break;
      } else if (stamp_ != stamp) {
        return true;
      }
    }
    is_over_ = true;
    return !text_.failed();
  }

  /// This and the next methods yield false if reading ends, after an error or at a cut.
  [[gnu::always_inline]] bool read_stamp(std::string_view word) {
    Decimal stamp;
    if (scan_number(&word[0] + 1, '.', stamp) != &word[0] + word.size()) [[unlikely]]
      return read_any_stamp(word);
    return advance_to(stamp, word);
  }

  /// The same for any stamp, which need not lie in the buffer.
  [[gnu::cold]] bool read_any_stamp(std::string_view word) {
    const std::string_view number = word.substr(1);
    const auto stamp = parse_decimal(number);
    if (stamp && !stamp->truncated) return advance_to(*stamp, word);
    if (number.empty()) return refuse_unless_cut("the stamp '#' lacks its time", text_.line());
    if (stamp || number.find_first_not_of("0123456789") == std::string_view::npos)
      return text_.fail(fail(Errc::overflow, {"the stamp ", shown(word),
                                              " exceeds the limit of 2^64 or of 18 decimals; "
                                              "choose another $timescale"}));
    return text_.refuse({"the stamp ", shown(word), " is no number; write it like #1500"});
  }

  [[gnu::always_inline]] bool advance_to(const Decimal& stamp, std::string_view word) {
    const bool is_later = stamp.whole > stamp_.whole || stamp > stamp_;
    if (!is_later && stamp != stamp_) [[unlikely]]
      return refuse_unless_cut(
          concat({"the stamp ", shown(word), " lies before the last, #", to_string(stamp_)}),
          text_.line());
    if (is_later) stamp_line_ = text_.line();
    if (!is_later && !has_values_) builder_.set_line(text_.line());
    stamp_ = {stamp.whole, stamp.fraction};
    variables_.section = Section::changes;
    return true;
  }

  [[gnu::always_inline]] bool read_change(std::string_view word) {
    const bool is_level = VcdBits::level_of(word[0]) != 3;
    if (is_level && word.size() > 1) [[likely]]
      return change(word.substr(1), word.substr(0, 1), ValueKind::bits);
    if (word[0] == '$') return read_keyword(word);
    const char letter = lower_ascii(word[0]);
    if (!is_level && letter != 'b' && letter != 'r' && letter != 's')
      return text_.refuse({shown(word), " is no change of a value, such as 1! or b101 !"});
    // Reading the code may move the buffer, unless a whole word follows there.
    std::string_view value = word.substr(is_level ? 0 : 1);
    if (!text_.has_buffered_word()) [[unlikely]]
      value = value_.assign(value);
    const std::size_t line = text_.line();
    const std::string_view code = text_.word();
    // A lone level, `b` or `r` is more likely the rest of a broken line than a change that spans
    // two.
    if (code.empty() || (word.size() == 1 && letter != 's' && text_.line() != line)) [[unlikely]]
      return refuse_unless_cut(concat({"the value ", shown(value), " lacks its variable"}), line);
    return change(code, value,
                  letter == 'r'   ? ValueKind::real
                  : letter == 's' ? ValueKind::string
                                  : ValueKind::bits);
  }

  [[gnu::always_inline]] bool change(std::string_view code, std::string_view value,
                                     ValueKind kind) {
    if (text_.ends_at_word() && variables_.watches(code) && prefixes_.may_start_another(code))
        [[unlikely]]
      return refuse_unless_cut(concat({shown(code), " may be the start of a longer code"}),
                               text_.line());
    has_values_ = true;
    return variables_.change(code, value, kind) ||
           text_.refuse({"the value ", shown(value), " has a bit that is none of 0, 1, x and z"});
  }

  /// Keywords such as `$dumpvars` and `$dumpall` only enclose changes, and are passed over.
  [[gnu::noinline]] bool read_keyword(std::string_view word) {
    if (word == "$end") {
      // An edge later in this step samples the values with which dumping has resumed.
      const bool resumes = std::exchange(variables_.section, Section::changes) == Section::dump_on;
      return !resumes || !has_clock() || variables_.has_risen() || give_changes();
    }
    if (word == "$dumpon") variables_.section = Section::dump_on;
    if (word == "$dumpoff") {
      variables_.section = Section::dump_off;
      if (has_clock())
        text_.warn({"dumping stops here, so any edges of the clock until it resumes are missed"});
    }
    if (spells(word, {"$var", "$scope", "$timescale"}))
      return text_.refuse({shown(word),
                           " comes after the end of the declarations; if several dumps were "
                           "joined, check each by itself"});
    const std::size_t line = text_.line();
    return !spells(word, {"$comment", "$date", "$version", "$attrbegin", "$timezero"}) ||
           text_.skip_section() || refuse_unless_cut("a section lacks its $end", line);
  }

  /// For a `fault` on `line` that an incomplete word would explain. A simulator that is killed
  /// leaves one at the end of its file, and all that came before is sound. Always false.
  [[gnu::cold]] bool refuse_unless_cut(const Text& fault, std::size_t line) {
    if (!text_.ends_within(line)) return text_.fail_on_line(line, fail(Errc::bad_input, {fault}));
    text_.warn({"the last line seems to be cut off, as ", fault, "; what came before counts"});
    return false;
  }

  bool give_changes() {
    return variables_.give_changes(builder_) ||
           text_.fail_on_line(builder_.input()->line, variables_.problem());
  }

  VcdScanner text_;
  InputBuilder builder_;
  std::string clock_name_;
  WatchedVariables variables_;
  CodePrefixes prefixes_;
  std::string value_;
  Decimal stamp_{};  // Of the step that is read next.
  std::size_t stamp_line_ = 0;
  bool has_header_ = false;
  bool has_values_ = false;
  bool has_warned_ = false;
  bool is_over_ = false;
};

}  // namespace timon::detail
