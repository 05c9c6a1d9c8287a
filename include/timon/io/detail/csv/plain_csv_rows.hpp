#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/io/detail/csv/csv_header.hpp"
#include "timon/io/detail/csv/known_rows.hpp"
#include "timon/io/detail/csv/row_pattern.hpp"
#include "timon/io/detail/text/byte_scan.hpp"
#include "timon/io/detail/text/number_scan.hpp"
#include "timon/io/detail/text/text_buffer.hpp"
#include "timon/io/detail/trace/batch_filler.hpp"
#include "timon/io/detail/trace/input_builder.hpp"
#include "timon/io/detail/trace/plain_row.hpp"

namespace timon::detail {

/// The fast path of a CSV reader. It takes only buffered rows that are a `PlainRow`, and stops
/// before any other. So it never waits, and leaves all errors to the general path.
class PlainCsvRows {
 public:
  PlainCsvRows() = default;
  PlainCsvRows(const CsvHeader& header, const InputBuilder& builder)
      : separator_{header.separator},
        starts_with_stamp_{header.stamps.time == 0},
        names_events_{header.has_event_column} {
    for (const ColumnUse& use : header.uses) columns_.push_back(builder.plain_column_of(use));
    columns_.emplace_back();
  }

  /// It takes no rows until `resume`.
  void suspend() { is_on_ = false; }

  /// After a row of the general path, which may have settled the kind of stamps and the decimal
  /// mark.
  void resume(InputBuilder& builder) {
    is_on_ = builder.takes_plain_rows();
    const char mark = builder.numbers().settled_mark();
    decimal_mark_ = mark == '\0' || mark == separator_ ? no_mark : mark;
  }

  /// False, with nothing read, unless a whole `PlainRow` is buffered.
  [[gnu::always_inline]] bool read_row(TextBuffer& text, InputBuilder& builder) {
    if (!is_on_) return false;
    PlainRow row{{}, {}, names_events_, builder.clear_numbers()};
    // A row that repeats the pattern has its bits, but would lack its numbers.
    const char* const end = builder.has_numbers()
                                ? read_cells<true>(text.data(), builder.signals(), row)
                                : scan_row(text.data(), builder.signals(), row);
    if (end == nullptr || !builder.finish(row, text.line())) return false;
    text.skip_line(static_cast<std::size_t>(end - text.data()));
    return true;
  }

  /// Reads buffered plain rows, one a line, for as long as `batch` accepts their stamps.
  [[gnu::always_inline]] void read_batch(TextBuffer& text, InputBuilder& builder,
                                         BatchFiller& batch) {
    if (!is_on_ || builder.has_numbers() || !builder.keeps_stamps()) return;
    TraceValuation& valuation = builder.valuation();
    const bool may_know = starts_with_stamp_ && !valuation.holds_values();
    for (;;) {
      if (may_know && known_.is_worth_trying()) known_.read(text, decimal_mark_, batch);
      if (batch.next == batch.end) return;
      PlainRow row{{}, {}, names_events_};
      const char* const end = scan_row(text.data(), builder.signals(), row);
      if (end == nullptr || !valuation.allows_first_word(row, row.names_events) ||
          !batch.accepts(row.stamp))
        return;
      const std::uint64_t holds = valuation.apply_first_word(row);
      batch.add(holds);
      // A carriage return alone also ends a row, but no tail.
      if (may_know && end[*end == '\r' ? 1 : 0] == '\n')
        known_.learn(text.data(), decimal_mark_, holds);
      text.skip_line(static_cast<std::size_t>(end - text.data()));
      if (pattern_.gives(row)) read_repeats(text, batch, holds);
    }
  }

