#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "timon/core/decimal.hpp"
#include "timon/core/text.hpp"

namespace timon::detail {

struct IsoDate {
  Decimal seconds;  ///< Since 1970. Without a zone, the text counts as UTC.
  bool has_zone = false;
  std::int32_t offset = 0;  ///< Of the zone, in seconds east of UTC.
};

/// Reads `2026-03-01T23:59:30.25+01:00`, its shorter forms and its form without separators.
///
/// The calendar here and in stamp_text.hpp is our own because of compile time: with GCC 12,
/// <chrono> adds about 0.3 s to the 1.3 s of timon/io/trace.hpp, and cannot parse or print a date.
class IsoDateParser {
 public:
  /// Empty if `text` is no such date, or lies before 1970.
  static constexpr std::optional<IsoDate> parse(std::string_view text) {
    IsoDateParser parser{text};
    IsoDate date;
    std::int64_t seconds = parser.days() * 86'400;
    if (parser.accept("Tt ")) {
      seconds += parser.time_of_day(date.seconds);
      date.has_zone = !parser.rest_.empty();
      if (date.has_zone) date.offset = static_cast<std::int32_t>(parser.zone_offset());
      seconds -= date.offset;
    }
    if (!parser.valid_ || !parser.rest_.empty() || seconds < 0) return std::nullopt;
    date.seconds.whole = static_cast<std::uint64_t>(seconds);
    return date;
  }

 private:
  constexpr explicit IsoDateParser(std::string_view text) : rest_{text} {}

  constexpr bool accept(std::string_view any_of) {
    for (const char c : any_of) {
      if (!rest_.starts_with(c)) continue;
      rest_.remove_prefix(1);
      return true;
    }
    return false;
  }

  [[nodiscard]] constexpr bool at_digit() const { return !rest_.empty() && is_digit(rest_[0]); }

  constexpr std::int64_t field(int width, std::int64_t least, std::int64_t most) {
    std::int64_t value = 0;
    for (; width > 0 && at_digit(); --width, rest_.remove_prefix(1)) {
      value = value * 10 + (rest_[0] - '0');
    }
    if (width == 0 && value >= least && value <= most) return value;
    valid_ = false;
    return least;
  }

  constexpr std::int64_t days() {
    constexpr std::int64_t before[] = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365};
    const std::int64_t year = field(4, 1969, 9999);
    const bool separated = accept("-/");
    const auto month = static_cast<std::size_t>(field(2, 1, 12));
    valid_ &= accept("-/") == separated;
    const bool leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    const std::int64_t day = field(2, 1, before[month] - before[month - 1] + (leap && month == 2));
    const auto leap_years = [](std::int64_t last) { return last / 4 - last / 100 + last / 400; };
    return (year - 1970) * 365 + leap_years(year - 1) - leap_years(1969) + before[month - 1] +
           (leap && month > 2) + day - 1;
  }

  constexpr std::int64_t time_of_day(Decimal& fraction) {
    std::int64_t seconds = field(2, 0, 23) * 3600;
    const bool separated = accept(":");
    seconds += field(2, 0, 59) * 60;
    if (separated ? !accept(":") : !at_digit()) return seconds;
    seconds += field(2, 0, 59);
    if (!accept(".,")) return seconds;
    valid_ &= at_digit();
    for (std::int64_t place = -1; at_digit(); --place, rest_.remove_prefix(1)) {
      add_digit(fraction, static_cast<std::uint64_t>(rest_[0] - '0'), place);
    }
    return seconds;
  }

  constexpr std::int64_t zone_offset() {
    accept(" ");
    if (rest_ == "Z" || rest_ == "z" || rest_ == "UTC" || rest_ == "GMT") {
      rest_ = {};
      return 0;
    }
    const bool west = rest_.starts_with('-');
    valid_ &= accept("+-");
    std::int64_t offset = field(2, 0, 23) * 3600;
    if (accept(":") || at_digit()) offset += field(2, 0, 59) * 60;
    return west ? -offset : offset;
  }

  std::string_view rest_;
  bool valid_ = true;
};

}  // namespace timon::detail
