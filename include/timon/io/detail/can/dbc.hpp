#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/automaton/detail/comparison.hpp"
#include "timon/core/detail/invariant.hpp"
#include "timon/core/result.hpp"
#include "timon/io/detail/can/can_frame.hpp"
#include "timon/io/detail/text/number_scan.hpp"

// What a DBC file says about the frames of a bus. A part with a `flaw` cannot be used, and that
// error says why.
namespace timon::detail {

/// `raw * factor + offset`. It is worked out in decimals where 63 bits suffice, so that three steps
/// of 0.1 are not more than 0.3.
class DbcScale {
 public:
  DbcScale() = default;
  DbcScale(std::string_view factor, std::string_view offset)
      : factor_{to_double(factor)}, offset_{to_double(offset)} {
    const auto exact_factor = parse_signed(factor);
    const auto exact_offset = parse_signed(offset);
    is_exact_ = exact_factor && exact_offset;
    if (!is_exact_) return;
    decimals_ = greater(fraction_digits(exact_factor->magnitude).size(),
                        fraction_digits(exact_offset->magnitude).size());
    is_exact_ = to_whole(*exact_factor, whole_factor_) && to_whole(*exact_offset, whole_offset_);
  }

  friend bool operator==(const DbcScale&, const DbcScale&) = default;

  [[nodiscard]] bool is_identity() const { return factor_ == 1 && offset_ == 0; }
  [[nodiscard]] double rounded(double raw) const { return raw * factor_ + offset_; }

  struct Value {
    SignedDecimal exact;
    double nearest;
  };

  [[nodiscard]] std::optional<Value> exactly(std::int64_t raw) const {
    std::int64_t whole = 0;
    if (!is_exact_ || __builtin_mul_overflow(raw, whole_factor_, &whole) ||
        __builtin_add_overflow(whole, whole_offset_, &whole))
      return std::nullopt;
    const std::uint64_t size =
        whole < 0 ? 0 - static_cast<std::uint64_t>(whole) : static_cast<std::uint64_t>(whole);
    const std::uint64_t unit = powers_of_ten[decimals_];
    const Decimal magnitude{size / unit, size % unit * powers_of_ten[18 - decimals_]};
    const double nearest = size >> 53U == 0
                               ? static_cast<double>(size) / exact_powers_of_ten[decimals_]
                               : to_double(to_string(magnitude));
    return Value{{magnitude, whole < 0}, whole < 0 ? -nearest : nearest};
  }

 private:
  bool to_whole(const SignedDecimal& number, std::int64_t& whole) const {
    const std::optional<Scaled> scaled =
        scale(number.magnitude, static_cast<Time>(powers_of_ten[decimals_]));
    if (scaled) whole = number.negative ? -scaled->floor : scaled->floor;
    return scaled && scaled->exact;
  }

  double factor_ = 1;
  double offset_ = 0;
  std::int64_t whole_factor_ = 1;  // Both times 10^decimals_.
  std::int64_t whole_offset_ = 0;
  std::size_t decimals_ = 0;
  bool is_exact_ = true;
};

struct DbcValueNames {
  std::map<std::int64_t, std::string> of_raw;
  Error flaw;
};

struct DbcSignal {
  static constexpr std::size_t none = ~std::size_t{0};

  std::string name;
  std::size_t line = 0;
  /// Bit 8k is the least of byte k. This is the least bit of a little-endian signal, and the
  /// greatest of a big-endian one.
  std::size_t start = 0;
  std::size_t bits = 1;
  bool is_big_endian = false;
  bool is_signed = false;
  bool is_float = false;
  bool is_multiplexer = false;
  DbcScale scale{};
  /// If there are `pages`, it is in a frame only while that signal is, with a raw value in one.
  std::size_t multiplexer = none;
  std::vector<std::pair<std::uint64_t, std::uint64_t>> pages{};
  /// Null if it has none. A file gives them by the signal's name, so namesakes share them.
  std::shared_ptr<DbcValueNames> names{};
  Error flaw{};

  /// Whether `other` is the same definition again.
  [[nodiscard]] bool repeats(const DbcSignal& other) const {
    return start == other.start && bits == other.bits && is_big_endian == other.is_big_endian &&
           is_signed == other.is_signed && is_multiplexer == other.is_multiplexer &&
           scale == other.scale && pages == other.pages && flaw.code == other.flaw.code;
  }

  /// Empty if the raw value has none.
  [[nodiscard]] std::string_view name_of(std::int64_t raw) const {
    if (!names) return {};
    const auto named = names->of_raw.find(raw);
    return named == names->of_raw.end() ? std::string_view{} : named->second;
  }

  /// Empty if the frame is too short. The sign is not extended.
  [[nodiscard]] std::optional<std::uint64_t> raw(const CanFrame& frame) const {
    TIMON_ASSERT(flaw.code == Errc::none && bits >= 1 && bits <= 64);
    // Counted from the end of the signal that lies in its first byte.
    const std::size_t skipped = is_big_endian ? 7 - start % 8 : start % 8;
    const std::size_t first = start / 8;
    const std::size_t last = first + (skipped + bits - 1) / 8;
    if (last >= frame.bytes()) return std::nullopt;
    const std::size_t below = is_big_endian ? 7 - (skipped + bits - 1) % 8 : skipped;
    std::uint64_t value = frame.data[is_big_endian ? last : first] >> below;
    for (std::size_t k = 1; k <= last - first; ++k)
      value |= std::uint64_t{frame.data[is_big_endian ? last - k : first + k]} << (8 * k - below);
    return value & ~std::uint64_t{0} >> (64 - bits);
  }

  [[nodiscard]] std::int64_t with_sign(std::uint64_t raw) const {
    const std::uint64_t sign = is_signed ? std::uint64_t{1} << (bits - 1) : 0;
    return static_cast<std::int64_t>((raw ^ sign) - sign);
  }
};

struct DbcMessage {
  std::string name{};
  std::optional<std::uint32_t> flagged_id{};  ///< Empty if no frame can have it.
  std::size_t file = 0;                       ///< Its place in `TraceOptions::dbc`.
  bool is_j1939 = false;
  bool is_parked = false;  ///< It only keeps the signals that an editor has put in no message.
  std::vector<DbcSignal> signals{};
  Error flaw{};

  [[nodiscard]] bool is_extended() const { return flagged_id.value_or(0) >= extended_flag; }

  /// Whether its multiplexers select `signal` in this frame.
  [[nodiscard]] bool selects(const DbcSignal& signal, const CanFrame& frame) const {
    if (signal.pages.empty()) return true;
    TIMON_ASSERT(signal.multiplexer < signals.size());
    const DbcSignal& multiplexer = signals[signal.multiplexer];
    const std::optional<std::uint64_t> page = multiplexer.raw(frame);
    for (const auto& [least, most] : signal.pages) {
      if (page && least <= *page && *page <= most) return selects(multiplexer, frame);
    }
    return false;
  }
};

}  // namespace timon::detail
