#pragma once

#include <cstddef>
#include <initializer_list>
#include <optional>
#include <string_view>

#include "timon/core/decimal.hpp"
#include "timon/core/text.hpp"

// How programs write truth values, infinities and NaN.
namespace timon::detail {

constexpr char lower_ascii(char c) { return is_letter(c) ? static_cast<char>(c | 0x20) : c; }

/// Whether `text` is one of the lower-case `words`, in any case.
[[gnu::always_inline]] constexpr bool spells(std::string_view text,
                                             std::initializer_list<std::string_view> words) {
  for (const std::string_view word : words) {
    if (word.size() != text.size()) continue;
    std::size_t i = 0;
    while (i < word.size() && lower_ascii(text[i]) == word[i]) ++i;
    if (i == word.size()) return true;
  }
  return false;
}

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

constexpr std::string_view without_sign(std::string_view text) {
  return text.substr(text.starts_with('-') || text.starts_with('+') ? 1 : 0);
}

/// The `INF` of `1.#INF00e+000`, or empty for text of another form. Microsoft's older C libraries
/// format such a word as if it were the decimals of a number.
constexpr std::string_view word_after_hash(std::string_view text) {
  if (!text.starts_with("1.#") && !text.starts_with("1,#")) return {};
  text.remove_prefix(3);
  while (text.ends_with('0')) text.remove_suffix(1);
  if (text.size() > 2 && spells(text.substr(text.size() - 2), {"e+"})) text.remove_suffix(2);
  while (text.ends_with('0')) text.remove_suffix(1);
  return text;
}

/// With any sign and in any case: `inf`, `infinity`, `1.#INF`, and the symbol U+221E of .NET.
constexpr bool spells_infinity(std::string_view text) {
  text = without_sign(text);
  return spells(text, {"inf", "infinity", "\xE2\x88\x9E"}) ||
         spells(word_after_hash(text), {"inf"});
}

/// With any sign and in any case: `nan`, `nan(ind)`, `nan(0x7)`, `nanq`, `1.#QNAN` and their kin.
constexpr bool spells_nan(std::string_view text) {
  text = without_sign(text);
  if (text.size() < 3 || (is_digit(text[0]) && text[2] != '#')) return false;  // Most are numbers.
  if (text.ends_with(')')) text = text.substr(0, text.find('('));
  return spells(text, {"nan", "nanq", "nans", "qnan", "snan"}) ||
         spells(word_after_hash(text), {"qnan", "snan", "ind"});
}

}  // namespace timon::detail
