#pragma once

#include <cstdint>
#include <string_view>

#include "timon/io/detail/text/spelling.hpp"
#include "timon/io/detail/vcd/vcd_header.hpp"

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
  std::uint64_t magnitude = 0;

  /// 0, 1, 2 for an unknown level, or 3. VHDL adds weak levels and more unknown ones to Verilog's.
  static constexpr unsigned level_of(char c) {
    if (c == '0' || c == '1') return c == '1' ? 1 : 0;
    const char lower = lower_ascii(c);
    if (lower == 'l' || lower == 'h') return lower == 'h' ? 1 : 0;
    return lower == 'x' || lower == 'z' || lower == 'u' || lower == 'w' || c == '-' ? 2 : 3;
  }

  /// `bits` is not empty. It is extended to the left with zeros, or with its first if that is
  /// unknown.
  [[gnu::always_inline]] static VcdBits of(std::string_view bits, const VcdVariable& variable) {
    if (variable.bit && *variable.bit >= bits.size())
      return {level_of(bits[0]) < 2 ? Kind::number : Kind::gap};
    if (variable.bit) bits = bits.substr(bits.size() - 1 - *variable.bit, 1);
    const bool negative =
        variable.is_signed && bits.size() == variable.width && level_of(bits[0]) == 1;
    VcdBits value{Kind::number, negative};
    for (const char c : bits) {
      const unsigned level = level_of(c);
      if (level >= 2) return {level == 2 ? Kind::gap : Kind::broken};
      if (value.magnitude >> 63U != 0) value.kind = Kind::huge;
      value.magnitude = 2 * value.magnitude + (level ^ (negative ? 1U : 0U));
    }
    if (negative && ++value.magnitude == 0) value.kind = Kind::huge;
    return value;
  }
};

}  // namespace timon::detail
