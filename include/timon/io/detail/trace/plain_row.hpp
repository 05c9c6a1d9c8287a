#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "timon/core/detail/value_words.hpp"
#include "timon/io/detail/text/byte_scan.hpp"
#include "timon/io/detail/text/number_scan.hpp"
#include "timon/io/detail/trace/column_names.hpp"
#include "timon/io/detail/trace/trace_signals.hpp"
#include "timon/io/detail/trace/trace_valuation.hpp"
#include "timon/signals/detail/exact_number.hpp"

// The fast path of CSV and JSON Lines. A reader scans buffered bytes into a `PlainRow`, and
// `InputBuilder::finish` makes that the input. Any other row takes the general path, cell by cell.
namespace timon::detail {

/// A row of a bare stamp, common truth values, bare numbers, ASCII text and known labels, for up to
/// 64 propositions.
struct PlainRow : RowBits {
  Decimal stamp{};
  bool names_events = false;
  double* numbers = nullptr;  ///< The slots to fill.
};

/// A column or key as the fast path sees it.
struct PlainColumn {
  enum class Kind : std::uint8_t { truth, time, event, unused, number, text, not_plain };
  Kind kind = Kind::not_plain;
  std::uint64_t mask = 0;               ///< The proposition of a `truth` column.
  const TableSignal* signal = nullptr;  ///< Of a `number` or `text` column.
};

inline PlainColumn plain_column(const ColumnUse& use, const TraceSignals& signals) {
  if (use.count() == 0) return {PlainColumn::Kind::unused};
  if (use.count() > 1 || use.is_key) return {};
  if (use.is_time) return {PlainColumn::Kind::time};
  if (use.is_event) return {PlainColumn::Kind::event};
  const TableSignal& signal = signals[use.signal];
  if (signal.is_proposition()) {
    if (signal.is_compared() || signal.bit >= 64) return {};
    return {PlainColumn::Kind::truth, std::uint64_t{1} << signal.bit};
  }
  for (const SignalTest& test : signal.tests) {
    if (test.bit >= 64 || test.comparison.is_text == signal.is_number()) return {};
  }
  return {signal.is_number() ? PlainColumn::Kind::number : PlainColumn::Kind::text, 0, &signal};
}

/// Reads the number at `at` into the row. Returns its end, or null if it is left to the general
/// path.
[[gnu::always_inline]] inline const char* read_plain_number(const char* at, char point,
                                                            const TableSignal& signal,
                                                            PlainRow& row) {
  const ScannedNumber number = scan_double(at, point);
  if (number.end == nullptr) return nullptr;
  if (!number.is_short && signal.is_equated && is_coarse(number.value)) [[unlikely]]
    return nullptr;
  row.numbers[signal.slot] = number.value;
  for (const SignalTest& test : signal.tests) {
    bool holds = in_relation(number.value, test.comparison.relation, test.threshold);
    if (number.value == test.threshold && !(number.is_short && test.is_shortest)) [[unlikely]] {
      const auto exact = parse_signed({at, number.end}, point == no_mark ? '.' : point);
      if (!exact) return nullptr;
      holds = test.comparison.holds(*exact);
    }
    row.given |= std::uint64_t{1} << test.bit;
    row.values |= std::uint64_t{holds ? 1U : 0U} << test.bit;
  }
  return number.end;
}

/// Does the signal's tests on `text`. False if that needs decoding or trimming, and so is left to
/// the general path.
inline bool read_plain_text(std::string_view text, const TableSignal& signal, RowBits& row) {
  if (text.empty()) return true;
  if (!is_all_ascii(text) || is_space(text.front()) || is_space(text.back())) return false;
  for (const SignalTest& test : signal.tests) {
    row.given |= std::uint64_t{1} << test.bit;
    row.values |= std::uint64_t{test.comparison.holds(text) ? 1U : 0U} << test.bit;
  }
  return true;
}

/// The mask of the proposition `label`, or 0 if there is none or the label needs cleaning.
inline std::uint64_t plain_label(std::string_view label, const TraceSignals& signals) {
  const std::size_t bit = signals.bit_of(label);
  if (bit >= 64 || !is_all_ascii(label) || trim(label).size() != label.size()) return 0;
  return std::uint64_t{1} << bit;
}

/// The commonest spellings in a perfect hash table, so that their value costs no branch.
class CommonTruths {
 public:
  static constexpr std::uint64_t unknown = 2;

  constexpr CommonTruths() {
    while (!fill()) multiplier_ = multiplier_ * 0x9E37'79B9'7F4A'7C15 + 2;
  }

  /// 0, 1 or at least `unknown`. `cell` holds no zero byte, and eight bytes can be read at it.
  [[nodiscard]] std::uint64_t find(std::string_view cell) const {
    if (cell.size() >= 8) return unknown;
    // NOLINTNEXTLINE(bugprone-suspicious-stringview-data-usage): the buffer is padded.
    const std::uint64_t word = first_bytes(load_word(cell.data()), cell.size());
    return slots_[slot_of(word)] ^ (word << 1);
  }

 private:
  static constexpr std::uint64_t vacant = ~std::uint64_t{0};

  [[nodiscard]] constexpr std::size_t slot_of(std::uint64_t word) const {
    return static_cast<std::uint32_t>(word * multiplier_ >> 58);
  }

  constexpr bool fill() {
    slots_.fill(vacant);
    for (const std::string_view text :
         {"0", "1", "0.0", "1.0", "false", "true", "False", "True", "FALSE", "TRUE", "no", "yes"}) {
      std::uint64_t& slot = slots_[slot_of(word_of(text))];
      if (slot != vacant) return false;
      slot = word_of(text) << 1 | (*parse_truth(text) ? 1U : 0U);
    }
    return true;
  }

  std::array<std::uint64_t, 64> slots_{};
  std::uint64_t multiplier_ = 1;
};

inline constexpr CommonTruths common_truths;

}  // namespace timon::detail
