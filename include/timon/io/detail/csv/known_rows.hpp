#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <vector>

#include "timon/io/detail/text/byte_scan.hpp"
#include "timon/io/detail/text/text_buffer.hpp"
#include "timon/io/detail/trace/batch_filler.hpp"

namespace timon::detail {

/// The propositions that held in earlier rows, by the *tail* of each: its text from the end of a
/// leading stamp up to and including the line feed. A table of a few truth values has only a few
/// tails. Finding one takes no branch, so values that change at random cost no more than constant
/// ones.
class KnownRows {
 public:
  /// Where rows are seldom found, as when a column that is not read holds measurements, it is only
  /// tried now and then.
  bool is_worth_trying() {
    if (pause_ == 0) return !rows_.empty();
    --pause_;
    return false;
  }

  /// Reads buffered rows for as long as their tails are known and the batch accepts their stamps,
  /// which have the decimal `mark`. It `is_worth_trying`.
  [[gnu::noinline]] void read(TextBuffer& text, char mark, BatchFiller& filled) {
    BatchFiller batch = filled;
    const Row* const known = rows_.data();
    const char* row = text.data();
    // The search for the line feed starts as far in as the first stamp has whole digits, so that
    // the next row need not wait for this one's stamp. If that misses one, no tail matches. It ends
    // within the padding of the buffer.
    const std::size_t lead = lesser(scan_digits(row).length, scan_width);
    for (Decimal stamp;;) {
      const std::uint32_t feeds = line_feeds(row + lead);
      const char* const first = scan_number(row, mark, stamp);
      if (feeds == 0 || first == nullptr) [[unlikely]]
        break;
      const char* const last = row + lead + static_cast<unsigned>(std::countr_zero(feeds));
      const auto distance = static_cast<std::size_t>(last - first);
      if (distance >= scan_width) [[unlikely]]
        break;
      const std::uint32_t span = span_of(distance);
      const Row& found = known[slot_of(first, span)];
      if ((~equal_bits(first, found.tail.data()) & span) != 0 || !batch.accepts(stamp)) [[unlikely]]
        break;
      batch.add(found.holds);
      row = last + 1;
    }
    const std::ptrdiff_t rows = batch.next - filled.next;
    filled = batch;
    text.count_lines(static_cast<std::size_t>(rows));
    text.skip(static_cast<std::size_t>(row - text.data()));
    count_finds(rows);
  }

  /// The plain `row` has given `holds`, and always would.
  [[gnu::always_inline]] void learn(const char* row, char mark, std::uint64_t holds) {
    if (pause_ == 0) add(row, mark, holds);
  }

 private:
  struct Row {
    std::array<char, scan_width> tail{};  ///< Zeros follow it, so it has one line feed.
    std::uint64_t holds = 0;
  };

  static constexpr unsigned slot_bits = 10;
  // Credit counts the time that a row saves by being found.
  static constexpr std::ptrdiff_t cost_of_miss = 2;
  static constexpr std::ptrdiff_t most_credit = 1024;

  /// Bit i tells whether `at[i]` is one.
  [[gnu::always_inline]] static std::uint32_t line_feeds(const char* at) {
    static constexpr auto all = [] {
      std::array<char, scan_width> bytes{};
      bytes.fill('\n');
      return bytes;
    }();
    return equal_bits(at, all.data());
  }

  /// A bit for each byte up to and including the one at `distance`.
  static std::uint32_t span_of(std::size_t distance) {
    return static_cast<std::uint32_t>((std::uint64_t{2} << distance) - 1);
  }

  /// The lowest bits of the bytes tell 0 from 1, and the words for truth values from each other.
  [[gnu::always_inline]] static std::size_t slot_of(const char* tail, std::uint32_t span) {
    return ((odd_bits(tail) & span) + span) * 0x9E37'79B1U >> (32 - slot_bits);
  }

  [[gnu::noinline]] void add(const char* row, char mark, std::uint64_t holds) {
    Decimal stamp;
    const char* const tail = scan_number(row, mark, stamp);
    const std::uint32_t feeds = line_feeds(tail);
    if (feeds == 0) return count_finds(0);
    rows_.resize(std::size_t{1} << slot_bits);
    const auto distance = static_cast<std::size_t>(std::countr_zero(feeds));
    Row& place = rows_[slot_of(tail, span_of(distance))];
    place = {.holds = holds};
    std::memcpy(place.tail.data(), tail, distance + 1);
  }

  /// So many `rows` were found before one was not.
  void count_finds(std::ptrdiff_t rows) {
    credit_ = lesser(credit_ + rows, most_credit) - cost_of_miss;
    if (credit_ >= 0) return;
    pause_ = 8192;
    credit_ = most_credit / 8;
  }

  std::vector<Row> rows_;  // Empty until it learns one.
  std::uint32_t pause_ = 0;
  std::ptrdiff_t credit_ = most_credit;
};

}  // namespace timon::detail
