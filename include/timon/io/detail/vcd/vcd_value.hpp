#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "timon/core/decimal.hpp"
#include "timon/io/detail/text/spelling.hpp"
#include "timon/io/detail/vcd/variable_search.hpp"

namespace timon::detail {

/// A vector of bits as a number.
struct VcdBits {
  enum class Kind : std::uint8_t {
    number,
    gap,   ///< Some bit is neither 0 nor 1.
    huge,  ///< It needs more than 64 bits.
    broken,
  };
  Kind kind = Kind::gap;
  bool negative = false;
  /// Of a gap: the letter in lower case that all its bits have, or else `x`. 0 if the value was not
  /// dumped.
  char unknown = '\0';
  std::uint64_t magnitude = 0;

  /// 0, 1, 2 for an unknown level, or 3. VHDL adds weak levels and more unknown ones to Verilog's.
  static constexpr unsigned level_of(char c) {
    if (c == '0' || c == '1') return c == '1' ? 1 : 0;
    const char lower = lower_ascii(c);
    if (lower == 'l' || lower == 'h') return lower == 'h' ? 1 : 0;
    return lower == 'x' || lower == 'z' || lower == 'u' || lower == 'w' || c == '-' ? 2 : 3;
  }

  /// `bits` is extended to the left with zeros, or with its first if that is unknown.
  [[gnu::always_inline]] static VcdBits of(std::string_view bits, const VcdVariable& variable) {
    // PyMTL leaves Python's prefix on them.
    if (bits.size() > 2 && bits[1] == 'b' && bits[0] == '0') bits.remove_prefix(2);
    if (bits.empty()) return {variable.width == 0 ? Kind::number : Kind::gap};
    if (variable.bit && *variable.bit >= bits.size())
      return level_of(bits[0]) < 2 ? VcdBits{Kind::number} : not_a_number(bits.substr(0, 1));
    if (variable.bit) bits = bits.substr(bits.size() - 1 - *variable.bit, 1);
    const bool negative =
        variable.is_signed && bits.size() == variable.width && level_of(bits[0]) == 1;
    VcdBits value{Kind::number, negative};
    for (const char c : bits) {
      const unsigned level = level_of(c);
      if (level >= 2) return not_a_number(bits);
      if (value.magnitude >> 63U != 0) value.kind = Kind::huge;
      value.magnitude = 2 * value.magnitude + (level ^ (negative ? 1U : 0U));
    }
    if (negative && ++value.magnitude == 0) value.kind = Kind::huge;
    return value;
  }

 private:
  [[gnu::noinline]] static VcdBits not_a_number(std::string_view bits) {
    VcdBits value{Kind::gap, false, lower_ascii(bits[0])};
    for (const char c : bits) {
      if (level_of(c) == 3) return {Kind::broken};
      if (lower_ascii(c) != value.unknown) value.unknown = 'x';
    }
    return value;
  }
};

/// The bytes of a string, which a dump writes with the escapes of C, such as `\040` for a space.
/// A backslash that starts none stands for itself.
inline void unescape_vcd_string(std::string_view written, std::string& bytes) {
  constexpr std::string_view letters = "abfnrtv\\'\"?";
  constexpr std::string_view meanings = "\a\b\f\n\r\t\v\\'\"?";
  bytes.clear();
  while (!written.empty()) {
    const std::string_view code = written[0] == '\\' ? written.substr(1, 3) : std::string_view{};
    const bool is_full = code.size() == 3;
    const std::size_t letter = code.empty() ? std::string_view::npos : letters.find(code[0]);
    std::size_t length = 4;
    if (is_full && code[0] <= '3' && code.find_first_not_of("01234567") == std::string_view::npos) {
      bytes += static_cast<char>(64 * (code[0] - '0') + 8 * (code[1] - '0') + (code[2] - '0'));
    } else if (is_full && code[0] == 'x' && parse_hex_digits(code.substr(1))) {
      bytes += static_cast<char>(parse_hex_digits(code.substr(1))->whole);
    } else {
      length = letter == std::string_view::npos ? 1 : 2;
      bytes += length == 1 ? written[0] : meanings[letter];
    }
    written.remove_prefix(length);
  }
}

}  // namespace timon::detail
