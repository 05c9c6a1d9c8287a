#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "timon/core/result.hpp"
#include "timon/io/detail/text/spelling.hpp"
#include "timon/io/detail/trace/day_counter.hpp"
#include "timon/io/detail/trace/number_style.hpp"
#include "timon/io/detail/trace/stamp_unit.hpp"
#include "timon/io/detail/trace/trace_types.hpp"
#include "timon/io/detail/trace/usual_date.hpp"

namespace timon::detail {

/// Reads the stamps of one trace, which must all be of one kind.
class StampParser {
 public:
  /// `TraceInput::origin`, if the first stamp is negative.
  static constexpr std::uint64_t signed_origin = std::uint64_t{1} << 63U;

  std::string warning;  ///< For the caller to take.

  explicit StampParser(const TraceOptions& options)
      : format_{options.time_format},
        days_{!options.reorder.empty()},
        allows_negative_{options.negative_stamps},
        is_piece_{options.is_piece} {}

  [[nodiscard]] bool reads_numbers() const { return kind_ == Kind::number; }
  [[nodiscard]] std::string_view format() const { return format_; }
  /// Why the last `read` failed.
  [[nodiscard]] const Error& problem() const { return problem_; }

  /// Reads an instant, or an interval `[a,b]` or `[a;b]`, into the stamp of `input`.
  bool read(std::string_view text, NumberStyle& numbers, TraceInput& input) {
    if (text.starts_with('[') && !format_.starts_with('[')) {
      if (!read_interval(text, numbers, input)) return false;
    } else {
      if (!read_instant(text, numbers, input.earliest)) return false;
      input.latest = input.earliest;
    }
    set_kind(input);
    return true;
  }

  /// The same for a date that has been scanned from `text`.
  bool read(const DateFields& date, std::string_view text, TraceInput& input) {
    if (!read_date(date, text, input.earliest)) return false;
    input.latest = input.earliest;
    set_kind(input);
    return true;
  }

 private:
  enum class Kind : std::uint8_t {
    unknown,
    number,
    zoned_date,
    local_date,
    day_of_year,
    zoned_day_of_year,
    time_of_day,
    zoned_time_of_day
  };

  static Kind kind_of(const DateFields& date) {
    const bool has_zone = date.zone.is_found();
    if (date.year != 0) return has_zone ? Kind::zoned_date : Kind::local_date;
    if (date.month != 0) return has_zone ? Kind::zoned_day_of_year : Kind::day_of_year;
    return has_zone ? Kind::zoned_time_of_day : Kind::time_of_day;
  }

  static constexpr std::string_view describe(Kind kind) {
    if (kind == Kind::number) return "a bare number";
    if (kind == Kind::time_of_day) return "a time of day";
    if (kind == Kind::zoned_time_of_day) return "a time of day with a zone";
    if (kind == Kind::day_of_year) return "a date without a year";
    if (kind == Kind::zoned_day_of_year) return "a date with a zone but no year";
    return kind == Kind::zoned_date ? "a date with a zone" : "a date without a zone";
  }

  void set_kind(TraceInput& input) const {
    input.is_date = kind_ != Kind::number;
    input.is_time_of_day = kind_ >= Kind::day_of_year;
    input.origin = origin_;
    if (kind_ == Kind::zoned_date) input.zone = offset_;
  }

  bool read_interval(std::string_view text, NumberStyle& numbers, TraceInput& input) {
    const char separator = text.find(';') != std::string_view::npos ? ';' : ',';
    const std::size_t middle = text.find(separator);
    if (!text.ends_with(']') || middle == std::string_view::npos ||
        middle != text.rfind(separator)) {
      return refuse(text, " is no interval; write [earliest,latest]");
    }
    const std::string_view latest = text.substr(middle + 1, text.size() - middle - 2);
    return read_instant(trim_blanks(text.substr(1, middle - 1)), numbers, input.earliest) &&
           read_instant(trim_blanks(latest), numbers, input.latest) &&
           (input.earliest <= input.latest ||
            refuse(text, " ends before it begins; write [earliest,latest]", Errc::empty_interval));
  }

  bool read_instant(std::string_view text, NumberStyle& numbers, Decimal& instant) {
    if (text.empty()) return refuse(text, " has no value; give every input a time");
    const TraceNumber number =
        format_.empty() && kind_ <= Kind::number ? numbers.read(text) : TraceNumber{};
    if (number.kind != TraceNumber::Kind::none) return read_number(number, text, instant);
    const auto date =
        format_.empty() ? UsualDate::in_cell(text) : DateScanner::formatted(text, format_);
    if (date && date->length == text.size()) return read_date(*date, text, instant);
    if (!format_.empty())
      return refuse(text, concat({" is no date of the form ", shown(format_),
                                  "; correct TraceOptions::time_format"}));
    if (numbers.read(text).kind != TraceNumber::Kind::none) return is_of_kind(text, Kind::number);
    return refuse(text,
                  " is not a number, or a valid date that has one reading; write it like 1234.5 "
                  "without a unit, or "
                  "in ISO 8601 like 2026-03-01T12:00:00Z, or describe it with "
                  "TraceOptions::time_format, as in '%d/%m/%Y %H:%M:%S'");
  }

