#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/io/detail/csv/csv_header.hpp"
#include "timon/io/detail/csv/csv_record.hpp"
#include "timon/io/detail/csv/plain_csv_rows.hpp"
#include "timon/io/detail/csv/row_width.hpp"
#include "timon/io/detail/text/text_buffer.hpp"
#include "timon/io/detail/trace/next_input.hpp"
#include "timon/io/detail/trace/trace_types.hpp"

namespace timon::detail {

/// Reads a table with a header, one event a row. It is the general path, for the rows that
/// `PlainCsvRows` does not take.
class TableReader {
 public:
  TableReader(ByteSource source, TraceOptions options)
      : text_{std::move(source), options.name, options.on_warning},
        builder_{options},
        options_{std::move(options)} {
    if (builder_.problem().code != Errc::none) text_.fail(builder_.problem());
  }

  [[gnu::always_inline]] const TraceInput* next() {
    return plain_.read_row(text_, builder_) ? builder_.input() : next_slowly();
  }

  [[nodiscard]] const Error& error() const { return text_.error(); }

 private:
  friend struct BatchAccess;

  [[gnu::noinline]] const TraceInput* next_slowly() {
    return next_input(text_, builder_, [this] { return read_any_row(); });
  }

  bool read_any_row() {
    plain_.suspend();
    if (header_.uses.empty() && !read_header()) return false;
    while (text_.has(0)) {
      // Without the space it may be a spreadsheet's error, such as #N/A.
      if (header_.stamps.time == 0 && text_.at(0) == '#' && text_.at(1) == ' ') {
        text_.skip_line(text_.line_length());
        continue;
      }
      if (!record_.split(text_, header_.separator, header_.stamps.time)) {
        return text_.fail(record_.problem());
      }
      const bool is_data = !holds_no_data() && !take_units();
      if (text_.failed() || (is_data && !(check_width() && read_cells()))) return false;
      if (record_.spans_lines()) warn_of_swallowed_row();
      record_.skip_in(text_);
      if (!is_data) continue;
      plain_.resume(builder_);
      return true;
    }
    return false;
  }

  bool read_header() {
    std::optional<CsvHeader> header = CsvHeaderSearch{text_, builder_, options_}.run();
    if (!header) return false;
    header_ = std::move(*header);
    builder_.numbers() = NumberStyle{header_.separator == ';' ? ',' : '.'};
    for (const ColumnUse& use : header_.uses) {
      if (use.is_signal() && builder_.signals()[use.signal].is_proposition()) {
        builder_.valuation().declare_column(builder_.signals()[use.signal].bit);
      }
    }
    plain_ = PlainCsvRows{header_, builder_};
    width_ = RowWidth{header_, builder_.signals()};
    builder_.declare_unit(header_.stamps.unit, !options_.time_column.empty());
    if (header_.stamps.rival != NameIndex::absent)
      text_.warn_on_line(
          header_.line,
          {rival_warning(std::vector<std::string_view>(header_.names.begin(), header_.names.end()),
                         header_.stamps)});
    return true;
  }

  /// A blank row, a comment, or the header again, as in files that were joined.
  bool holds_no_data() {
    const std::span<const std::string_view> cells = record_.cells();
    if (record_.is_blank_from(0)) return true;
    if (cells.size() == 1 && width_.named() > 1 && cells[0].starts_with('#')) return true;
    if (cells.size() != header_.names.size()) return false;
    for (std::size_t i = 0; i < cells.size(); ++i) {
      if (cleaned(cells[i]) != header_.names[i]) return false;
    }
    return header_.stamps.time == NameIndex::absent ||
           !is_digit(header_.names[header_.stamps.time][0]);
  }

  /// The row after the header may give units. That of the time is taken.
  bool take_units() {
    if (!std::exchange(may_have_units_, false) || record_.cells().size() < width_.used())
      return false;
    const std::size_t time = header_.stamps.time;
    const std::string stamp{time == NameIndex::absent ? "" : cleaned(record_.cells()[time])};
    if (const auto unit = seconds_in_written_unit(stamp)) {
      builder_.declare_unit(*unit);
      return true;
    }
    // ROS counts nanoseconds, but other tools start a comment with `%` too.
    if (time != NameIndex::absent && header_.names[time] == "%time" &&
        (lesser(stamp.find('.'), stamp.size()) > 15 || header_.names.back().starts_with("field")))
      builder_.declare_unit(*seconds_in_unit("ns"), true);
    return stamp.find_first_of("0123456789") == std::string::npos && has_words_for_numbers();
  }

  /// Whether some cell for a number is a word, and none is anything else but empty.
  bool has_words_for_numbers() {
    bool found = false;
    std::size_t doubtful = NameIndex::absent;
    for (std::size_t i = 0; i < width_.used(); ++i) {
      const ColumnUse& use = header_.uses[i];
      const std::string_view cell = cleaned(record_.cells()[i]);
      if (!use.is_signal() || !builder_.signals()[use.signal].is_number() || cell.empty()) continue;
      if (is_digit(cell[0]) || parse_huge(cell) || parse_signed(cell, ',') || says_no_value(cell) ||
          (!options_.hex_columns.empty() && parse_hex_digits(cell)))
        return false;
      // Without a stamp to tell, a word in `a == b` may as well be the first value.
      if (header_.stamps.time != NameIndex::absent || builder_.signals()[use.signal].needs_number)
        found = true;
      else if (!parse_truth(cell))
        doubtful = i;
    }
    return found || (doubtful != NameIndex::absent && has_number_below(doubtful));
  }

