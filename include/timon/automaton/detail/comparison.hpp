#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "timon/core/decimal.hpp"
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
  // With all digits zero, only the form of the text can make it fail.
  Text form;
  for (const char c : text)
    form += is_digit(c) ? '0' : is_letter(c) ? static_cast<char>(c | 0x20) : c;
  const std::string_view word = form.substr(text.starts_with('-') || text.starts_with('+') ? 1 : 0);
  if (word != "inf" && word != "infinity" && !parse_signed(form, point)) return std::nullopt;
  return SignedDecimal{{~std::uint64_t{0}, decimal_one - 1, true}, text.starts_with('-')};
}

/// A proposition about the value of a signal. Its name in an alphabet is its text with the
/// braces: `{speed > 120}` or `{mode == "drive"}`.
struct Comparison {
  Text signal{};
  Relation relation = Relation::equal;
  bool is_text = false;  ///< Text is only tested for equality.
  SignedDecimal number{};
  Text text{};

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

}  // namespace timon::detail
