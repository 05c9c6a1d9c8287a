#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "timon/core/result.hpp"
#include "timon/io/detail/text/byte_scan.hpp"
#include "timon/io/detail/text/name_index.hpp"
#include "timon/io/detail/text/spelling.hpp"
#include "timon/io/detail/text/text_buffer.hpp"

namespace timon::detail {

inline constexpr std::size_t max_csv_columns = 1'000'000;

/// One row, split into cells. A quoted cell may hold separators, line breaks and doubled quotes.
class CsvRecord {
 public:
  /// Splits the row at the start of `text` and leaves it unread. In `interval_column`, a
  /// separator between brackets needs no quotes. If this fails, `problem()` tells why.
  bool split(TextBuffer& text, char separator, std::size_t interval_column = NameIndex::absent) {
    ranges_.clear();
    line_breaks_ = 0;
    for (end_ = 0;; ++end_) {
      if (ranges_.size() == max_csv_columns) {
        problem_ = {Errc::limit, "the row exceeds the limit of 1000000 columns; drop unused ones"};
        return false;
      }
      skip_padding(text, separator);
      if (text.at(end_) != '"') {
        scan_bare_cell(text, separator, ranges_.size() == interval_column);
      } else if (!scan_quoted_cell(text, separator)) {
        return false;
      }
      if (text.at(end_) != separator) break;
    }
    collect_cells(text);
    return true;
  }

  /// Without quotes and padding. Valid until `text` reads on.
  [[nodiscard]] std::span<const std::string_view> cells() const { return cells_; }
  [[nodiscard]] const Error& problem() const { return problem_; }

  [[nodiscard]] bool is_blank_from(std::size_t column) const {
    while (column < cells_.size() && trim_blanks(cells_[column]).empty()) ++column;
    return column >= cells_.size();
  }

  [[nodiscard]] bool spans_lines() const { return line_breaks_ != 0; }
  /// The row as it stands in `text`.
  [[nodiscard]] std::string_view text_in(const TextBuffer& text) const {
    return text.view(0, end_);
  }

  void skip_in(TextBuffer& text) const {
    text.count_lines(line_breaks_);
    text.skip_line(end_);
  }

 private:
  struct Range {
    std::size_t begin = 0;
    std::size_t end = 0;
    bool has_doubled_quotes = false;
  };

  void skip_padding(TextBuffer& text, char separator) {
    while (text.at(end_) == ' ' || (text.at(end_) == '\t' && separator != '\t')) ++end_;
  }

  void scan_bare_cell(TextBuffer& text, char separator, bool may_be_interval) {
    const std::size_t begin = end_;
    std::size_t end = end_;
    if (may_be_interval && text.at(end) == '[') {
      while (text.at(end) != ']' && !is_line_end(text.at(end))) ++end;
    }
    end_ = text.find(separator, end);
    ranges_.push_back({begin, end_});
  }

  bool scan_quoted_cell(TextBuffer& text, char separator) {
    Range range{++end_};
    for (;; ++end_) {
      if (!text.has(end_)) {
        return refuse(text, range, " lacks its closing quote; the input may be cut off");
      }
      const char c = text.at(end_);
      if (c == '\r' || (c == '\n' && text.at(end_ - 1) != '\r')) ++line_breaks_;
      if (c != '"') continue;
      range.end = end_;
      if (text.at(++end_) != '"') break;
      range.has_doubled_quotes = true;
    }
    ranges_.push_back(range);
    skip_padding(text, separator);
    if (text.at(end_) == separator || is_line_end(text.at(end_))) return true;
    return refuse(text, range, " goes on after its closing quote; double the quotes inside it");
  }

  void collect_cells(const TextBuffer& text) {
    cells_.clear();
    unescaped_.clear();
    unescaped_.reserve(end_);  // The views into it must survive its growth.
    for (const Range& range : ranges_) {
      std::string_view cell = text.view(range.begin, range.end);
      if (range.has_doubled_quotes) {
        const std::size_t begin = unescaped_.size();
        for (std::size_t i = 0; i < cell.size(); i += cell[i] == '"' ? 2U : 1U) {
          unescaped_ += cell[i];
        }
        cell = std::string_view{unescaped_}.substr(begin);
      }
      cells_.push_back(trim(cell));
    }
  }

  [[gnu::cold]] bool refuse(const TextBuffer& text, const Range& range, std::string_view reason) {
    problem_ =
        fail(Errc::bad_input, {"the cell ", shown(text.view(range.begin - 1, end_)), reason});
    return false;
  }

  std::vector<Range> ranges_;
  std::vector<std::string_view> cells_;
  std::string unescaped_;
  std::size_t end_ = 0;
  std::size_t line_breaks_ = 0;
  Error problem_;
};

}  // namespace timon::detail
