#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>

#include "timon/io/detail/trace/usual_date.hpp"

namespace timon::detail {

constexpr std::string_view after_spaces(std::string_view text) {
  while (text.starts_with(' ')) text.remove_prefix(1);
  return text;
}

/// The stamp of a line of a text log, and the text around it.
struct LeadingStamp {
  /// From the least certain to the most: a line may well start with a number that is no stamp.
  enum class Shape : std::uint8_t {
    none,
    bare_number,   ///< `12.500`
    whole_number,  ///< `[00001234]`
    seconds,       ///< `[   12.500000]`, as the kernel writes it
    milliseconds,  ///< `I (1234)`, as ESP-IDF does
    time_of_day,
    day_of_year,
    date,
  };
  /// The loggers that frame their stamps in a way of their own. Each has its own clock.
  enum class Logger : std::uint8_t { any, ros, glog, esp_idf, logcat };

  Shape shape = Shape::none;
  std::string_view text{};
  DateFields date{};  ///< From `Shape::time_of_day` on.
  std::string_view rest{};
  std::string_view level{};  ///< What stands before the stamp, but belongs to the message.
  Logger logger = Logger::any;
  bool has_prefix = false;  ///< A level or a prompt stands before it.

  [[nodiscard]] bool is_found() const { return shape != Shape::none; }
  [[nodiscard]] bool is_date() const { return shape >= Shape::time_of_day; }

  /// The line from the end of `text` on. Unlike `rest`, it has any closing bracket.
  [[nodiscard]] std::string_view after() const {
    return {std::to_address(text.end()), std::to_address(rest.end())};
  }

  /// Whether what follows may be a part of it: more decimals, as in `10:00:00:250`, or `PM:`.
  [[nodiscard]] bool may_go_on() const {
    if (!is_date() || date.zone.is_found()) return false;
    const std::string_view next = after();
    const bool has_fraction = text.find_first_of(".,", text.find(':')) != std::string_view::npos;
    if (next.starts_with('.') || next.starts_with('\'') || (next.starts_with(':') && !has_fraction))
      return digits_at(next, 1) != 0;
    if (next.starts_with(','))
      return digits_at(next, 1) != 0 && next.substr(1 + digits_at(next, 1)).starts_with(']');
    return date.seconds / 3600 < 13 && spells(trim_blanks(next).substr(0, 3), {"am:", "pm:"});
  }

  /// Whether it is a time of day that is followed by a date with a year, such as `02/02/2026`.
  [[nodiscard]] bool precedes_date() const {
    const std::string_view next = after_spaces(after());
    const std::size_t first = digits_at(next, 0);
    if (shape != Shape::time_of_day || first == 0 || next.size() < 10) return false;
    const char mark = next[first < next.size() ? first : 0];
    const std::size_t second = first + 1 + digits_at(next, first + 1);
    return (mark == '-' || mark == '/' || mark == '.') && second < next.size() &&
           next[second] == mark && (first == 4 || digits_at(next, second + 1) == 4);
  }

  /// The number that `text` starts with, if it looks like a stamp.
  static LeadingStamp of_number(std::string_view text, bool in_brackets) {
    const std::size_t whole = digits_at(text, 0);
    if (whole == 0) return {};
    const std::size_t decimals =
        text.substr(whole).starts_with('.') ? digits_at(text, whole + 1) : 0;
    const std::size_t length = decimals == 0 ? whole : whole + 1 + decimals;
    const std::string_view rest = text.substr(length);
    if (in_brackets)
      return {
          decimals == 0 ? Shape::whole_number : Shape::seconds, text.substr(0, length), {}, rest};
    const bool is_word = rest.empty() || is_space(rest[0]) || rest.starts_with(": ");
    // Without a point, only as many digits as the seconds since 1970 have look like a stamp.
    return is_word && (decimals != 0 || whole >= 10)
               ? LeadingStamp{Shape::bare_number, text.substr(0, length), {}, rest}
               : LeadingStamp{};
  }

  /// `date` is what was found at the start of `text`.
  static LeadingStamp of_date(std::string_view text, const std::optional<DateFields>& date) {
    if (!date || digits_at(text, date->length) != 0) return {};
    const Shape shape = date->year != 0    ? Shape::date
                        : date->month != 0 ? Shape::day_of_year
                                           : Shape::time_of_day;
    return {shape, text.substr(0, date->length), *date, text.substr(date->length)};
  }
};

}  // namespace timon::detail
