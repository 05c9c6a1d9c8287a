#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "timon/core/decimal.hpp"
#include "timon/io/detail/text/spelling.hpp"
#include "timon/io/detail/trace/calendar.hpp"
#include "timon/io/detail/trace/written_zone.hpp"

namespace timon::detail {

/// A date or a time of day as it was written.
struct DateFields {
  std::size_t length = 0;  ///< Of its text.
  std::int64_t year = 0;   ///< 0 if it has none, and likewise the next two.
  std::int64_t month = 0;
  std::int64_t day = 0;
  std::int64_t seconds = 0;  ///< Since midnight.
  Decimal fraction{};
  WrittenZone zone{};
  bool is_uptime = false;       ///< A clock that goes on beyond 24 hours.
  bool has_loose_year = false;  ///< Its year follows the clock, where a message might start.
  const char* doubt = nullptr;  ///< What had to be assumed, to follow the stamp in a warning.
};

/// Reads the fields of the date that a text starts with, as a format like that of `strptime` says.
class DateScanner {
 public:
  static constexpr std::string_view date_directives = "YymdebBhFs";

  static std::optional<DateFields> formatted(std::string_view text, std::string_view format) {
    DateScanner scanner{text};
    const bool follows = scanner.follow(format);
    DateFields& date = scanner.date_;
    if (scanner.is_afternoon_)
      date.seconds = date.seconds % half_day + *scanner.is_afternoon_ * half_day;
    date.is_uptime = date.seconds >= seconds_per_day;
    return scanner.result(follows);
  }

  /// What is wrong with a format, or nothing.
  static Text fault_of(std::string_view format) {
    Text used;
    for (std::size_t k = format.find('%'); k != std::string_view::npos;
         k = format.find('%', k + 2)) {
      if (k + 1 == format.size() ||
          std::string_view{"YymdebBhFsaAHIMSTfpzZ%"}.find(format[k + 1]) == std::string_view::npos)
        return concat({"has ", shown(format.substr(k, 2)),
                       ", which is none of %Y %y %m %b %d %a %H %I %p %M %S %f %z %Z %s %F %T"});
      used += format[k + 1];
    }
    const auto has = [&](std::string_view any) {
      return used.find_first_of(any) != std::string_view::npos;
    };
    if (!has("YymdebBhFsHIMST")) return "has no field; write it like %d/%m/%Y %H:%M:%S";
    if (has("I") != has("p")) return "needs %I and %p together";
    if (has("mbBhF") != has("deF") || (has("Yy") && !has("deF")))
      return "needs a month and a day together";
    return "";
  }

 protected:
  static constexpr std::int64_t half_day = seconds_per_day / 2;
  static constexpr std::string_view months[] = {"january",   "february", "march",    "april",
                                                "may",       "june",     "july",     "august",
                                                "september", "october",  "november", "december"};
  static constexpr std::string_view weekdays[] = {"monday", "tuesday",  "wednesday", "thursday",
                                                  "friday", "saturday", "sunday"};

  explicit DateScanner(std::string_view text) : text_{text} {}

  std::optional<DateFields> result(bool is_read) {
    const bool leap = date_.year == 0 || is_leap_year(date_.year);
    if (!is_read ||
        (date_.month != 0 && (date_.is_uptime || date_.day > days_in_month(date_.month, leap))))
      return std::nullopt;
    date_.length = at_;
    return date_;
  }

  [[nodiscard]] char peek(std::size_t ahead = 0) const {
    return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\0';
  }
  [[nodiscard]] bool at_end() const { return at_ == text_.size(); }
  [[nodiscard]] bool at_word_end() const { return !is_digit(peek()) && !is_letter(peek()); }

  bool accept(char wanted) {
    const bool found = peek() == wanted;
    at_ += found ? 1 : 0;
    return found;
  }

  bool accept_word(std::string_view lower) {
    const bool found =
        spells(text_.substr(at_, lower.size()), {lower}) && !is_letter(peek(lower.size()));
    at_ += found ? lower.size() : 0;
    return found;
  }

  /// In bytes; 0 if no blank is here. Locales put no-break and thin spaces into dates.
  [[nodiscard]] std::size_t blank_length() const {
    if (byte_value(peek()) < 0x80) return peek() == ' ' || peek() == '\t' ? 1 : 0;
    std::string_view rest = text_.substr(at_);
    const std::uint32_t code = take_character(rest).code;
    const bool is_blank =
        code == 0xA0 || (code >= 0x2000 && code <= 0x200F) || code == 0x202F || code == 0x3000;
    return is_blank ? text_.size() - at_ - rest.size() : 0;
  }

  bool blanks() {
    const std::size_t start = at_;
    while (const std::size_t length = blank_length()) at_ += length;
    return at_ != start;
  }

  /// Goes back unless `read` succeeds.
  bool attempt(std::predicate auto read) {
    const std::size_t start = at_;
    const bool done = read();
    if (!done) at_ = start;
    return done;
  }

  struct Field {
    std::size_t least_digits;
    std::size_t most_digits;
    std::int64_t least;
    std::int64_t most;
  };

  bool number(const Field& field, std::int64_t& value) {
    const std::size_t start = at_;
    for (value = 0; at_ - start < field.most_digits && is_digit(peek()); ++at_)
      value = 10 * value + (peek() - '0');
    return at_ - start >= field.least_digits && value >= field.least && value <= field.most;
  }

