#pragma once

#include <cstdint>

// The functions of expressions that C++ lacks. Firmware includes this, so it does without <cmath>.
namespace timon::detail {

/// Bits `first` and up of a whole number, in two's complement. NaN if any argument is not whole, or
/// if a double may have lost some of the bits.
inline double bit_field(double number, double first, double width) {
  constexpr double exact = 9'007'199'254'740'992;
  const bool in_range = __builtin_fabs(number) < exact && first >= 0 && width >= 1 && width <= 53 &&
                        first + width <= 64;
  if (!in_range) return __builtin_nan("");
  const auto whole = static_cast<std::int64_t>(number);
  const auto shift = static_cast<unsigned>(first);
  const auto length = static_cast<unsigned>(width);
  if (static_cast<double>(whole) != number || shift != first || length != width)
    return __builtin_nan("");
  return static_cast<double>(static_cast<std::uint64_t>(whole) >> shift &
                             ((std::uint64_t{1} << length) - 1));
}

/// The remainder has the sign of the divisor, so that `(next - last) % 256` follows a counter.
inline double floored_remainder(double a, double b) {
  const double rest = __builtin_fmod(a, b);
  return rest != 0 && (rest < 0) != (b < 0) ? rest + b : rest;
}

}  // namespace timon::detail