  /// Whether the line after the present row has a number in `column`.
  bool has_number_below(std::size_t column) {
    std::size_t start = record_.text_in(text_).size();
    while (text_.has(start) && is_line_end(text_.at(start))) ++start;
    const std::size_t end = text_.find('\n', start);
    std::string_view rest = text_.view(start, end);
    for (; column != 0; --column)
      rest.remove_prefix(lesser(rest.find(header_.separator), rest.size() - 1) + 1);
    rest = rest.substr(0, rest.find(header_.separator));
    const bool is_number =
        rest.find_first_not_of("0123456789+-.,eE\" ") == std::string_view::npos &&
        rest.find_first_of("0123456789") != std::string_view::npos;
    // Reading on may have moved the bytes that the cells view.
    return record_.split(text_, header_.separator, header_.stamps.time) && is_number;
  }

  bool check_width() {
    const std::size_t width = record_.cells().size();
    const RowWidth::Fit fit = width_.judge(record_, record_.text_in(text_).size() == text_.size());
    if (fit == RowWidth::Fit::fits) return true;
    if (fit == RowWidth::Fit::has_surplus && std::exchange(has_surplus_, true)) return true;
    const Text complaint = concat({"the row ", shown(record_.text_in(text_)), " has ",
                                   digits(width), width == 1 ? " cell" : " cells",
                                   ", but the header has ", digits(width_.named()), "; "});
    if (fit != RowWidth::Fit::has_surplus)
      return text_.refuse({complaint, fit == RowWidth::Fit::too_short
                                          ? "complete or remove the row"
                                          : "quote the cells that hold the separator"});
    text_.warn({complaint, "the last ones of such rows are ignored"});
    return true;
  }

  /// A writer that never quotes may still write `"`, for inches or for ditto. Two such cells read
  /// as one that holds the rows between them.
  [[gnu::cold]] void warn_of_swallowed_row() {
    std::string_view rest = record_.text_in(text_);
    for (std::size_t end = rest.find_first_of("\r\n"); end != std::string_view::npos;) {
      rest.remove_prefix(end + 1);
      end = rest.find_first_of("\r\n");
      if (!resembles_row(rest.substr(0, end))) continue;
      return text_.warn(
          {"a quoted cell runs on over ", shown(rest.substr(0, end)),
           ", which looks like a row but is not read as one; if the quote is part of the "
           "text, put the cell in quotes and double it"});
    }
  }

  /// Whether `line` has enough cells, and a stamp where one belongs.
  [[nodiscard]] bool resembles_row(std::string_view line) const {
    for (std::size_t column = 0; column < width_.named(); ++column) {
      const std::string_view cell = trim(line.substr(0, line.find(header_.separator)));
      if (column == header_.stamps.time && cell.find_first_of("0123456789") > 1) return false;
      if (column + 1 == width_.named()) break;
      if (line.find(header_.separator) == std::string_view::npos) return false;
      line.remove_prefix(line.find(header_.separator) + 1);
    }
    return true;
  }

  bool read_cells() {
    builder_.begin(text_.line());
    for (std::size_t i = 0; i < width_.used(); ++i) {
      const ColumnUse& use = header_.uses[i];
      if (use.count() == 0) continue;
      if ((use.is_time && !read_stamp()) || !builder_.set_cell(use, cleaned(record_.cells()[i])))
        return text_.fail(builder_.problem());
    }
    return builder_.finish(header_.has_event_column) || text_.fail(builder_.problem());
  }

  bool read_stamp() {
    const TimeColumn& stamps = header_.stamps;
    if (stamps.date == NameIndex::absent)
      return builder_.set_stamp(cleaned(record_.cells()[stamps.time]));
    date_ = cleaned(record_.cells()[stamps.date]);
    return builder_.set_stamp(date_, cleaned(record_.cells()[stamps.time]), stamps.is_pair);
  }

  std::string_view cleaned(std::string_view cell) { return trim_blanks(builder_.decode(cell)); }

  TextBuffer text_;
  InputBuilder builder_;
  TraceOptions options_;
  CsvHeader header_;
  CsvRecord record_;
  PlainCsvRows plain_;
  RowWidth width_;
  std::string date_;
  bool may_have_units_ = true;
  bool has_surplus_ = false;
};

/// What `observe_batch` needs of a reader.
struct BatchAccess {
  TableReader& reader;

  [[nodiscard]] std::size_t propositions() const { return reader.options_.propositions.size(); }
  /// Of the next row.
  [[nodiscard]] std::size_t line() const { return reader.text_.line(); }
  [[gnu::always_inline]] void read_plain_rows(BatchFiller& batch) const {
    reader.plain_.read_batch(reader.text_, reader.builder_, batch);
  }
  /// One of those rows as an input.
  [[nodiscard]] const TraceInput* recall(const Decimal& stamp, std::uint64_t holds,
                                         std::size_t line) const {
    reader.builder_.recall(stamp, holds, line);
    return reader.builder_.input();
  }
};

}  // namespace timon::detail