  bool read_number(const TraceNumber& number, std::string_view text, Decimal& instant) {
    if (number.kind == TraceNumber::Kind::ambiguous) return refuse(text, ambiguous_number_remedy);
    const auto [magnitude, negative] = number.value;
    if (negative && allows_negative_ && kind_ == Kind::unknown) origin_ = signed_origin;
    if (negative && origin_ == 0) {
      return refuse(text, allows_negative_
                              ? " is negative, but the first was not; sort the trace by time"
                              : " is negative; shift the trace to start at 0");
    }
    if (number.kind == TraceNumber::Kind::huge || (origin_ != 0 && magnitude.whole >= origin_ - 1))
      return refuse(text, " is too large; use a coarser unit or a later origin", Errc::overflow);
    instant = {origin_ + magnitude.whole, magnitude.fraction};
    // Further digits make a negative number slightly smaller, but a `Decimal` slightly larger.
    if (negative)
      instant = difference(difference({origin_}, magnitude), {0, magnitude.truncated ? 1U : 0U});
    instant.truncated = magnitude.truncated;
    return is_of_kind(text, Kind::number);
  }

  bool read_date(const DateFields& date, std::string_view text, Decimal& instant) {
    if (date.zone.is_found() && !date.zone.offset) return refuse_zone(text, date.zone.text);
    offset_ = date.zone.offset.value_or(0);
    if (date.year == 0 && is_piece_ && (date.month != 0 || offset_ != 0))
      return refuse(text,
                    " has no year, so its day cannot be carried from one piece of a log to the "
                    "next; check the log in one piece",
                    Errc::unsupported);
    if (kind_ == Kind::unknown) first_offset_ = offset_;
    if (!is_of_kind(text, kind_of(date))) return false;
    DayCounter::Counted counted{date.seconds - offset_};
    if (date.year == 0) {
      counted = days_.count(date);
      counted.seconds += first_offset_ - offset_;
    }
    if (date.year != 0 && date.month != 0)
      counted.seconds += days_since_1970(date.year, date.month, date.day) * seconds_per_day;
    if (counted.seconds < 0)
      return refuse(text, date.year != 0
                              ? " lies before 1970; shift the trace"
                              : " lies on a day before the first; sort the trace by time");
    if (date.zone.is_found()) doubt_zone(date, text);
    if (counted.doubt != nullptr) warning = concat({"the stamp ", shown(text), counted.doubt});
    instant = {static_cast<std::uint64_t>(counted.seconds), date.fraction.fraction,
               date.fraction.truncated};
    return true;
  }

  /// Warns once. `PST` is nearly always Pacific time, as in RFC 5322, and its other meaning has
  /// no summer time, so it is not refused: spans within one trace are right either way.
  void doubt_zone(const DateFields& date, std::string_view text) {
    const char* const doubt = date.zone.text == "PST"
                                  ? " is read as Pacific time (-08:00), not as Philippine time"
                                  : date.doubt;
    if (doubt != nullptr && !std::exchange(has_doubted_zone_, true))
      warning = concat({"the stamp ", shown(text), doubt});
  }

  [[gnu::cold]] bool refuse_zone(std::string_view text, std::string_view zone) {
    return refuse(text, concat({" has the zone ", shown(zone),
                                ", which does not stand for one known offset; write the offset in "
                                "its place, as in -06:00, or, if the offset never changes, make "
                                "the name a part of TraceOptions::time_format, as in ",
                                shown(concat({"%F %T ", zone}))}));
  }

  bool is_of_kind(std::string_view text, Kind kind) {
    if (kind_ == Kind::unknown) kind_ = kind;
    if (kind == kind_) return true;
    const bool are_dates = kind != Kind::number && kind_ != Kind::number;
    return refuse(
        text, concat({" is ", describe(kind), ", but the first was ", describe(kind_),
                      "; write all stamps alike",
                      are_dates ? ", or say where they end with TraceOptions::time_format" : ""}));
  }

  [[gnu::cold]] bool refuse(std::string_view text, std::string_view reason,
                            Errc code = Errc::bad_input) {
    problem_ = fail(code, {"the stamp ", shown(text), reason});
    return false;
  }

  std::string format_;
  DayCounter days_;
  bool allows_negative_;
  bool is_piece_;
  Kind kind_ = Kind::unknown;
  std::uint64_t origin_ = 0;
  std::int32_t offset_ = 0;
  std::int32_t first_offset_ = 0;  // Stamps without a year count in the zone of the first.
  bool has_doubted_zone_ = false;
  Error problem_;
};

}  // namespace timon::detail
