#pragma once

#include <optional>
#include <string_view>

#include "timon/core/decimal.hpp"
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

}  // namespace timon::detail
