#pragma once

#include <string>
#include <utility>

#include "common/resolution.hpp"
#include "timon/io/timeline.hpp"

namespace cli {

/// The timeline of a trace, and how its stamps are written.
struct TraceClock {
  timon::Timeline timeline;
  timon::TraceInput like{};  ///< Has a stamp of the trace's kind.

  std::string time_unit;  ///< That of `--time-unit`.
  bool is_piece;          ///< The trace is saved or resumed.

  /// Until a stamp says what it counts, times are in the unit of the bounds, or in seconds.
  TraceClock(const Resolution& resolution, std::string unit, bool in_pieces)
      : timeline{resolution.reads_numbers ? resolution.ticks_per_unit
                                          : resolution.ticks_per_second},
        time_unit{std::move(unit)},
        is_piece{in_pieces} {}

  /// What a span of time counts, such as `ms`. Empty if that is not known.
  [[nodiscard]] std::string unit() const {
    if (like.is_date) return "s";
    return like.unit == timon::Decimal{} ? time_unit : unit_text(like.unit);
  }

  /// Such as `2 ms`, or `2` in the trace's own numbers.
  [[nodiscard]] std::string span_text(timon::Time ticks) const {
    const std::string name = unit();
    return to_string(timeline.quotient(ticks)) + (name.empty() || name[0] <= '9' ? "" : " " + name);
  }

  /// Takes the kind of its stamps.
  void follow(const timon::TraceInput& input) {
    like = {.is_date = input.is_date,
            .zone = input.zone,
            .is_time_of_day = input.is_time_of_day,
            .unit = input.unit,
            .origin = input.origin};
  }

  [[nodiscard]] std::string text(timon::Time instant) const {
    return timeline.text_of(instant, like);
  }
};

}  // namespace cli
