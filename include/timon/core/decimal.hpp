#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <compare>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <string_view>

#include "timon/core/text.hpp"
#include "timon/core/time.hpp"

namespace timon {

/// A non-negative number as people write it, without the rounding of floating point.
struct Decimal {
  std::uint64_t whole = 0;
  std::uint64_t fraction = 0;  ///< In units of 10^-18.
  bool truncated = false;      ///< The text had more digits: the number is slightly larger.

  friend constexpr auto operator<=>(const Decimal&, const Decimal&) = default;
};

namespace detail {

inline constexpr std::uint64_t billion = 1'000'000'000;
inline constexpr std::uint64_t decimal_one = billion * billion;

constexpr std::uint64_t power_of_ten(std::int64_t exponent) {
  std::uint64_t power = 1;
  for (; exponent > 0; --exponent) power *= 10;
  return power;
}

/// The number after an `e`. It saturates far beyond where any digit still counts.
constexpr std::optional<std::int64_t> parse_exponent(std::string_view text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  if (text.empty()) return std::nullopt;
  std::int64_t exponent = 0;
  for (const char c : text) {
    if (!is_digit(c)) return std::nullopt;
    exponent = lesser<std::int64_t>(exponent * 10 + (c - '0'), 1'000'000'000'000);
  }
  return negative ? -exponent : exponent;
}

/// Adds `digit * 10^place`. False if the whole part no longer fits.
constexpr bool add_digit(Decimal& number, std::uint64_t digit, std::int64_t place) {
  if (digit == 0) return true;
  if (place < -18) {
    number.truncated = true;
  } else if (place < 0) {
    number.fraction += digit * power_of_ten(18 + place);
  } else {
    const std::uint64_t headroom = std::numeric_limits<std::uint64_t>::max() - number.whole;
    if (place > 19 || digit > headroom / power_of_ten(place)) return false;
    number.whole += digit * power_of_ten(place);
  }
  return true;
}

/// Reads `12`, `1.5`, `.5` or `2.5e-3`, with `point` as the decimal mark. Empty if `text` is no
/// such number, or is 2^64 or more.
constexpr std::optional<Decimal> parse_decimal(std::string_view text, char point = '.') {
  std::size_t end = 0;
  while (end < text.size() && is_digit(text[end])) ++end;
  auto place = static_cast<std::int64_t>(end);
  const bool has_point = end < text.size() && text[end] == point;
  if (has_point) ++end;
  while (end < text.size() && is_digit(text[end])) ++end;
  if (end == (has_point ? 1U : 0U)) return std::nullopt;
  if (end < text.size()) {
    const auto exponent = parse_exponent(text.substr(end + 1));
    if ((text[end] != 'e' && text[end] != 'E') || !exponent) return std::nullopt;
    place += *exponent;
  }
  Decimal number;
  for (const char c : text.substr(0, end)) {
    if (c == point) continue;
    if (!add_digit(number, static_cast<std::uint64_t>(c - '0'), --place)) return std::nullopt;
  }
  return number;
}

/// Negative if `c` is no hexadecimal digit.
constexpr int hex_digit(char c) {
  if (is_digit(c)) return c - '0';
  return (c | 0x20) >= 'a' && (c | 0x20) <= 'f' ? (c | 0x20) - 'a' + 10 : -1;
}

/// Reads hexadecimal digits without a prefix. Empty if they are none, or 2^64 or more.
constexpr std::optional<Decimal> parse_hex_digits(std::string_view text) {
  Decimal number;
  for (const char c : text) {
    if (hex_digit(c) < 0 || number.whole >> 60U != 0) return std::nullopt;
    number.whole = number.whole << 4U | static_cast<std::uint64_t>(hex_digit(c));
  }
  return text.empty() ? std::nullopt : std::optional{number};
}

/// Reads a number such as `0x1F`.
constexpr std::optional<Decimal> parse_hexadecimal(std::string_view text) {
  if (!text.starts_with("0x") && !text.starts_with("0X")) return std::nullopt;
  return parse_hex_digits(text.substr(2));
}

/// `number * factor`, rounded down.
struct Scaled {
  Time floor = 0;
  bool exact = true;
};

/// Empty if the product does not fit. `factor` lies in [1, 2 * 10^18].
constexpr std::optional<Scaled> scale(const Decimal& number, Time factor) {
  if (number.whole >= static_cast<std::uint64_t>(end_of_time / factor) - 1) return std::nullopt;
  // Long multiplication in base 10^9, because 32-bit targets have no 128-bit integers.
  const auto wide = static_cast<std::uint64_t>(factor);
  const std::uint64_t high = number.fraction / billion;
  const std::uint64_t low = number.fraction % billion;
  const std::uint64_t last = low * (wide % billion);
  const std::uint64_t middle = high * (wide % billion) + low * (wide / billion) + last / billion;
  const std::uint64_t part = high * (wide / billion) + middle / billion;
  return Scaled{static_cast<Time>(number.whole * wide + part),
                last % billion == 0 && middle % billion == 0 && !number.truncated};
}

/// The digits after the point, without trailing zeros.
constexpr Text fraction_digits(const Decimal& number) {
  const Text padded = digits(decimal_one + number.fraction);
  return Text{padded.substr(1, padded.find_last_not_of('0'))};
}

}  // namespace detail

constexpr Text to_string(const Decimal& number) {
  if (number.fraction == 0) return detail::digits(number.whole);
  return detail::concat({detail::digits(number.whole), ".", detail::fraction_digits(number)});
}

}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
