#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "timon/io/detail/can/asc_line.hpp"
#include "timon/io/detail/can/candump_line.hpp"
#include "timon/io/detail/csv/csv_record.hpp"
#include "timon/io/detail/log/stamp_finder.hpp"
#include "timon/io/detail/trace/time_column.hpp"
#include "timon/io/detail/trace/trace_types.hpp"

namespace timon::detail {

/// Tells the format of a trace from the first line that only one format has. Banners and titles
/// may come before it.
class Recognition {
 public:
  Recognition(ByteSource source, const TraceOptions& options)
      : text_{std::move(source), options.name, {}},
        options_{options},
        signals_{options.propositions},
        stamps_{options.time_format} {}

  Result<TraceFormat> run() {
    std::string first;
    std::size_t bytes = 0;
    while (text_.line() <= most_lines && bytes < most_bytes && text_.has(0)) {
      if (const auto format = by_first_bytes(first.empty())) return *format;
      std::size_t length = 0;
      while (bytes + length < most_bytes && !is_line_end(text_.at(length))) ++length;
      const std::string_view line = trim_blanks(text_.view(0, length));
      const bool is_comment = line.empty() || line.starts_with('#');
      if (first.empty() && !is_comment) first = concat({digits(text_.line()), ": ", shown(line)});
      if (const auto format = is_comment ? std::nullopt : by_line(line)) return *format;
      bytes += length;
      text_.skip_line(length);
    }
    if (text_.failed()) return text_.error();
    if (has_console_line_) return TraceFormat::text;
    if (first.empty())
      return !options_.dbc.empty()     ? TraceFormat::candump
             : !options_.clock.empty() ? TraceFormat::vcd
                                       : TraceFormat::at;
    const bool is_cut_short = bytes >= most_bytes || text_.has(0);
    return fail(
        Errc::bad_input,
        {options_.name, ":", first,
         " has no stamp, and the next lines are of no known format either; write '@time label', or "
         "describe "
         "the lines with TraceOptions::pattern, their stamps with TraceOptions::time_format, or a "
         "table without a header with TraceOptions::columns",
         is_cut_short ? " (the search ends after 1000 lines or 1 MB; if the trace starts later, "
                        "name its format)"
                      : ""});
  }

 private:
  static constexpr std::size_t most_lines = 1000;
  static constexpr std::size_t most_bytes = std::size_t{1} << 20U;

  /// These may have lines of any length.
  std::optional<TraceFormat> by_first_bytes(bool is_first) {
    std::size_t at = 0;
    const auto next_sign = [&] {
      while (at < most_bytes && (text_.at(at) == ' ' || text_.at(at) == '\t')) ++at;
      return text_.at(at++);
    };
    const char sign = next_sign();
    if (sign == '@' && (is_first || is_digit(text_.at(at)))) return TraceFormat::at;
    if (!is_first || (sign != '{' && sign != '[')) return std::nullopt;
    const char second = next_sign();
    const bool is_json =
        is_line_end(second) || (sign == '{' ? second == '"' : second == '{' || second == ']');
    return is_json ? std::optional{TraceFormat::jsonl} : std::nullopt;
  }

  std::optional<TraceFormat> by_line(std::string_view line) {
    LineWords words{line};
    const std::string_view word = words.next();
    if (spells(word, {"$date", "$version", "$timescale", "$comment", "$scope", "$var"}))
      return TraceFormat::vcd;
    if (word == "base" && spells(words.next(), {"hex", "dec"})) return TraceFormat::asc;
    CanFrame frame;
    if (CandumpLines::read(line, frame) == CanLine::frame) return TraceFormat::candump;
    frame.clear();
    if (AscLines{}.read(line, frame) == CanLine::frame && frame.name.empty())
      return TraceFormat::asc;
    if (const LeadingStamp stamp = stamps_.find(line); stamp.is_found()) {
      // A program may log a few such lines before it prints a table.
      if (!stamp.has_prefix || !needs_columns()) return TraceFormat::text;
      has_console_line_ = true;
    }
    return is_header() ? std::optional{TraceFormat::csv} : std::nullopt;
  }

  /// Whether some name is in use that a text log lacks.
  [[nodiscard]] bool needs_columns() const {
    return signals_.size() > (signals_.find("message") == NameIndex::absent ? 0U : 1U);
  }

  /// It has a time column and another, or else columns for all the names in use. A row with too
  /// many columns counts, so that the reader of tables tells of the limit.
  bool is_header() {
    CsvRecord record;
    return std::ranges::any_of(std::string_view{",;\t|"}, [&](char separator) {
      if (!record.split(text_, separator)) return record.problem().code == Errc::limit;
      const auto cells = record.cells();
      const Result<TimeColumn> stamps = find_time_column(cells, options_.time_column, signals_);
      const auto has_column = [&](const TableSignal& signal) {
        return find_column(cells, signal.name) != NameIndex::absent;
      };
      return (cells.size() > 1 && (!stamps || stamps->time != NameIndex::absent)) ||
             ((cells.size() > 1 || options_.count_rows) && signals_.size() != 0 &&
              std::ranges::all_of(signals_.table().signals(), has_column));
    });
  }

  TextBuffer text_;
  const TraceOptions& options_;
  TraceSignals signals_;
  StampFinder stamps_;
  bool has_console_line_ = false;
};

}  // namespace timon::detail
