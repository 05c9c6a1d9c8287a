#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/core/result.hpp"
#include "timon/io/detail/csv/csv_record.hpp"
#include "timon/io/detail/text/text_buffer.hpp"
#include "timon/io/detail/trace/column_names.hpp"
#include "timon/io/detail/trace/input_builder.hpp"
#include "timon/io/detail/trace/time_column.hpp"

namespace timon::detail {

inline constexpr std::size_t max_csv_title_rows = 1000;

/// A row, read as the header.
struct CsvHeader {
  char separator = ',';
  std::vector<std::string> names{};
  std::vector<ColumnUse> uses{};
  TimeColumn stamps{};  ///< Without columns if rows are only counted.
  bool has_event_column = false;
  std::size_t line = 0;
  Error problem{};  ///< Why this row cannot be the header.

  /// How much the row resembles a header.
  [[nodiscard]] std::size_t likeness() const {
    std::size_t used = 0;
    for (const ColumnUse& use : uses) used += use.count() != 0 ? 2U : 0U;
    return used + (names.size() > 1 ? 1U : 0U);
  }
};

/// Finds the separator and the header: the first row that has all the columns in use.
class CsvHeaderSearch {
 public:
  CsvHeaderSearch(TextBuffer& text, InputBuilder& builder, const TraceOptions& options)
      : text_{text}, builder_{builder}, signals_{builder.signals()}, options_{options} {}

  /// Reads up to the first row of data. Empty if the input is blank, or after an error.
  std::optional<CsvHeader> run() {
    if (!options_.columns.empty()) return given_header();
    std::optional<CsvHeader> closest;
    std::size_t row = 0;
    for (; row < max_csv_title_rows && text_.has(0); ++row) {
      if (skip_separator_line()) continue;
      if (closest && is_data_under(*closest)) break;
      std::optional<CsvHeader> header = read_row();
      if (!header) continue;
      if (header->problem.code == Errc::none) return header;
      if (header->problem.code == Errc::limit) {
        text_.fail_on_line(header->line, header->problem);
        return std::nullopt;
      }
      if (!closest || header->likeness() > closest->likeness()) closest = std::move(header);
    }
    refuse(std::move(closest), row == max_csv_title_rows && text_.has(0));
    return std::nullopt;
  }

 private:
  /// No row was the header. The search `is_cut_short` if it stopped at its limit.
  void refuse(std::optional<CsvHeader> closest, bool is_cut_short) {
    constexpr std::string_view limit =
        "there is no header within the limit of 1000 rows; remove the rows before it";
    if (!closest) {
      if (is_cut_short) text_.fail(fail(Errc::limit, {limit}));
      return;
    }
    const bool may_be_data = std::ranges::any_of(
        closest->names, [](const std::string& name) { return parse_signed(name).has_value(); });
    if (may_be_data)
      closest->problem.message += "; if the file has no header, give TraceOptions::columns";
    else if (is_cut_short)
      closest->problem.message += concat({" (if this row is a title, ", limit, ")"});
    text_.fail_on_line(closest->line, closest->problem);
  }

  /// The separator is the one that comes nearest to giving the first row a cell for each name.
  std::optional<CsvHeader> given_header() {
    while (text_.has(0) && !skip_separator_line() && is_blank_or_comment())
      text_.skip_line(text_.line_length());
    CsvHeader header{.names = options_.columns, .line = text_.line()};
    std::size_t most = 0;
    for (const char separator : separators_) {
      const std::size_t width = record_.split(text_, separator)         ? record_.cells().size()
                                : record_.problem().code == Errc::limit ? max_csv_columns
                                                                        : 0;
      const std::size_t fit = width == header.names.size() ? max_csv_columns + 1 : width;
      if (fit > most) header.separator = separator;
      most = greater(most, fit);
    }
    const Error problem = interpret(header);
    if (problem.code != Errc::none) text_.fail_on_line(header.line, problem);
    return text_.failed() ? std::nullopt : std::optional{std::move(header)};
  }

  bool is_blank_or_comment() {
    const std::size_t length = text_.line_length();
    return trim_blanks(text_.view(0, length)).empty() || text_.view(0, length).starts_with("# ");
  }

  /// Spreadsheets announce their separator as `sep=;`.
  bool skip_separator_line() {
    const std::size_t length = text_.line_length();
    std::string_view line = text_.view(0, length);
    if (line.starts_with('"')) line.remove_prefix(1);
    if (line.size() < 5 || !spells(line.substr(0, 4), {"sep="})) return false;
    if (std::string_view{",;\t|:^~"}.find(line[4]) == std::string_view::npos) return false;
    separators_.assign(1, line[4]);
    text_.skip_line(length);
    return true;
  }

