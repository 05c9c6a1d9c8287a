#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include "timon/check/detail/plan/time_units.hpp"
#include "timon/check/resolution.hpp"
#include "timon/io/timeline.hpp"
#include "timon/logic/detail/explain/reason_types.hpp"

namespace timon::detail {

/// Exactly, in the largest unit that gives at least 1, such as `2.04 s` or `55 ms`.
inline std::string duration_text(Time ticks, Time ticks_per_second) {
  if (ticks < 0)
    return ticks < -end_of_time / 2 ? "" : "-" + duration_text(-ticks, ticks_per_second);
  Decimal count = Timeline{ticks_per_second}.quotient(ticks);
  std::size_t unit = 0;
  for (; count.whole == 0 && count.fraction != 0 && unit < 5; ++unit)
    count = {count.fraction / (decimal_one / 1000), count.fraction % (decimal_one / 1000) * 1000};
  constexpr std::string_view units[] = {" s", " ms", " us", " ns", " ps", " fs"};
  return concat({to_string(count), units[unit]});
}

/// How the inputs of a session say when they happen.
enum class Stamping : std::uint8_t {
  trace,  ///< With stamps as they are written, which a `Timeline` places.
  ticks,  ///< In the ticks of the monitors.
};

/// The time of a session, and how its instants are spelled for people.
class SessionClock {
 public:
  Timeline timeline;
  TraceInput like{};  ///< Has a stamp of the trace's kind.

  /// Until a stamp says what it counts, times are in the unit of the bounds, or in seconds.
  SessionClock(const Resolution& resolution, std::string time_unit, Stamping stamping)
      : timeline{resolution.reads_numbers ? resolution.ticks_per_unit
                                          : resolution.ticks_per_second},
        time_unit_{std::move(time_unit)},
        ticks_per_second_{resolution.ticks_per_second},
        stamping_{stamping} {}

  /// From now on, times are of the kind of this stamp.
  void follow(const TraceInput& input) {
    like = {.is_date = input.is_date,
            .zone = input.zone,
            .is_time_of_day = input.is_time_of_day,
            .unit = input.unit,
            .origin = input.origin};
  }

  /// Empty if it is too long ago to place.
  [[nodiscard]] std::string text(Time instant) const {
    return stamping_ == Stamping::trace ? timeline.text_of(instant, like) : span_text(instant);
  }
  /// It refers to this.
  [[nodiscard]] TimeSpelling spelling() const {
    return [this](Time instant) { return text(instant); };
  }

  /// A number of `unit()`.
  [[nodiscard]] std::string span_text(Time ticks) const {
    if (stamping_ == Stamping::ticks && ticks_per_second_ != 0)
      return duration_text(ticks, ticks_per_second_);
    return concat({ticks < 0 ? "-" : "", to_string(timeline.quotient(ticks < 0 ? -ticks : ticks))});
  }

  /// Such as `ms` or `10 ns`. Empty if that is not known, or `span_text` says it.
  [[nodiscard]] std::string unit() const {
    if (stamping_ == Stamping::ticks) return {};
    if (like.is_date) return "s";
    return like.unit == Decimal{} ? time_unit_ : unit_text(like.unit);
  }

 private:
  std::string time_unit_;
  Time ticks_per_second_;
  Stamping stamping_;
};

}  // namespace timon::detail
