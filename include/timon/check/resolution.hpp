#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <cstdint>
#include <string>
#include <string_view>

#include "timon/core/detail/impl.hpp"
#include "timon/io/detail/trace/trace_types.hpp"
#include "timon/logic/timing.hpp"

namespace timon {

/// Which ticks to choose where `CheckOptions::resolution` leaves it open. Each makes every bound a
/// whole number of ticks.
enum class TickRule : std::uint8_t {
  longest,      ///< The longest power of ten.
  nanoseconds,  ///< If time has a unit: nanoseconds, or else ps or fs. Otherwise `longest`.
  fine,         ///< Up to nine digits shorter than `longest`, so that stamps are rarely widened.
  femtoseconds  ///< The same, and if time has a unit as near to fs as the bounds allow.
};

/// How long a tick is.
struct Resolution {
  Time ticks_per_unit = 1;  ///< As in `Options`, and likewise the next.
  Time ticks_per_second = 0;
  bool reads_numbers = true;  ///< Stamps that are plain numbers have a meaning.
  bool reads_dates = true;

  [[nodiscard]] Result<Time> ticks(const WrittenTime& time) const {
    return time.ticks(ticks_per_unit, ticks_per_second);
  }
  /// For a `Timeline` of stamps of the kind that `like` has.
  [[nodiscard]] Result<Time> ticks_per_stamp(const TraceInput& like) const;
  /// The length of a tick, such as `1ms` or `0.01`.
  [[nodiscard]] std::string text() const;

  friend bool operator==(const Resolution&, const Resolution&) = default;
};

/// A time that an option gives. The error starts with the name of that `option`.
inline Result<WrittenTime> parse_time(std::string_view text, std::string_view option) {
  if (const auto time = WrittenTime::parse(text)) return *time;
  return detail::fail(Errc::bad_input, {option, ": '", text,
                                        "' is not a time; write a number that is not "
                                        "negative, with an optional unit such as ms"});
}

}  // namespace timon

#if TIMON_HAS_DEFINITIONS
#include "timon/check/detail/plan/resolution_impl.hpp"
#endif

#include "timon/core/detail/restore_macros.inc"
