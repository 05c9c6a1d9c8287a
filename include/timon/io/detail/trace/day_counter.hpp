#pragma once

#include <cstdint>
#include <optional>
#include <utility>

#include "timon/io/detail/trace/date_scanner.hpp"

namespace timon::detail {

/// Tells from their order on which days the stamps of a log lie that gives no year, or no date.
class DayCounter {
 public:
  explicit DayCounter(bool allows_disorder) : allows_disorder_{allows_disorder} {}

  struct Counted {
    std::int64_t seconds = 0;     ///< Since the midnight before the first stamp; may be negative.
    const char* doubt = nullptr;  ///< What had to be assumed, to follow the stamp in a warning.
  };

  Counted count(const DateFields& date) {
    if (date.month != 0) return by_date(date);
    return date.is_uptime ? Counted{date.seconds} : by_clock(date.seconds);
  }

 private:
  Counted by_clock(std::int64_t of_day) {
    const std::int64_t step = of_day - last_of_day_.value_or(of_day);
    const bool may_be_yesterday = (day_ != 0 || allows_disorder_) && step > std::int64_t{23} * 3600;
    if (may_be_yesterday && allows_disorder_) return {(day_ - 1) * seconds_per_day + of_day};
    if (step < -seconds_per_day / 2) ++day_;
    last_of_day_ = of_day;
    return {day_ * seconds_per_day + of_day,
            may_be_yesterday ? " counts as almost a day later than the last; if it is from before "
                               "midnight, give TraceOptions::reorder"
                             : nullptr};
  }

  /// `day_` is that of January 1st. A year is a leap year once it has shown a February 29th.
  Counted by_date(const DateFields& date) {
    const bool is_first = last_month_ == 0;
    if (!is_first && date.month > last_month_ + 10 && allows_disorder_)
      return {(day_ - 32 + date.day) * seconds_per_day + date.seconds};
    const bool is_new_year = date.month + 6 < last_month_;
    if (is_new_year) day_ += std::exchange(is_leap_, false) ? 366 : 365;
    is_leap_ |= date.month == 2 && date.day == 29;
    const bool passes_leap_day =
        !is_first && (is_new_year || last_month_ <= 2) && date.month > 2 && !is_leap_;
    const std::int64_t of_year = days_before_month(date.month, is_leap_) + date.day - 1;
    if (is_first) day_ = -of_year;
    last_month_ = date.month;
    return {(day_ + of_year) * seconds_per_day + date.seconds,
            passes_leap_day ? " has no year, so February counts as 28 days long" : nullptr};
  }

  std::int64_t day_ = 0;
  std::optional<std::int64_t> last_of_day_;
  std::int64_t last_month_ = 0;
  bool is_leap_ = false;
  bool allows_disorder_;
};

}  // namespace timon::detail
