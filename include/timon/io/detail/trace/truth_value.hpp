#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "timon/core/decimal.hpp"
#include "timon/io/detail/text/byte_scan.hpp"
#include "timon/io/detail/text/spelling.hpp"

// The ways in which cells say true, false or nothing.
namespace timon::detail {

constexpr std::optional<bool> parse_truth(std::string_view text) {
  if (spells(text, {"1", "true", "yes", "on", "t", "y"})) return true;
  if (spells(text, {"0", "false", "no", "off", "f", "n"})) return false;
  // Spreadsheets write Booleans in their own language.
  if (spells(text, {"wahr", "vrai", "vero", "verdadero", "verdadeiro", "waar"})) return true;
  if (spells(text, {"falsch", "faux", "falso", "onwaar"})) return false;
  const auto number = parse_decimal(text, text.find(',') == std::string_view::npos ? '.' : ',');
  if (number == Decimal{0} || number == Decimal{1}) return number->whole == 1;
  return std::nullopt;
}

constexpr bool says_no_value(std::string_view text) {
  return spells(text, {"", "na", "n/a", "#n/a", "nan", "null", "none"});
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
