#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "timon/io/detail/can/can_frame.hpp"
#include "timon/io/detail/text/byte_scan.hpp"
#include "timon/io/detail/text/line_words.hpp"
#include "timon/io/detail/trace/date_scanner.hpp"

namespace timon::detail {

/// The seconds since 1970 of a date like `Mon Feb 2 10:00:00.000 am 2026`, in English or German.
inline std::optional<Decimal> asc_date(LineWords words) {
  words.next();  // The day of the week.
  std::string month;
  append_as_utf8(month, lowered(words.next()));
  if (month == "m\xC3\xA4r" || month == "mrz") month = "mar";
  if (month == "mai") month = "may";
  if (month == "okt") month = "oct";
  if (month == "dez") month = "dec";
  const std::string_view day = words.next();
  const std::string_view clock = words.next();
  const std::string_view half = words.next();
  const bool has_half = spells(half, {"am", "pm"});
  const Text text = concat({month, " ", day, " ", has_half ? words.next() : half, " ", clock});
  const std::optional<DateFields> date = DateScanner::formatted(text, "%b %d %Y %T");
  if (!date || date->length != text.size() || date->year < 1970) return std::nullopt;
  constexpr std::int64_t noon = seconds_per_day / 2;
  const std::int64_t seconds =
      has_half ? date->seconds % noon + (spells(half, {"pm"}) ? noon : 0) : date->seconds;
  const std::int64_t days = days_since_1970(date->year, date->month, date->day);
  return Decimal{static_cast<std::uint64_t>(days * seconds_per_day + seconds),
                 date->fraction.fraction};
}

/// Makes the stamps of an ASC file count from the start of its first measurement.
///
/// An absolute stamp counts from the start of its own measurement, and a relative one from the line
/// before. A file may have several trigger blocks of one measurement, whose stamps go on. It may
/// also have several measurements, whose stamps start again and whose dates say when.
class AscClock {
 public:
  void set_relative(bool is_relative) { is_relative_ = is_relative; }

  /// The rest of a line `date ...`, which starts a file, or of `Begin Triggerblock ...`.
  void read_heading(bool is_file, LineWords date) {
    (is_file ? file_date_ : block_date_) = asc_date(date);
    has_new_file_ |= is_file;
    has_heading_ = true;
  }

  /// For each line with a stamp; one that `is_start` says `Start of measurement`. Replaces the
  /// stamp and may leave a remark. False if the time cannot be told, and then the remark says why.
  [[gnu::always_inline]] bool place(CanFrame& frame, bool is_start) {
    if ((has_heading_ || is_start) && !enter_block(frame, is_start)) return false;
    last_stamp_.assign(frame.stamp);
    return (!is_relative_ && origin_ == Decimal{}) || add_origin(frame);
  }

 private:
  static Decimal sum(const Decimal& a, const Decimal& b) {
    const std::uint64_t fraction = a.fraction + b.fraction;
    return {a.whole + b.whole + fraction / decimal_one, fraction % decimal_one};
  }

  static Decimal difference(const Decimal& larger, const Decimal& smaller) {
    const std::uint64_t borrowed = larger.fraction < smaller.fraction ? 1 : 0;
    return {larger.whole - smaller.whole - borrowed,
            larger.fraction + borrowed * decimal_one - smaller.fraction};
  }

  /// Empty unless it is exact, and so small that a sum of two fits.
  static std::optional<Decimal> seconds_in(std::string_view stamp) {
    const std::optional<Decimal> seconds = parse_decimal(stamp);
    return seconds && !seconds->truncated && seconds->whole >> 62U == 0 ? seconds : std::nullopt;
  }

  /// At the first stamp after a heading, finds out whether a new measurement has started.
  [[gnu::cold]] bool enter_block(CanFrame& frame, bool is_start) {
    const Decimal stamp = seconds_in(frame.stamp).value_or(Decimal{});
    const Decimal last = seconds_in(last_stamp_).value_or(Decimal{});
    const bool is_zero = stamp == Decimal{};
    const bool is_new_file = std::exchange(has_new_file_, false);
    // The date of a block is that of its trigger, and so of the start only if its stamps begin at
    // 0.
    const std::optional<Decimal> date =
        block_date_ && (is_zero || !file_date_) ? block_date_ : file_date_;
    file_date_ = block_date_ = std::nullopt;
    has_heading_ = false;
    if (last_stamp_.empty()) first_date_ = date;
    if (last_stamp_.empty()) return true;

    const bool is_later = date && first_date_ && *date > sum(*first_date_, start_);
    if (!is_later) {
      const Decimal elapsed = is_relative_ ? difference(origin_, start_) : last;
      if (!is_start || !is_zero || elapsed == Decimal{}) return true;
      frame.remark =
          "a new measurement starts here, but no date says how long after the one before; correct "
          "the dates, or split the file here";
      return false;
    }
    // Stamps that go on would be near `gap`. A date may lack its fraction of a second.
    const Decimal gap = difference(*date, sum(*first_date_, start_));
    const bool is_early = !is_relative_ && sum(stamp, Decimal{1}) < gap;
    const bool starts_again = is_relative_ ? is_start || is_new_file
                                           : is_zero || (is_early && is_new_file) ||
                                                 (stamp < last && sum(stamp, stamp) < gap);
    if (starts_again) {
      origin_ = start_ = sum(start_, gap);
      frame.remark =
          "a new measurement starts here; its stamps are moved by its date, so the time between "
          "the measurements counts as silence";
    } else if (is_early) {
      frame.remark =
          "the stamp is earlier than the date of its trigger block, but is taken to be of the same "
          "measurement; if it is not, split the file here";
    }
    return true;
  }

  bool add_origin(CanFrame& frame) {
    const std::optional<Decimal> stamp = seconds_in(frame.stamp);
    if (!stamp || origin_.whole >> 62U != 0) {
      frame.remark =
          "the stamp cannot be added to the time before it; write seconds with at most 18 digits "
          "on each side of the point";
      return false;
    }
    const Decimal now = sum(origin_, *stamp);
    if (is_relative_) origin_ = now;
    const Text digits = to_string(now);
    frame.stamp =
        std::string_view{now_text_.assign(digits).append(scan_width, ' ')}.substr(0, digits.size());
    return true;
  }

  std::optional<Decimal> first_date_;  // Of the first measurement.
  std::optional<Decimal> file_date_;   // Both from the headings since the last stamp.
  std::optional<Decimal> block_date_;
  Decimal start_{};         // Of the present measurement, from that of the first.
  Decimal origin_{};        // What the next stamp counts from.
  std::string last_stamp_;  // As it was written.
  std::string now_text_;    // With room for a scan, as a line has.
  bool is_relative_ = false;
  bool has_heading_ = false;
  bool has_new_file_ = false;
};

}  // namespace timon::detail