  /// Data must never pass for a title, and a live source should hear of its bad header at once.
  bool is_data_under(const CsvHeader& header) {
    if (header.likeness() < 2 || !record_.split(text_, header.separator)) return false;
    const std::size_t column = header.stamps.time == NameIndex::absent ? 0 : header.stamps.time;
    const std::span<const std::string_view> cells = record_.cells();
    return cells.size() == header.names.size() && cells.size() > 1 && !cells[column].empty() &&
           is_digit(cells[column][0]);
  }

  /// The best reading of the next row. Empty if it is blank. If a separator gives it too many
  /// columns, that is its problem, unless another makes it the header.
  std::optional<CsvHeader> read_row() {
    std::optional<CsvHeader> best;
    Error limit;
    bool is_blank = false;
    for (const char separator : separators_) {
      CsvHeader header{.separator = separator, .line = text_.line()};
      if (record_.split(text_, separator)) {
        is_blank |= record_.is_blank_from(0);
        take_names(header);
        header.problem = interpret(header);
      } else {
        header.problem = record_.problem();
        if (header.problem.code == Errc::limit) limit = header.problem;
      }
      if (!best || header.likeness() > best->likeness() || best->names.empty()) {
        best = std::move(header);
      }
    }
    if (limit.code != Errc::none && best->problem.code != Errc::none) best->problem = limit;
    if (record_.split(text_, best->separator)) {
      record_.skip_in(text_);
    } else {
      text_.skip_line(text_.line_length());
    }
    return is_blank ? std::nullopt : std::move(best);
  }

  void take_names(CsvHeader& header) {
    for (std::string_view cell : record_.cells()) {
      // Numerical tools write the header as a comment.
      if (header.names.empty() && cell.starts_with("# ")) cell.remove_prefix(2);
      header.names.emplace_back(trim_blanks(builder_.decode(cell)));
    }
  }

  Error interpret(CsvHeader& header) {
    const std::vector<std::string_view> names(header.names.begin(), header.names.end());
    header.uses.resize(names.size());
    Error problem = assign_signals(header, names);
    if (builder_.needs_stamps()) {
      const Result<TimeColumn> stamps = find_time_column(names, options_.time_column, signals_);
      if (!stamps) return stamps.error();
      if (stamps->time == NameIndex::absent) return no_time_column(names, options_.time_column);
      header.stamps = *stamps;
      header.uses[stamps->time].is_time = true;
    }
    if (!options_.key_column.empty()) {
      const std::size_t key = find_column(names, options_.key_column);
      if (key == NameIndex::absent) return no_key_column(names, options_.key_column);
      header.uses[key].is_key = true;
    }
    if (problem.code == Errc::none) problem = check_hex_columns(names, options_.hex_columns);
    return problem.code != Errc::none ? problem : check_repeats(header);
  }

  Error assign_signals(CsvHeader& header, std::span<const std::string_view> names) {
    std::vector<bool> found(signals_.size());
    for (std::size_t i = 0; i < names.size(); ++i) {
      ColumnUse& use = header.uses[i];
      use.signal = signals_.find(names[i]);
      use.is_event = is_event_column(names[i], signals_);
      if (use.is_signal()) found[use.signal] = true;
      if (use.is_event && std::exchange(header.has_event_column, true)) {
        return repeated_column(names[i]);
      }
    }
    for (std::size_t signal = 0; signal < signals_.size(); ++signal) {
      if (found[signal]) continue;
      const std::string_view name = signals_.name(signal);
      const bool is_label = header.has_event_column && !signals_[signal].is_compared();
      const std::size_t similar = find_column(names, name);
      if (similar != NameIndex::absent && !header.uses[similar].is_signal()) {
        if (is_label) return column_in_other_case(names[similar], name);
        header.uses[similar].signal = signal;
      } else if (!is_label) {
        return no_column(signals_[signal], names,
                         signals_[signal].is_compared()
                             ? "correct the name, or add that column"
                             : "correct the name, or add that column or an 'event' column");
      }
    }
    for (const std::string_view name : names) {
      if (header.has_event_column && !builder_.check_encoding(name)) return builder_.problem();
    }
    return {};
  }

  static Error check_repeats(const CsvHeader& header) {
    NameIndex names;
    std::vector<bool> in_use;
    for (std::size_t i = 0; i < header.names.size(); ++i) {
      const bool used = header.uses[i].count() != 0;
      const std::size_t number = names.add(header.names[i]);
      if (number == in_use.size()) {
        in_use.push_back(used);
      } else if (used || in_use[number]) {
        return repeated_column(header.names[i]);
      }
    }
    return {};
  }

  TextBuffer& text_;
  InputBuilder& builder_;
  const TraceSignals& signals_;
  const TraceOptions& options_;
  CsvRecord record_;
  std::string separators_{",;\t|"};
};

}  // namespace timon::detail
