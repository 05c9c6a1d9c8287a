#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <string_view>

#include "timon/core/time.hpp"
#include "timon/io/detail/text/byte_scan.hpp"
#include "timon/io/detail/trace/plain_row.hpp"

namespace timon::detail {

/// What followed the leading stamp in the last plain row. In a sampled log most rows repeat that in
/// the columns that are read, and then one comparison stands for all their cells.
class RowPattern {
 public:
  /// Where rows seldom repeat, only a few are compared now and then.
  [[gnu::always_inline]] bool is_worth_trying() {
    if (pause_ == 0) return true;
    --pause_;
    return false;
  }

  /// Whether the row has the same cell borders at `rest`, and the same bytes in the cells that are
  /// read.
  [[nodiscard, gnu::always_inline]] bool matches(const char* rest, char separator) const {
    const std::uint32_t differences = ~equal_bits(rest, text_.data()) & span_;
    if (differences == 0) return span_ != 0;
    return (differences & read_) == 0 && (stop_bits(rest, separator) & span_) == stops_;
  }
  void count_matches(std::size_t rows) { credit_ += cells_ * static_cast<std::int64_t>(rows); }
  /// Whether it is in use, and a row that matches has these `bits`.
  [[nodiscard]] bool gives(const RowBits& bits) const {
    return pause_ == 0 && span_ != 0 && bits == bits_;
  }
  /// From `rest` to the line end.
  [[nodiscard]] std::size_t length() const { return length_; }
  [[nodiscard]] const RowBits& bits() const { return bits_; }

  /// `rest` did not match, and was then read as a plain row with these `bits`. `columns` are those
  /// after the stamp.
  [[gnu::noinline]] void learn(std::string_view rest, char separator,
                               std::span<const PlainColumn> columns, const RowBits& bits) {
    credit_ = lesser(credit_, most_credit) - cost_of_miss;
    if (credit_ < 0) {
      pause_ = 1024;
      credit_ = most_credit / 4;
    }
    if (rest.size() >= scan_width) return;
    // NOLINTBEGIN(bugprone-suspicious-stringview-data-usage): the buffer is padded.
    std::memcpy(text_.data(), rest.data(), scan_width);
    span_ = ~std::uint32_t{0} >> (scan_width - 1 - rest.size());
    const std::uint32_t stops = stop_bits(rest.data(), separator) & span_;
    // NOLINTEND(bugprone-suspicious-stringview-data-usage)
    length_ = rest.size();
    bits_ = bits;
    if (stops == stops_ && cells_ != 0) return;
    read_ = stops_ = stops;
    cells_ = std::popcount(stops) - 1;
    std::uint32_t ahead = stops;
    for (const PlainColumn& column : columns.first(static_cast<std::size_t>(cells_))) {
      const std::uint32_t begin = lowest(ahead);
      ahead -= begin;
      if (column.kind != PlainColumn::Kind::unused) read_ |= lowest(ahead) - begin;
    }
  }

 private:
  // Credit counts the time that it takes to read a cell.
  static constexpr std::int64_t cost_of_miss = 12;
  static constexpr std::int64_t most_credit = 512;

  static std::uint32_t lowest(std::uint32_t bits) { return bits & (~bits + 1); }

  std::array<char, scan_width> text_{};
  // A bit for each byte of `text_`. No row matches while `span_` is 0.
  std::uint32_t span_ = 0;
  std::uint32_t stops_ = 0;
  std::uint32_t read_ = 0;
  std::uint32_t pause_ = 0;
  std::size_t length_ = 0;
  RowBits bits_;
  std::int64_t cells_ = 0;
  std::int64_t credit_ = most_credit;
};

}  // namespace timon::detail
