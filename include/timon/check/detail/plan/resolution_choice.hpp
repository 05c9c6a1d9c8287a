#pragma once

#include <span>
#include <string>
#include <utility>

#include "timon/check/detail/plan/time_units.hpp"
#include "timon/check/resolution.hpp"

namespace timon::detail {

/// Chooses ticks in which all times of a check are whole numbers.
class ResolutionChoice {
 public:
  /// `times` must outlive this. `time_unit` is that of plain numbers, or empty.
  ResolutionChoice(std::span<const WrittenTime> times, std::string time_unit)
      : times_{times}, time_unit_{std::move(time_unit)}, unit_{TimeUnit::named(time_unit_)} {
    for (const WrittenTime& time : times) has_numbers_ |= time.unit == 0 && time.value != Decimal{};
    // A time of 0 goes with any others.
    for (const WrittenTime& time : times)
      has_units_ |= time.unit != 0 && (time.value != Decimal{} || !has_numbers_);
  }

  /// `given` is `CheckOptions::resolution`, which is taken as it is. If it is empty, `rule` holds.
  [[nodiscard]] Result<Resolution> choose(const std::string& given, TickRule rule) const {
    const bool numbers_have_unit = unit_.seconds != 0;
    if (!numbers_have_unit && !time_unit_.empty()) {
      return fail(Errc::bad_input,
                  {"CheckOptions::time_unit is none of fs, ps, ns, us, ms, s, min, h and d"});
    }
    if (has_units_ && has_numbers_ && !numbers_have_unit) {
      return fail(Errc::no_time_unit,
                  {"some times have a unit and some do not; give all a unit, or say "
                   "what a plain number is with CheckOptions::time_unit"});
    }
    const Resolution base{1, has_units_ || numbers_have_unit ? 1 : 0,
                          !has_units_ || numbers_have_unit, !has_numbers_ || numbers_have_unit};
    return given.empty() ? by_rule(base, rule) : as_given(base, given);
  }

 private:
  /// `base` with `ticks` in a second if time has a unit, and otherwise in a plain 1.
  [[nodiscard]] Result<Resolution> divided(Resolution base, Time ticks) const {
    (base.ticks_per_second != 0 ? base.ticks_per_second : base.ticks_per_unit) = ticks;
    if (const auto [seconds, parts] = unit_; seconds != 0) {
      if (ticks % parts != 0 || ticks / parts > finest_scale / seconds) {
        return fail(Errc::inexact_time,
                    {"a tick must divide the CheckOptions::time_unit; choose a finer "
                     "CheckOptions::resolution, or write the stamps in a coarser unit"});
      }
      base.ticks_per_unit = ticks / parts * seconds;
    }
    for (const WrittenTime& time : times_) {
      if (const auto converted = base.ticks(time); !converted) return converted.error();
    }
    return base;
  }

  [[nodiscard]] Result<Resolution> by_rule(const Resolution& base, TickRule rule) const {
    const bool has_length = base.ticks_per_second != 0;
    const bool by_thousands = rule == TickRule::nanoseconds && has_length;
    Time ticks = by_thousands ? nanoseconds_per_second : 1;
    auto chosen = divided(base, ticks);
    while (chosen.error().code == Errc::inexact_time && ticks < finest_scale)
      chosen = divided(base, ticks *= by_thousands ? 1000 : 10);
    if (rule != TickRule::fine && rule != TickRule::femtoseconds) return chosen;

    const Time least = rule == TickRule::femtoseconds && has_length ? femtoseconds_per_second : 0;
    for (int digit = 0; chosen && (digit < 9 || ticks < least) && ticks < finest_scale; ++digit) {
      const auto finer = divided(base, ticks *= 10);
      if (!finer) break;
      chosen = finer;
    }
    return chosen;
  }

  [[nodiscard]] Result<Resolution> as_given(Resolution base, const std::string& given) const {
    // A rate such as 32768 Hz has no short decimal length.
    const bool is_rate = given.ends_with("Hz");
    const auto tick =
        parse_time(given.substr(0, given.size() - (is_rate ? 2 : 0)), "CheckOptions::resolution");
    if (!tick) return tick.error();
    const bool has_unit = is_rate || tick->unit != 0;
    if (unit_.seconds == 0 && (has_unit ? !base.reads_dates : base.ticks_per_second != 0)) {
      return fail(Errc::no_time_unit,
                  {"CheckOptions::resolution and the bounds must both have a unit, or "
                   "CheckOptions::time_unit must say what a plain number is"});
    }
    if (has_unit) base.ticks_per_second = 1;

    constexpr Time parts = femtoseconds_per_second;
    const WrittenTime length =
        has_unit ? *tick : WrittenTime::parse(given + time_unit_).value_or(*tick);
    const auto size = is_rate ? WrittenTime{tick->value}.ticks(1, 0) : length.ticks(parts, parts);
    if (!size || *size == 0 || (!is_rate && parts % *size != 0)) {
      return fail(Errc::bad_input, {"CheckOptions::resolution ", given,
                                    " must divide 1 or 1s, as 0.01, 1ms or 32768Hz do"});
    }
    return divided(base, is_rate ? *size : parts / *size);
  }

  std::span<const WrittenTime> times_;
  std::string time_unit_;
  TimeUnit unit_;
  bool has_units_ = false;
  bool has_numbers_ = false;
};

}  // namespace timon::detail
