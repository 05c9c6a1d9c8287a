#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "timon/core/decimal.hpp"
#include "timon/core/detail/value_words.hpp"
#include "timon/core/relation.hpp"
#include "timon/core/text.hpp"

namespace timon::detail {

struct SignedDecimal {
  Decimal magnitude;
  bool negative = false;  ///< Never set for zero.

  friend constexpr bool operator==(const SignedDecimal&, const SignedDecimal&) = default;
  friend constexpr std::strong_ordering operator<=>(const SignedDecimal& a,
                                                    const SignedDecimal& b) {
    if (a.negative != b.negative) return b.negative <=> a.negative;
    return a.negative ? b.magnitude <=> a.magnitude : a.magnitude <=> b.magnitude;
  }
};

constexpr std::optional<SignedDecimal> parse_signed(std::string_view text, char point = '.') {
  const bool minus = text.starts_with('-');
  if (minus || text.starts_with('+')) text.remove_prefix(1);
  const auto magnitude = parse_decimal(text, point);
  if (!magnitude) return std::nullopt;
  return SignedDecimal{*magnitude, minus && *magnitude != Decimal{}};
}

/// For a number too large for `parse_signed`, or an infinity: a value beyond every threshold.
constexpr std::optional<SignedDecimal> parse_huge(std::string_view text, char point = '.') {
  if (!spells_infinity(text)) {
    // With all digits zero it cannot be too large, so it fails only if it is malformed.
    Text form;
    for (const char c : text) form += is_digit(c) ? '0' : c;
    if (!parse_signed(form, point)) return std::nullopt;
  }
  return SignedDecimal{{~std::uint64_t{0}, decimal_one - 1, true}, text.starts_with('-')};
}

/// Reads `text` with `parse_signed`, or else with `parse_huge`.
constexpr std::optional<SignedDecimal> parse_any_size(std::string_view text) {
  const auto number = parse_signed(text);
  return number ? number : parse_huge(text);
}

/// A proposition about the value of a signal. Its name in an alphabet is its text with the
/// braces: `{speed > 120}` or `{mode == "drive"}`.
struct Comparison {
  Text signal{};
  Relation relation = Relation::equal;
  bool is_text = false;  ///< Then `relation` is `equal`.
  SignedDecimal number{};
  Text text{};
  bool is_part = false;  ///< The text need only occur in the value. Such a test has no `name()`.

  [[nodiscard]] constexpr bool holds(std::string_view value) const {
    return is_part ? value.find(text) != std::string_view::npos : value == text;
  }

  [[nodiscard]] constexpr bool holds(const SignedDecimal& value) const {
    switch (relation) {
      case Relation::less:
        return value < number;
      case Relation::at_most:
        return value <= number;
      case Relation::at_least:
        return value >= number;
      case Relation::greater:
        return value > number;
      case Relation::equal:
        break;
    }
    return value == number;
  }

  /// The one spelling that all ways of writing this comparison share.
  [[nodiscard]] constexpr Text name() const {
    if (is_text) return concat({"{", signal, " == \"", text, "\"}"});
    return concat({"{", signal, " ", describe(relation), number.negative ? " -" : " ",
                   to_string(number.magnitude), "}"});
  }
};

/// Empty if `name` is a plain proposition.
constexpr std::optional<Comparison> parse_comparison(std::string_view name) {
  if (!name.starts_with('{') || !name.ends_with('}')) return std::nullopt;
  name = name.substr(1, name.size() - 2);
  std::size_t at = 0;
  while (at < name.size() && name[at] != '<' && name[at] != '>' && name[at] != '=') ++at;
  if (at + 1 >= name.size() || trim(name.substr(0, at)).empty()) return std::nullopt;

  Comparison comparison{concat({trim(name.substr(0, at))})};
  const bool or_equal = name[at + 1] == '=';
  if (name[at] == '<') comparison.relation = or_equal ? Relation::at_most : Relation::less;
  if (name[at] == '>') comparison.relation = or_equal ? Relation::at_least : Relation::greater;
  const std::string_view value = trim(name.substr(at + (or_equal ? 2 : 1)));
  if (value.size() >= 2 && value[0] == '"' && value.back() == '"') {
    if (comparison.relation != Relation::equal) return std::nullopt;
    comparison.is_text = true;
    comparison.text = concat({value.substr(1, value.size() - 2)});
    return comparison;
  }
  const auto number = parse_signed(value);
  if (!number || number->magnitude.truncated) return std::nullopt;
  comparison.number = *number;
  return comparison;
}

/// Any other test on signals is a *computed* proposition. Its name is its text in the syntax of
/// formulas, between `{= ` and `}`. This gives that text, or nothing for another name.
constexpr std::string_view computed_text(std::string_view name) {
  const bool computed = name.starts_with("{= ") && name.ends_with('}');
  return computed ? name.substr(3, name.size() - 4) : "";
}

/// `name` as a comparison with some quantity, to relate it to others with the same `signal`.
///
/// For a computed proposition that quantity is the expression on the left, or the difference of
/// both sides. It is compared in doubles, which keep apart any decimals of 15 digits. A longer
/// threshold is related to nothing, so that no values can give an event that counts as impossible.
[[gnu::cold]] constexpr std::optional<Comparison> comparison_of(std::string_view name) {
  const std::string_view text = computed_text(name);
  if (text.empty()) return parse_comparison(name);
  std::size_t sign = 0;
  for (bool quoted = false; sign < text.size(); ++sign) {
    if (!quoted && (text[sign] == '<' || text[sign] == '>' || text[sign] == '=')) break;
    quoted ^= text[sign] == '"';
    if (quoted && text[sign] == '\\') ++sign;
  }
  if (sign + 2 >= text.size()) return std::nullopt;
  const std::string_view relation = text.substr(sign, text[sign + 1] == '=' ? 2 : 1);
  const std::string_view right = trim(text.substr(sign + relation.size()));
  const bool is_text = relation == "==" && right.starts_with('"');
  const bool is_constant = is_text || parse_signed(right);
  if (!is_text && is_constant && right.size() > 15) return std::nullopt;
  auto comparison = parse_comparison(concat({"{x", relation, is_constant ? right : "0", "}"}));
  if (comparison)
    comparison->signal = concat({"=", text.substr(0, sign), is_constant ? "" : right});
  return comparison;
}

}  // namespace timon::detail
