#pragma once

#include <array>
#include <charconv>
#include <concepts>
#include <cstdlib>
#include <limits>
#include <string>
#include <string_view>
#include <system_error>

#include "timon/core/decimal.hpp"
#include "timon/core/detail/value_words.hpp"

// Conversions between decimals and doubles that do not depend on the locale.
namespace timon::detail {

/// Stands for a signal that has no value in this input.
inline constexpr double no_value = std::numeric_limits<double>::quiet_NaN();
inline constexpr double infinite = std::numeric_limits<double>::infinity();

constexpr bool is_nan(double number) { return __builtin_isnan(number) != 0; }

/// The double nearest to `text`, which `parse_signed` or `parse_huge` reads.
[[gnu::noinline]] inline double to_double(std::string_view text, char point = '.') {
#if defined(__cpp_lib_to_chars)
  double number = 0;
  const char* const end = text.data() + text.size();
  const auto read = std::from_chars(text.data() + (text.starts_with('+') ? 1 : 0), end, number);
  if (read.ec == std::errc{} && read.ptr == end) return number;
#endif
  if (spells_infinity(text)) return text.starts_with('-') ? -infinite : infinite;
  // `strtod` takes its decimal mark from the locale, so it gets a text without one.
  const std::size_t mark = text.find(point);
  if (mark == std::string_view::npos) return std::strtod(std::string{text}.c_str(), nullptr);
  const std::size_t letter = lesser(text.find_first_of("eE"), text.size());
  const std::int64_t exponent =
      letter == text.size() ? 0 : *parse_exponent(text.substr(letter + 1));
  const std::string_view fraction = text.substr(mark + 1, letter - mark - 1);
  const Text whole = concat({text.substr(0, mark), fraction, "e",
                             signed_digits(exponent - static_cast<std::int64_t>(fraction.size()))});
  return std::strtod(whole.c_str(), nullptr);
}

/// The shortest decimal that denotes a number, without the heap.
class ShortestDecimal {
 public:
  template <class Number>
    requires std::integral<Number> || std::floating_point<Number>
  explicit ShortestDecimal(Number number) {
    const char* const end =
        std::to_chars(digits_.data(), digits_.data() + digits_.size(), number).ptr;
    size_ = static_cast<std::size_t>(end - digits_.data());
  }

  [[nodiscard]] std::string_view text() const { return {digits_.data(), size_}; }

 private:
  std::array<char, 64> digits_{};
  std::size_t size_ = 0;
};

}  // namespace timon::detail
