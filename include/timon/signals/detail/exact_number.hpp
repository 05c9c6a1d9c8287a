#pragma once

#include <array>
#include <charconv>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>

#include "timon/core/decimal.hpp"
#include "timon/core/detail/value_words.hpp"
#include "timon/core/text.hpp"

// Numbers that `a == b` must not compare as doubles: long identifiers, and those out of range.
namespace timon::detail {

/// From here on, several whole numbers round to one double.
inline constexpr std::uint64_t least_rounded_integer = std::uint64_t{1} << 53U;

/// Whether numbers that round to `nearest` can differ by 1 or more, or in their first digits.
constexpr bool is_coarse(double nearest) {
  const double size = nearest < 0 ? -nearest : nearest;
  return size >= static_cast<double>(least_rounded_integer) ||
         size < std::numeric_limits<double>::min();
}

/// One spelling for all decimals of equal value, such as `-15e2` for `-1500.0`. A text whose
/// exponent no program would write for a number, such as the hash `0e462097`, stays as it is.
inline std::string canonical_spelling(std::string_view decimal) {
  constexpr std::int64_t largest_exponent = 9999;
  const std::size_t letter = lesser(decimal.find_first_of("eE"), decimal.size());
  std::int64_t exponent =
      letter == decimal.size() ? 0 : parse_exponent(decimal.substr(letter + 1)).value_or(0);
  if (exponent > largest_exponent || exponent < -largest_exponent) return std::string{decimal};
  std::string form;
  bool in_fraction = false;
  for (const char c : without_sign(decimal.substr(0, letter))) {
    if (!is_digit(c)) {
      in_fraction = true;
      continue;
    }
    if (c != '0' || !form.empty()) form += c;
    if (in_fraction) --exponent;
  }
  if (form.empty()) return "0";
  for (; form.ends_with('0'); ++exponent) form.pop_back();
  if (decimal.starts_with('-')) form.insert(form.begin(), '-');
  return form.append("e").append(std::string_view{signed_digits(exponent)});
}

/// The `canonical_spelling` of `decimal`, unless the coarse double `nearest` can stand for it.
///
/// A double stands for its shortest decimal and no other. So of two different decimals that round
/// to it, at least one has a form, and a decimal with a form equals none without.
[[gnu::noinline]] inline std::optional<std::string> exact_form(std::string_view decimal,
                                                               double nearest) {
  if (decimal == "0" || spells_infinity(decimal)) return std::nullopt;
  std::array<char, 32> digits{};
  char* const begin = digits.data();
  char* const end =
      std::to_chars(begin, begin + digits.size(), nearest, std::chars_format::scientific).ptr;
  const std::string_view shortest{begin, end};
  std::string form = canonical_spelling(decimal);
  if (!spells_infinity(shortest) && form == canonical_spelling(shortest)) return std::nullopt;
  return form;
}

/// To follow "the value ... of ... is", for such a number in a signal that cannot take a `Symbol`.
inline constexpr std::string_view inexact_number_remedy =
    "beyond the precision or range of a double, so == between signals is exact only if the signal "
    "is not also ordered, compared with a number or calculated with; check those apart, or write "
    "a - b == 0 to compare rounded values";

}  // namespace timon::detail