  bool add_to_clock(const Field& field, std::int64_t seconds_each) {
    std::int64_t value = 0;
    const bool is_read = number(field, value);
    date_.seconds += value * seconds_each;
    return is_read;
  }

  /// Counted from 1, or 0 if none of `names` is here, whole or in its first three letters.
  std::int64_t name(std::span<const std::string_view> names) {
    for (std::size_t k = 0; k < names.size(); ++k) {
      if (lower_ascii(peek()) == names[k][0] &&
          (accept_word(names[k].substr(0, 3)) || accept_word(names[k])))
        return static_cast<std::int64_t>(k + 1);
    }
    return 0;
  }

  /// They go on from any before, as in `%S.%f.%f`.
  bool decimals() {
    const std::size_t start = at_;
    for (; is_digit(peek()); ++at_) {
      worth_ /= 10;
      date_.fraction.fraction += worth_ * static_cast<std::uint64_t>(peek() - '0');
      date_.fraction.truncated |= worth_ == 0 && peek() != '0';
    }
    return at_ != start;
  }

  void optional_fraction() {
    if ((peek() != '.' && peek() != ',') || !is_digit(peek(1))) return;
    const bool has_point = text_[at_++] == '.';
    decimals();
    if (!has_point || worth_ != decimal_one / 1000 || !at_microseconds()) return;
    ++at_;
    decimals();
    date_.is_uptime = date_.month == 0;
  }

  /// Zephyr writes them after the milliseconds, as in `00:00:01.200,500`. After a date, a comma
  /// more often starts the next cell of a row, so there they must end the stamp.
  [[nodiscard]] bool at_microseconds() const {
    return peek() == ',' && digits_at(text_, at_ + 1) == 3 &&
           (date_.month == 0 || (peek(4) != ',' && peek(4) != '.'));
  }

  /// `PM` or `p.m.`, or `p. m.` as in Spanish.
  bool half_of_day() {
    const char first = lower_ascii(peek());
    if (first != 'a' && first != 'p') return false;
    ++at_;
    const bool has_points = accept('.');
    if (has_points) blanks();
    if (!accept_word(has_points ? "m." : "m")) return false;
    is_afternoon_ = first == 'p' ? 1 : 0;
    return true;
  }

  /// False if it is none.
  bool take_zone(const WrittenZone& zone) {
    date_.zone = zone;
    at_ += zone.text.size();
    return zone.is_found();
  }

  [[nodiscard]] WrittenZone zone_here() const { return WrittenZone::at(text_.substr(at_)); }

  bool follow(std::string_view format) {
    for (std::size_t k = 0; k < format.size(); ++k) {
      const bool fits = format[k] == '%'   ? directive(format.substr(++k))
                        : format[k] == ' ' ? blanks() || (k != 0 && format[k - 1] == ' ')
                                           : accept(format[k]);
      if (!fits) return false;
    }
    return true;
  }

  /// `rest` is the format from the directive's letter on.
  bool directive(std::string_view rest) {
    switch (rest[0]) {
      case 'Y':
        return number({4, 4, 1969, 9999}, date_.year);
      case 'y':
        return number({2, 2, 0, 99}, date_.year) &&
               (date_.year += date_.year < 69 ? 2000 : 1900) != 0;
      case 'm':
        return number({1, 2, 1, 12}, date_.month);
      case 'b':
      case 'B':
      case 'h':
        return (date_.month = name(months)) != 0;
      case 'e':
        blanks();
        [[fallthrough]];
      case 'd':
        return number({1, 2, 1, 31}, date_.day);
      case 'a':
      case 'A':
        return name(weekdays) != 0;
      case 'F':
        return follow("%Y-%m-%d");
      case 'H':
        return add_to_clock({1, 2, 0, 99}, 3600);
      case 'I':
        return add_to_clock({1, 2, 1, 12}, 3600);
      case 'p':
        return half_of_day();
      case 'M':
        return add_to_clock({1, 2, 0, 59}, 60);
      case 'T':
        return follow("%H:%M:") && seconds(rest.substr(1));
      case 'S':
        return seconds(rest.substr(1));
      case 's':
        return seconds_since_1970(rest.substr(1));
      case 'f':
        return decimals();
      case 'z':
      case 'Z':
        return take_zone(zone_here());
      default:
        return accept('%');
    }
  }

  bool seconds(std::string_view rest_of_format) {
    if (!add_to_clock({1, 2, 0, 59}, 1)) return false;
    if (!rest_of_format.starts_with(".%f") && !rest_of_format.starts_with(",%f"))
      optional_fraction();
    return true;
  }

  bool seconds_since_1970(std::string_view rest_of_format) {
    if (!number({1, 11, 0, 99'999'999'999}, date_.seconds)) return false;
    if (!rest_of_format.starts_with(".%f")) optional_fraction();
    date_.year = 1970;
    date_.zone = {ZoneEvidence::certain, "UTC", 0};
    return true;
  }

  std::string_view text_;
  std::size_t at_ = 0;
  DateFields date_;
  std::uint64_t worth_ = decimal_one;         // Of the last digit, as a `Decimal::fraction`.
  std::optional<std::int64_t> is_afternoon_;  // 0 or 1, if it says which half of the day it is.
};

}  // namespace timon::detail
