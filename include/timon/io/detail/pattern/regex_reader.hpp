#pragma once

#include <re2/re2.h>

#include <algorithm>
#include <cstddef>
#include <memory>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/io/detail/log/terminal_line.hpp"
#include "timon/io/detail/trace/next_input.hpp"
#include "timon/io/detail/trace/time_column.hpp"

namespace timon::detail {

/// Reads an event from each line in which a regular expression matches. Its named groups are the
/// columns, and one that takes no part in the match is a gap.
class RegexReader {
 public:
  RegexReader(ByteSource source, const TraceOptions& options)
      : text_{std::move(source), options.name, options.on_warning},
        builder_{options},
        regex_{std::make_unique<RE2>(options.pattern, RE2::Quiet)} {
    if (builder_.problem().code != Errc::none) text_.fail(builder_.problem());
    const Error problem = regex_->ok() ? assign_groups(options) : compile_error();
    if (problem.code != Errc::none)
      text_.fail_outside(fail(problem.code, {"TraceOptions::pattern: ", problem.message}));
  }

  const TraceInput* next() {
    return next_input(text_, builder_, [this] { return read_line(); });
  }

  [[nodiscard]] const Error& error() const { return text_.error(); }

 private:
  struct Column {
    std::size_t group = 0;
    ColumnUse use{};
  };

  [[nodiscard]] Error compile_error() const {
    if (regex_->error_code() != RE2::ErrorPatternTooLarge)
      return {Errc::bad_input, regex_->error()};
    return {Errc::limit, "it exceeds RE2's limit of 8 MB; shorten it, or repeat less with {n}"};
  }

  Error assign_groups(const TraceOptions& options) {
    const TraceSignals& signals = builder_.signals();
    std::vector<std::string_view> names;
    for (const auto& [group, name] : regex_->CapturingGroupNames()) {
      if (std::ranges::count(names, name) != 0) return repeated_column(name);
      names.emplace_back(name);
      columns_.push_back({static_cast<std::size_t>(group),
                          {.is_key = name == options.key_column,
                           .is_event = is_event_column(name, signals),
                           .signal = signals.find(name)}});
      has_events_ |= columns_.back().use.is_event;
    }
    if (Error problem = check_signals(names); problem.code != Errc::none) return problem;
    if (!options.key_column.empty() && std::ranges::count(names, options.key_column) == 0)
      return no_key_column(names, options.key_column);
    if (builder_.needs_stamps()) {
      const Result<TimeColumn> stamps = find_time_column(names, options.time_column, signals);
      if (!stamps) return stamps.error();
      if (stamps->time == NameIndex::absent)
        return {Errc::bad_input, "it has no group for the stamp; add one, as in (?P<time>[0-9.]+)"};
      stamps_ = *stamps;
      builder_.declare_unit(stamps_.unit, !options.time_column.empty());
      if (stamps_.rival != NameIndex::absent) text_.warn_of_all({rival_warning(names, stamps_)});
    }
    // RE2 is faster if it need not find the last groups.
    for (std::size_t k = 0; k < columns_.size(); ++k) {
      if (columns_[k].use.count() != 0 || k == stamps_.time || k == stamps_.date)
        groups_.resize(columns_[k].group + 1);
    }
    return check_hex_columns(names, options.hex_columns);
  }

  /// A proposition without a group is a label of `event`, unless a group is nearly its name.
  Error check_signals(std::span<const std::string_view> names) {
    for (const TableSignal& signal : builder_.signals().table().signals()) {
      const std::size_t k = find_column(names, signal.name);
      if (k != NameIndex::absent && names[k] == signal.name) {
        if (signal.is_proposition()) builder_.valuation().declare_column(signal.bit);
      } else if (signal.is_compared() || !has_events_) {
        return no_column(signal, names, "correct the name, or add a group (?P<name>...) for it");
      } else if (k != NameIndex::absent && !columns_[k].use.is_signal()) {
        return column_in_other_case(names[k], signal.name);
      }
    }
    return {};
  }

  bool match(std::string_view line) {
    return regex_->Match({line.data(), line.size()}, 0, line.size(), RE2::UNANCHORED,
                         groups_.data(), static_cast<int>(groups_.size()));
  }

  bool read_line() {
    while (text_.has(0)) {
      const std::size_t length = text_.line_length();
      builder_.begin(text_.line());
      const std::string_view line = builder_.decode(text_.view(0, length));
      // A pattern may spell out a terminal's codes, so the line is first tried as it is.
      const bool matches =
          match(line) || (TerminalLine::has_codes(line) && match(terminal_.plain(line)));
      if (text_.failed() || (matches && !read_cells())) return text_.fail(builder_.problem());
      if (!matches && !trim_blanks(line).empty()) skipped_.add(text_, line);
      text_.skip_line(length);
      has_matched_ |= matches;
      if (matches) return true;
    }
    if (!has_matched_ && skipped_.count() != 0)
      text_.fail_on_line(1, {Errc::bad_input, "no line matches; correct TraceOptions::pattern"});
    skipped_.conclude(text_);
    return false;
  }

  [[nodiscard]] std::string_view cell(std::size_t column) const {
    const re2::StringPiece& group = groups_[columns_[column].group];
    return trim_blanks({group.data(), group.size()});
  }

  bool read_cells() {
    if (stamps_.time != NameIndex::absent &&
        !(stamps_.date == NameIndex::absent
              ? builder_.set_stamp(cell(stamps_.time))
              : builder_.set_stamp(cell(stamps_.date), cell(stamps_.time), stamps_.is_pair)))
      return false;
    for (std::size_t k = 0; k < columns_.size(); ++k) {
      if (columns_[k].use.count() != 0 && !builder_.set_cell(columns_[k].use, cell(k)))
        return false;
    }
    return builder_.finish(has_events_);
  }

  TextBuffer text_;
  InputBuilder builder_;
  std::unique_ptr<RE2> regex_;
  std::vector<Column> columns_;
  TimeColumn stamps_;
  std::vector<re2::StringPiece> groups_;
  TerminalLine terminal_;
  SkippedLines skipped_{"does not match"};
  bool has_events_ = false;
  bool has_matched_ = false;
};

}  // namespace timon::detail
