#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string_view>

#include "timon/io/detail/trace/date_scanner.hpp"

namespace timon::detail {

/// The stamp at the start of a line of a text log.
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
  Shape shape = Shape::none;
  std::string_view text{};
  DateFields date{};  ///< From `Shape::time_of_day` on.
  std::string_view rest{};

  [[nodiscard]] bool is_date() const { return shape >= Shape::time_of_day; }

  /// Whether what follows may be a part of it: more decimals, as in `10:00:00:250`, or `PM:`.
  [[nodiscard]] bool may_go_on() const {
    if (!is_date() || date.zone) return false;
    const std::string_view after{std::to_address(text.end()), std::to_address(rest.end())};
    const bool has_fraction = text.find_first_of(".,", text.find(':')) != std::string_view::npos;
    if (after.starts_with('.') || (after.starts_with(':') && !has_fraction))
      return digits_at(after, 1) != 0;
    return date.seconds / 3600 < 13 && spells(after_spaces(after).substr(0, 3), {"am:", "pm:"});
  }

  /// `format` is as for a `DateScanner`, or empty.
  static LeadingStamp of(std::string_view line, std::string_view format) {
    line = after_preamble(line);
    if (!format.empty() && format[0] == '[') return with_date(line, format);
    const bool in_brackets = line.starts_with('[');
    const std::string_view inside = in_brackets ? after_spaces(line.substr(1)) : line;
    LeadingStamp stamp =
        format.empty() ? with_number(after_spaces(inside), in_brackets) : LeadingStamp{};
    if (stamp.shape == Shape::none) stamp = with_date(inside, format);
    if (in_brackets && stamp.rest.starts_with(']')) stamp.rest.remove_prefix(1);
    if (stamp.rest.starts_with(':')) stamp.rest.remove_prefix(1);
    return stamp;
  }

 private:
  static std::size_t digits_at(std::string_view text, std::size_t at) {
    std::size_t end = at;
    while (end < text.size() && is_digit(text[end])) ++end;
    return end - at;
  }

  static std::string_view after_spaces(std::string_view text) {
    while (text.starts_with(' ')) text.remove_prefix(1);
    return text;
  }

  /// A console's colour, and syslog's priority and version, as in `<34>1 `.
  static std::string_view after_preamble(std::string_view line) {
    while (line.starts_with("\x1B[")) {
      const std::size_t end = line.find_first_not_of("0123456789;", 2);
      if (end == std::string_view::npos) break;
      line.remove_prefix(end + 1);
    }
    const std::size_t priority = line.starts_with('<') ? digits_at(line, 1) : 0;
    if (priority == 0 || !line.substr(priority + 1).starts_with('>')) return line;
    line.remove_prefix(priority + 2);
    return line.substr(line.starts_with("1 ") ? 2 : 0);
  }

  static LeadingStamp with_number(std::string_view text, bool in_brackets) {
    if (text.size() > 4 && text[1] == ' ' && text[2] == '(' &&
        std::string_view{"EWIDV"}.find(text[0]) != std::string_view::npos) {
      const std::size_t digits = digits_at(text, 3);
      if (digits == 0 || !text.substr(3 + digits).starts_with(')')) return {};
      return {Shape::milliseconds, text.substr(3, digits), {}, text.substr(4 + digits)};
    }
    const std::size_t whole = digits_at(text, 0);
    const std::size_t decimals =
        whole != 0 && text.substr(whole).starts_with('.') ? digits_at(text, whole + 1) : 0;
    const std::size_t length = decimals == 0 ? whole : whole + 1 + decimals;
    const std::string_view rest = text.substr(length);
    if (whole == 0 || (in_brackets && !rest.starts_with(']'))) return {};
    if (in_brackets)
      return {
          decimals == 0 ? Shape::whole_number : Shape::seconds, text.substr(0, length), {}, rest};
    const bool is_word = rest.empty() || is_space(rest[0]) || rest.starts_with(": ");
    // Without a point, only as many digits as the seconds since 1970 have look like a stamp.
    return is_word && (decimals != 0 || whole >= 10)
               ? LeadingStamp{Shape::bare_number, text.substr(0, length), {}, rest}
               : LeadingStamp{};
  }

  static LeadingStamp with_date(std::string_view text, std::string_view format) {
    const auto date =
        format.empty() ? DateScanner::usual(text, true) : DateScanner::formatted(text, format);
    if (!date || digits_at(text, date->length) != 0) return {};
    const Shape shape = date->year != 0    ? Shape::date
                        : date->month != 0 ? Shape::day_of_year
                                           : Shape::time_of_day;
    return {shape, text.substr(0, date->length), *date, text.substr(date->length)};
  }
};

}  // namespace timon::detail
