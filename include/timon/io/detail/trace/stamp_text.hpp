#pragma once

#include <cstdint>
#include <string>

#include "timon/core/decimal.hpp"
#include "timon/io/detail/trace/calendar.hpp"
#include "timon/io/detail/trace/stamp_unit.hpp"
#include "timon/io/detail/trace/trace_types.hpp"

namespace timon {
namespace detail {

inline std::string two_digits(std::int64_t number) {
  return std::string{signed_digits(100 + number).substr(1)};
}

/// The date that lies `days` after 1970-01-01 (Hinnant's `civil_from_days`).
inline std::string day_text(std::int64_t days) {
  const std::int64_t shifted = days + 719'468;
  const std::int64_t of_era = shifted % 146'097;
  const std::int64_t year = (of_era - of_era / 1460 + of_era / 36'524 - of_era / 146'096) / 365;
  const std::int64_t of_year = of_era - (365 * year + year / 4 - year / 100);
  const std::int64_t from_march = (5 * of_year + 2) / 153;
  return concat({signed_digits(year + shifted / 146'097 * 400 + (from_march >= 10 ? 1 : 0)), "-",
                 two_digits((from_march + 2) % 12 + 1), "-",
                 two_digits(of_year - (153 * from_march + 2) / 5 + 1)});
}

inline std::string offset_text(std::int32_t offset) {
  if (offset == 0) return "Z";
  const std::int32_t minutes = (offset < 0 ? -offset : offset) / 60;
  return concat({offset < 0 ? "-" : "+", two_digits(minutes / 60), ":", two_digits(minutes % 60)});
}

/// `stamp` in the way of `like`: as a number, in ISO 8601 and its zone, or as a time of day, such
/// as `00:00:03+1d` on the day after the first.
inline std::string instant_text(const Decimal& stamp, const TraceInput& like) {
  constexpr std::uint64_t beyond_dates = std::uint64_t{1} << 40;
  if (stamp.whole < like.origin) return concat({"-", to_string(difference({like.origin}, stamp))});
  if (!like.is_date || stamp.whole > beyond_dates)
    return to_string(difference(stamp, {like.origin}));
  constexpr std::int64_t day = seconds_per_day;
  // One day more keeps the sum positive west of Greenwich.
  const std::int64_t seconds = static_cast<std::int64_t>(stamp.whole) + like.zone.value_or(0) + day;
  const std::int64_t days = seconds / day - 1;
  const Text clock =
      concat({two_digits(seconds % day / 3600), ":", two_digits(seconds % 3600 / 60), ":",
              two_digits(seconds % 60), stamp.fraction == 0 ? "" : ".", fraction_digits(stamp)});
  if (!like.is_time_of_day)
    return concat({day_text(days), "T", clock, like.zone ? offset_text(*like.zone) : ""});
  return days == 0 ? clock : concat({clock, "+", signed_digits(days), "d"});
}

}  // namespace detail

/// The stamp of `input`: a number, a date in ISO 8601, a time of day, or an interval of them.
inline std::string stamp_text(const TraceInput& input) {
  std::string earliest = detail::instant_text(input.earliest, input);
  if (input.earliest == input.latest) return earliest;
  return detail::concat({"[", earliest, ",", detail::instant_text(input.latest, input), "]"});
}

}  // namespace timon
