#pragma once

#include <cstdint>
#include <string>

#include "timon/check/detail/plan/time_units.hpp"
#include "timon/io/timeline.hpp"

// The members of a `Resolution`.
namespace timon {

TIMON_IMPL Result<Time> Resolution::ticks_per_stamp(const TraceInput& like) const {
  using detail::fail;
  const bool is_date = like.is_date;
  if (!is_date && like.unit != Decimal{} && ticks_per_second != 0) {
    if (const auto whole = WrittenTime{like.unit}.ticks(ticks_per_second, 0); whole) return whole;
    if (like.unit.fraction == 0 &&
        like.unit.whole <= static_cast<std::uint64_t>(detail::finest_scale / ticks_per_second))
      return static_cast<Time>(like.unit.whole) * ticks_per_second;
    return fail(Errc::inexact_time, {"the stamps count ", detail::unit_text(like.unit),
                                     ", which is no whole number of ticks of ", text(),
                                     "; choose others with CheckOptions::resolution"});
  }
  if (is_date && !reads_dates) {
    return fail(Errc::bad_input, {"the stamps are ", like.is_time_of_day ? "times of day" : "dates",
                                  " but the bounds have no unit; give them one, "
                                  "or say what they count with CheckOptions::time_unit"});
  }
  if (!is_date && !reads_numbers) {
    return fail(Errc::bad_input,
                {"the bounds have units but the stamps have none; give theirs "
                 "with CheckOptions::time_unit (fs, ps, ns, us, ms, s, min, h or d)"});
  }
  return is_date && ticks_per_second != 0 ? ticks_per_second : ticks_per_unit;
}

TIMON_IMPL std::string Resolution::text() const {
  constexpr Time second = detail::nanoseconds_per_second;
  if (ticks_per_second == 0) return to_string(Timeline{ticks_per_unit}.quotient(1));
  for (const Time unit : {second, Time{1'000'000}, Time{1'000}, Time{1}}) {
    const Decimal length = Timeline{ticks_per_second}.quotient(second / unit);
    if (length.fraction == 0 && !length.truncated) return to_string(WrittenTime{length, unit});
  }
  return detail::concat({"1/", detail::signed_digits(ticks_per_second), " s"});
}

}  // namespace timon
