#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "timon/core/decimal.hpp"

namespace timon::detail {

/// The value of a constant expression, exactly. As in C, `7 / 2` is 3 and `7 / 2.0` is 3.5.
/// Where a result is empty, its numerator or denominator would exceed 2^53.
struct UppaalNumber {
  Time numerator = 0;
  Time denominator = 1;  ///< Positive, and without a factor in common with the numerator.
  bool is_real = false;

  static constexpr std::optional<UppaalNumber> fraction(std::optional<Time> above,
                                                        std::optional<Time> below, bool is_real) {
    if (!above || !below) return std::nullopt;
    const Time common = common_divisor(size_of(*above), size_of(*below)) * (*below < 0 ? -1 : 1);
    const UppaalNumber number{*above / common, *below / common, is_real};
    if (size_of(number.numerator) > max_bound) return std::nullopt;
    return number;
  }

  /// `value` as `token` spells it: a point or an exponent makes it real.
  static constexpr std::optional<UppaalNumber> literal(const Decimal& value,
                                                       std::string_view token) {
    if (value.truncated || value.whole > static_cast<std::uint64_t>(max_bound)) return std::nullopt;
    const bool is_real = token.find_first_of(".eE") != std::string_view::npos;
    const auto part =
        fraction(static_cast<Time>(value.fraction), static_cast<Time>(decimal_one), is_real);
    return part ? part->plus({static_cast<Time>(value.whole)}) : part;
  }

  [[nodiscard]] constexpr UppaalNumber negated() const {
    return {-numerator, denominator, is_real};
  }

  [[nodiscard]] constexpr std::optional<UppaalNumber> plus(const UppaalNumber& other) const {
    const Time common = common_divisor(denominator, other.denominator);
    const auto left = product(numerator, other.denominator / common);
    const auto right = product(other.numerator, denominator / common);
    if (!left || !right) return std::nullopt;
    return fraction(*left + *right, product(denominator, other.denominator / common),
                    is_real || other.is_real);
  }

  [[nodiscard]] constexpr std::optional<UppaalNumber> times(const UppaalNumber& other) const {
    return fraction(product(numerator, other.numerator), product(denominator, other.denominator),
                    is_real || other.is_real);
  }

  /// `other` is not 0.
  [[nodiscard]] constexpr std::optional<UppaalNumber> over(const UppaalNumber& other) const {
    if (!is_real && !other.is_real) return UppaalNumber{numerator / other.numerator};
    return fraction(product(numerator, other.denominator), product(denominator, other.numerator),
                    true);
  }

  /// The least power of ten, up to 10^15, that makes it whole.
  [[nodiscard]] constexpr std::optional<Time> decimal_denominator() const {
    for (Time power = 1; power <= max_bound; power *= 10) {
      if (power % denominator == 0) return power;
    }
    return std::nullopt;
  }

 private:
  static constexpr Time size_of(Time number) { return greater(number, -number); }

  static constexpr std::optional<Time> product(Time a, Time b) {
    if (b != 0 && size_of(a) > max_bound / size_of(b)) return std::nullopt;
    return a * b;
  }
};

}  // namespace timon::detail
