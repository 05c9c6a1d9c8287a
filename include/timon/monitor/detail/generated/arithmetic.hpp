#pragma once

#include <concepts>
#include <cstdint>

#include "timon/core/errc.hpp"
#include "timon/signals/detail/functions.hpp"

// What generated code calls to work out the propositions of a sample. Generated headers name these,
// so their meaning must not change.
namespace timon::tables_v2 {

using detail::bit_field;
using detail::floored_remainder;

/// Operations that can fail. After a failure the results mean nothing.
class Checked {
 public:
  /// The first failure.
  [[nodiscard]] constexpr Errc error() const { return error_; }

  constexpr void require(bool condition, Errc otherwise) {
    if (!condition && error_ == Errc::none) error_ = otherwise;
  }

  constexpr std::int64_t add(std::int64_t a, std::int64_t b) {
    require(!__builtin_add_overflow(a, b, &a), Errc::overflow);
    return a;
  }
  constexpr std::int64_t subtract(std::int64_t a, std::int64_t b) {
    require(!__builtin_sub_overflow(a, b, &a), Errc::overflow);
    return a;
  }
  constexpr std::int64_t multiply(std::int64_t a, std::int64_t b) {
    require(!__builtin_mul_overflow(a, b, &a), Errc::overflow);
    return a;
  }
  constexpr std::int64_t to_signed(std::uint64_t number) {
    require(number <= INT64_MAX, Errc::overflow);
    return static_cast<std::int64_t>(number);
  }

  /// It has the sign of the divisor.
  template <std::signed_integral T>
  constexpr T remainder(T a, T b) {
    require(b != 0, Errc::not_a_number);
    const T rest = b == 0 || b == -1 ? 0 : a % b;
    return rest != 0 && (rest < 0) != (b < 0) ? rest + b : rest;
  }

  constexpr double number(double result) {
    require(__builtin_isnan(result) == 0, Errc::not_a_number);
    return result;
  }

 private:
  Errc error_ = Errc::none;
};

/// Where `text` goes on after `part`; null unless it starts with that.
constexpr const char* after(const char* text, const char* part) {
  while (*part != '\0' && *text == *part) ++text, ++part;
  return *part == '\0' ? text : nullptr;
}

constexpr bool equals(const char* text, const char* other) {
  const char* const rest = after(text, other);
  return rest != nullptr && *rest == '\0';
}

constexpr bool contains(const char* text, const char* part) {
  while (after(text, part) == nullptr) {
    if (*text++ == '\0') return false;
  }
  return true;
}

}  // namespace timon::tables_v2