 private:
  /// Adds to a batch the rows that match the pattern, which gives the bits of the last row. So they
  /// leave all values as they are. Any line end but a buffered LF or CRLF is left to `skip_line`.
  [[gnu::always_inline]] void read_repeats(TextBuffer& text, BatchFiller& filled,
                                           std::uint64_t holds) {
    const RowPattern pattern = pattern_;  // A copy stays in registers.
    BatchFiller batch = filled;
    const char* row = text.data();
    for (Decimal stamp;;) {
      const char* const rest = scan_number(row, decimal_mark_, stamp);
      if (rest == nullptr || !pattern.matches(rest, separator_)) break;
      const char* end = rest + pattern.length();
      if (*end == '\r') ++end;
      if (*end != '\n' || !batch.accepts(stamp)) break;
      batch.add(holds);
      row = end + 1;
    }
    const auto rows = static_cast<std::size_t>(batch.next - std::exchange(filled, batch).next);
    pattern_.count_matches(rows);
    text.count_lines(rows);
    text.skip(static_cast<std::size_t>(row - text.data()));
  }

  /// The line end, or null.
  [[gnu::always_inline]] const char* scan_row(const char* start, const TraceSignals& signals,
                                              PlainRow& row) {
    const char* const rest = starts_with_stamp_ && pattern_.is_worth_trying()
                                 ? scan_number(start, decimal_mark_, row.stamp)
                                 : nullptr;
    if (rest != nullptr && pattern_.matches(rest, separator_)) {
      pattern_.count_matches(1);
      static_cast<RowBits&>(row) = pattern_.bits();
      return rest + pattern_.length();
    }
    const char* const end = read_cells<false>(start, signals, row);
    if (end != nullptr && rest != nullptr)
      pattern_.learn({rest, end}, separator_, std::span{columns_}.subspan(1), RowBits{row});
    return end;
  }

  /// The line end, or null.
  template <bool with_numbers>
  [[gnu::always_inline]] const char* read_cells(const char* cell, const TraceSignals& signals,
                                                PlainRow& row) const {
    const char separator = separator_;
    StopScanner stops{cell, separator};
    const PlainColumn* column = columns_.data();
    const char* end = nullptr;
    do {
      end = stops.next();
      if (with_numbers && column->kind == PlainColumn::Kind::number) {
        if (cell != end && read_plain_number(cell, decimal_mark_, *column->signal, row) != end)
          return nullptr;
      } else if (!read_cell(*column, {cell, end}, signals, row)) {
        return nullptr;
      }
      ++column;
      cell = end + 1;
    } while (*end == separator);
    return is_line_end(*end) && column == &columns_.back() ? end : nullptr;
  }

  [[gnu::always_inline]] bool read_cell(const PlainColumn& column, std::string_view cell,
                                        const TraceSignals& signals, PlainRow& row) const {
    if (column.kind == PlainColumn::Kind::truth) [[likely]] {
      const std::uint64_t truth = common_truths.find(cell);
      if (truth >= CommonTruths::unknown) [[unlikely]]
        return cell.empty();
      row.given |= column.mask;
      row.values |= column.mask * truth;
      return true;
    }
    if (column.kind == PlainColumn::Kind::time) {
      // NOLINTNEXTLINE(bugprone-suspicious-stringview-data-usage): a separator ends the scan.
      return scan_number(cell.data(), decimal_mark_, row.stamp) == cell.data() + cell.size();
    }
    if (column.kind == PlainColumn::Kind::unused) return true;
    if (column.kind != PlainColumn::Kind::event)
      return column.kind == PlainColumn::Kind::text && read_plain_text(cell, *column.signal, row);
    row.labels = plain_label(cell, signals);
    return row.labels != 0 || cell.empty();
  }

  std::vector<PlainColumn> columns_;  ///< One more, not plain, stops a row that is too long.
  RowPattern pattern_;
  KnownRows known_;
  char separator_ = ',';
  char decimal_mark_ = no_mark;
  bool starts_with_stamp_ = false;
  bool names_events_ = false;
  bool is_on_ = false;
};

}  // namespace timon::detail
