#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "timon/io/detail/text/byte_scan.hpp"
#include "timon/signals/detail/doubles.hpp"

namespace timon::detail {

/// As a decimal mark it never matches, because it cannot follow a number's last digit.
inline constexpr char no_mark = '0';

struct ScannedNumber {
  const char* end = nullptr;  ///< Null if there is no number.
  double value = 0;           ///< The nearest double.
  bool is_short = false;      ///< It has at most 15 digits.
};

/// The powers of ten that a double holds exactly.
inline constexpr auto exact_powers_of_ten = [] {
  std::array<double, 23> powers{1};
  for (std::size_t i = 1; i < powers.size(); ++i) powers[i] = 10 * powers[i - 1];
  return powers;
}();

/// The rest of `scan_double`, for a number with an exponent or many digits. Its `digits` end at
/// `end`, and the last `decimals` of them follow the mark.
[[gnu::noinline]] inline ScannedNumber scan_long_double(const char* at, const char* end, char point,
                                                        DigitRun digits, std::size_t decimals) {
  auto exponent = -static_cast<std::int64_t>(decimals);
  if ((*end | 0x20) == 'e') {
    const bool negative = end[1] == '-';
    end += negative || end[1] == '+' ? 2 : 1;
    const DigitRun power = scan_digits(end);
    if (power.length == 0 || power.length > 3) return {};
    end += power.length;
    exponent += (negative ? -1 : 1) * static_cast<std::int64_t>(power.value);
  }
  if (digits.length > 15 || exponent < -22 || exponent > 22)
    return {end, to_double({at, end}, point == no_mark ? '.' : point)};
  const double whole = static_cast<double>(digits.value) * (*at == '-' ? -1 : 1);
  const double power =
      exact_powers_of_ten[static_cast<std::size_t>(exponent < 0 ? -exponent : exponent)];
  return {end, exponent < 0 ? whole / power : whole * power, true};
}

/// Reads a number such as `-12.5` or `+3.3E+00`. It may read `scan_width` bytes beyond it.
///
/// Up to 15 digits and a power of ten up to 10^22 are exact as doubles, so one operation on them
/// rounds correctly (Clinger, How to Read Floating Point Numbers Accurately).
[[gnu::always_inline]] inline ScannedNumber scan_double(const char* at, char point) {
  const bool negative = *at == '-';
  const char* end = at + (negative || *at == '+' ? 1 : 0);
  DigitRun digits = scan_digits(end);
  if (digits.length == 0) return {};
  end += digits.length;
  std::size_t decimals = 0;
  if (*end == point) {
    const DigitRun fraction = scan_digits(++end);
    if (fraction.length == 0) return {};
    decimals = fraction.length;
    end += decimals;
    digits = {digits.length + decimals,
              digits.value * powers_of_ten[lesser<std::size_t>(decimals, 18)] + fraction.value};
  }
  if (digits.length > 15 || (*end | 0x20) == 'e') [[unlikely]]
    return scan_long_double(at, end, point, digits, decimals);
  const auto whole = static_cast<std::int64_t>(digits.value);
  return {end, static_cast<double>(negative ? -whole : whole) / exact_powers_of_ten[decimals],
          true};
}

}  // namespace timon::detail
