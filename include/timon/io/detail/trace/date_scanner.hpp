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

namespace timon::detail {

/// A date or a time of day as it was written.
struct DateFields {
  std::size_t length = 0;  ///< Of its text.
  std::int64_t year = 0;   ///< 0 if it has none, and likewise the next two.
  std::int64_t month = 0;
  std::int64_t day = 0;
  std::int64_t seconds = 0;  ///< Since midnight.
  Decimal fraction{};
  std::optional<std::int32_t> zone{};  ///< In seconds east of UTC.
  bool is_uptime = false;              ///< A clock that goes on beyond 24 hours.
};

/// Reads the date that a text starts with. It knows only forms that have one reading, so not
/// `01/02/2026`, `01.02.26` or `12:30`; any other needs a format like that of `strptime`.
class DateScanner {
 public:
  static constexpr std::string_view date_directives = "YymdebBhFs";

  /// In a log, words follow the stamp. So there it needs a time of day, and a zone after a space
  /// must look like one.
  static std::optional<DateFields> usual(std::string_view text, bool in_log) {
    DateScanner scanner{text};
    return scanner.result(scanner.usual_form(in_log));
  }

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
          std::string_view{"YymdebBhFsaAHIMSTfpz%"}.find(format[k + 1]) == std::string_view::npos)
        return concat({"has ", shown(format.substr(k, 2)),
                       ", which is none of %Y %y %m %b %d %a %H %I %p %M %S %f %z %s %F %T"});
      used += format[k + 1];
    }
    const auto has = [&](std::string_view any) {
      return used.find_first_of(any) != std::string_view::npos;
    };
    if (!has("YymdebBhFsHIMST")) return "has no field; write it like %d/%m/%Y %H:%M:%S";
    if (has("I") != has("p")) return "needs %I and %p together";
    if (has("mbBhF") != has("deF") || (has("Yy") && !has("deF")))
      return "needs a month and a day together";
    return has("z") && !has("YyF") ? "needs a year for its %z" : "";
  }

 private:
  static constexpr std::int64_t half_day = seconds_per_day / 2;
  static constexpr std::string_view months[] = {"january",   "february", "march",    "april",
                                                "may",       "june",     "july",     "august",
                                                "september", "october",  "november", "december"};
  static constexpr std::string_view weekdays[] = {"monday", "tuesday",  "wednesday", "thursday",
                                                  "friday", "saturday", "sunday"};
  static constexpr std::string_view digit_forms[] = {
      "%Y-%m-%d", "%Y/%m/%d",  "%Y.%m.%d", "%d.%m.%Y", "%d %b %Y", "%d-%b-%Y",
      "%d/%b/%Y", "%d. %b %Y", "%Y-%b-%d", "%Y %b %d", "%Y-%m/%d", "%Y/%m-%d"};
  static constexpr std::string_view letter_forms[] = {"%b %d, %Y", "%b %d %Y", "%b %d"};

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

  /// Not at a colon, as a log's message may start like `PM: suspend`.
  [[nodiscard]] bool at_field_end() const {
    return at_end() || std::string_view{" \t],;|"}.find(peek()) != std::string_view::npos;
  }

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

  bool blanks() {
    const std::size_t start = at_;
    while (peek() == ' ' || peek() == '\t') ++at_;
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
    // Zephyr writes its uptime as `00:00:01.200,500`.
    if (!has_point || worth_ != decimal_one / 1000 || date_.month != 0 || peek() != ',' ||
        !is_digit(peek(3)) || is_digit(peek(4)))
      return;
    ++at_;
    date_.is_uptime = decimals();
  }

  bool half_of_day() {
    const bool is_morning = accept_word("am") || accept_word("a.m.");
    if (is_morning || accept_word("pm") || accept_word("p.m.")) is_afternoon_ = is_morning ? 0 : 1;
    return is_afternoon_.has_value();
  }

  bool zone(bool needs_minutes) {
    std::int64_t hours = 0;
    std::int64_t minutes = 0;
    const bool west = peek() == '-';
    if (accept('+') || accept('-')) {
      if (!number({2, 2, 0, 23}, hours)) return false;
      if ((accept(':') || needs_minutes || is_digit(peek())) && !number({2, 2, 0, 59}, minutes))
        return false;
      if (needs_minutes && (hours > 14 || minutes % 15 != 0)) return false;
    } else if (!accept_word("utc") && !accept_word("gmt") && (needs_minutes || !accept_word("z"))) {
      return false;
    }
    if (!at_word_end()) return false;
    date_.zone = static_cast<std::int32_t>((west ? -60 : 60) * (60 * hours + minutes));
    return true;
  }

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
        return zone(false);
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
    date_.zone = 0;
    return true;
  }

  /// `H:MM:SS` with any fraction and half of the day.
  bool clock(bool needs_seconds) {
    const std::size_t hour_digits = date_.month == 0 ? 6 : 2;
    if (!add_to_clock({1, hour_digits, 0, date_.month == 0 ? 999'999 : 23}, 3600) || !accept(':') ||
        !add_to_clock({2, 2, 0, 59}, 60))
      return false;
    const bool has_seconds = accept(':');
    if (has_seconds ? !add_to_clock({2, 2, 0, 59}, 1) : needs_seconds) return false;
    if (has_seconds) optional_fraction();
    date_.is_uptime |= date_.seconds >= seconds_per_day;
    const bool may_be_half = date_.seconds >= 3600 && date_.seconds / 3600 < 13;
    if (may_be_half && attempt([&] { return (blanks(), half_of_day()) && at_field_end(); }))
      date_.seconds = date_.seconds % half_day + *is_afternoon_ * half_day;
    return true;
  }

  /// ISO 8601 without separators: `120000.5` or `1200`.
  bool compact_clock() {
    date_.seconds = 0;
    if (!add_to_clock({2, 2, 0, 23}, 3600) || !add_to_clock({2, 2, 0, 59}, 60)) return false;
    if (!is_digit(peek())) return true;
    const bool is_read = add_to_clock({2, 2, 0, 59}, 1);
    optional_fraction();
    return is_read;
  }

  bool one_of(std::span<const std::string_view> forms) {
    for (const std::string_view form : forms) {
      date_.year = 0;
      if (attempt([&] { return follow(form) && !is_digit(peek()); })) return true;
    }
    return false;
  }

  bool calendar_day() {
    if (!is_digit(peek())) return one_of(letter_forms);
    // Digits alone are a number, although 20260301 is an ISO date too.
    return one_of(digit_forms) || (peek(8) == 'T' && follow("%Y%m%d") && peek() == 'T');
  }

  bool usual_form(bool in_log) {
    std::size_t digits = 0;
    while (is_digit(peek(digits))) ++digits;
    if (digits != 0 && peek(digits) == ':') return clock(true);
    const bool has_weekday =
        digits == 0 && attempt([&] { return name(weekdays) != 0 && (accept(','), blanks()); });
    if (!calendar_day()) return false;
    if (at_end()) return !in_log && date_.year != 0;
    if (!accept('T') && !accept('t') && !accept(':') && !accept('_') && !(accept(','), blanks()))
      return false;
    if (!attempt([&] { return clock(in_log); }) &&
        ((in_log && text_[at_ - 1] != 'T') || !compact_clock()))
      return false;
    // As `ctime` writes it.
    if (has_weekday && date_.year == 0 && !attempt([&] { return follow(" %Y") && at_word_end(); }))
      date_.year = 0;
    if (date_.year != 0) attempt([&] { return accept(' ') ? zone(in_log) : zone(false); });
    return true;
  }

  std::string_view text_;
  std::size_t at_ = 0;
  DateFields date_;
  std::uint64_t worth_ = decimal_one;         // Of the last digit, as a `Decimal::fraction`.
  std::optional<std::int64_t> is_afternoon_;  // 0 or 1, if it says which half of the day it is.
};

}  // namespace timon::detail
