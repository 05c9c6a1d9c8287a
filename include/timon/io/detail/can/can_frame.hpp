#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "timon/core/decimal.hpp"

namespace timon::detail {

inline constexpr std::uint32_t most_standard_id = 0x7FF;
inline constexpr std::uint32_t most_extended_id = 0x1FFF'FFFF;
/// DBC files add it to an extended identifier, to tell that from a standard one.
inline constexpr std::uint32_t extended_flag = 1U << 31U;

/// One line of a CAN log. Its views are of that line.
struct CanFrame {
  static constexpr std::size_t most_bytes = 64;

  std::string_view stamp;
  std::string_view channel;
  std::string_view name;  ///< Of its message, where the log has that in place of the identifier.
  std::string_view id_or_name;  ///< The text of `id` if it could also be a name, as `ACC` could.
  std::string_view remark;      ///< A warning about the line, or why it `is_untimed`.
  std::uint32_t id = 0;
  std::size_t length = 0;   ///< Of the data; in a remote frame, of what it asks for.
  bool is_untimed = false;  ///< The time of the line cannot be told.
  bool is_extended = false;
  bool is_fd = false;
  bool is_remote = false;
  bool is_error = false;  ///< Then it has no identifier and no data.
  std::array<std::uint8_t, most_bytes> data{};

  [[nodiscard]] std::size_t bytes() const { return is_remote || is_error ? 0 : length; }
  [[nodiscard]] std::uint32_t flagged_id() const { return id | (is_extended ? extended_flag : 0U); }

  /// All but the data, which costs more than a short frame does.
  void clear() {
    stamp = channel = name = id_or_name = remark = {};
    id = 0;
    length = 0;
    is_untimed = is_extended = is_fd = is_remote = is_error = false;
  }
};

/// What a line of a CAN log is.
enum class CanLine : std::uint8_t {
  frame,
  other,    ///< It belongs to the format, but is no frame.
  foreign,  ///< It does not, so it is skipped with a warning.
  broken,   ///< It may be a frame, but cannot be read.
};

/// Negative for a byte that is no hexadecimal digit.
inline constexpr auto hex_values = [] {
  std::array<std::int8_t, 256> values{};
  for (std::size_t c = 0; c < values.size(); ++c)
    values[c] = static_cast<std::int8_t>(hex_digit(static_cast<char>(c)));
  return values;
}();

/// Empty unless `word` is digits of `base`, for a number up to `most`.
[[gnu::always_inline]] inline std::optional<std::uint32_t> small_number(std::string_view word,
                                                                        std::uint32_t base,
                                                                        std::uint32_t most) {
  std::uint64_t value = 0;
  for (const char c : word) {
    const auto digit = static_cast<std::uint8_t>(hex_values[static_cast<unsigned char>(c)]);
    value = value * base + digit;
    if (digit >= base || value > most) return std::nullopt;
  }
  return word.empty() ? std::nullopt : std::optional{static_cast<std::uint32_t>(value)};
}

}  // namespace timon::detail
