#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "timon/io/detail/trace/date_scanner.hpp"

namespace timon::detail {

/// In a log, a message follows the stamp, and may start like a zone or a year. These say how much
/// is taken for a part of the stamp. The defaults suit the first stamp, which settles the others.
struct StampEnding {
  ZoneEvidence least_zone = ZoneEvidence::likely;
  bool may_have_loose_year = true;

  /// Whether the end of `first` may be the start of its message.
  static bool is_in_doubt(const DateFields& first) {
    return first.has_loose_year ||
           (first.zone.is_found() && first.zone.evidence != ZoneEvidence::certain);
  }

  /// For a first stamp that is in doubt. It takes only what the `second` stamp has too.
  static StampEnding shared_with(const DateFields& second) {
    return {second.zone.is_found() ? ZoneEvidence::likely : ZoneEvidence::certain,
            second.year != 0};
  }

  /// For the stamps after `first`.
  static StampEnding like(const DateFields& first) {
    return {first.zone.is_found() ? ZoneEvidence::weak : ZoneEvidence::certain, first.year != 0};
  }
};

/// Reads the date that a text starts with, without a format. It knows only forms that have one
/// reading, so not `01/02/2026`, `01.02.26` or `12:30`.
class UsualDate : DateScanner {
 public:
  /// For a text that should be nothing but a date.
  static std::optional<DateFields> in_cell(std::string_view text) {
    UsualDate scanner{text, {ZoneEvidence::weak}, false};
    const bool is_read = scanner.read();
    if (is_read) scanner.skip_name_of_offset();
    return scanner.result(is_read);
  }

  /// For a text that goes on with a message. The date needs a time of day with seconds.
  static std::optional<DateFields> in_log(std::string_view text, StampEnding ending) {
    UsualDate scanner{text, ending, true};
    return scanner.result(scanner.read());
  }

 private:
  static constexpr std::string_view digit_forms[] = {
      "%Y-%m-%d", "%Y/%m/%d",  "%Y.%m.%d", "%d.%m.%Y", "%d %b %Y", "%d-%b-%Y",
      "%d/%b/%Y", "%d. %b %Y", "%Y-%b-%d", "%Y %b %d", "%Y-%m/%d", "%Y/%m-%d"};
  static constexpr std::string_view letter_forms[] = {"%b %d, %Y", "%b %d %Y", "%b %d"};

  UsualDate(std::string_view text, StampEnding ending, bool in_log)
      : DateScanner{text}, ending_{ending}, in_log_{in_log} {}

  /// Not at a colon, as a log's message may start like `PM: suspend`.
  [[nodiscard]] bool at_field_end() const {
    return at_end() || blank_length() != 0 || (peek() == '-' && peek(1) == ' ') ||
           std::string_view{"])>,;|"}.find(peek()) != std::string_view::npos;
  }

  /// A console that lacks the narrow space before `PM` shows `?` or a few foreign letters.
  void space_before_half() {
    if (blanks()) return;
    for (int k = 0; k < 8 && (peek() == '?' || byte_value(peek()) >= 0x80); ++k) ++at_;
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
    if (may_be_half &&
        attempt([&] { return (space_before_half(), half_of_day()) && at_field_end(); }))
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

  bool read() {
    const std::size_t digits = digits_at(text_, 0);
    if (digits != 0 && peek(digits) == ':') {
      if (!clock(true)) return false;
      if (!date_.is_uptime) optional_zone();
      return true;
    }
    const bool has_weekday =
        digits == 0 && attempt([&] { return name(weekdays) != 0 && (accept(','), blanks()); });
    if (!calendar_day()) return false;
    if (at_end()) return !in_log_ && date_.year != 0;
    if (!clock_after_day()) return false;
    if (date_.year == 0) year_after_clock(has_weekday);
    if (!date_.zone.is_found()) optional_zone();
    return true;
  }

  bool clock_after_day() {
    if (!accept('T') && !accept('t') && !accept(':') && !accept('_')) {
      if (accept(','); !blanks()) return false;
      attempt([&] { return accept_word("at") && blanks(); });
    }
    return attempt([&] { return clock(in_log_); }) ||
           ((!in_log_ || text_[at_ - 1] == 'T') && compact_clock());
  }

  /// `ctime` writes `Mon Feb  2 10:00:00 2026`, and `date` puts a zone before that year. With
  /// neither a weekday nor a zone, a number that could start a log's message is no year.
  void year_after_clock(bool has_weekday) {
    std::int64_t year = 0;
    const auto read_year = [&](std::int64_t latest) {
      return blanks() && number({4, 4, 1969, latest}, year);
    };
    if (has_weekday && attempt([&] { return read_year(9999) && at_word_end(); })) {
      date_.year = year;
      return;
    }
    if (!ending_.may_have_loose_year) return;
    const std::size_t start = at_;
    const WrittenZone zone = blanks() ? zone_or_abbreviation(has_weekday) : WrittenZone{};
    at_ = zone.is_found() ? at_ + zone.text.size() : start;
    const bool has_year =
        read_year(zone.is_found() ? 9999 : 2099) && (at_field_end() || peek() == ':');
    const bool is_announced =
        zone.is_found() && (has_weekday || zone.evidence >= ending_.least_zone);
    if (!has_year || (in_log_ && !is_announced && peek() != ']')) {
      at_ = start;
      return;
    }
    date_.year = year;
    date_.has_loose_year = true;
    date_.zone = zone;
  }

  /// In the form of `date`, any word like `XYZT` is a zone, although none that is known.
  [[nodiscard]] WrittenZone zone_or_abbreviation(bool has_weekday) const {
    const WrittenZone zone = zone_here();
    const std::string_view word = text_.substr(at_, letters_at(text_, at_));
    if (zone.is_found() || !has_weekday || !word.ends_with('T') || word.size() > 5) return zone;
    return {ZoneEvidence::likely, word};
  }

  void optional_zone() {
    attempt([&] {
      const bool is_apart = blanks();
      WrittenZone zone = zone_here();
      ZoneEvidence evidence = zone.evidence;
      // No message starts inside the brackets around a stamp.
      if (zone.is_found() && !zone.is_number() && zone.text.size() == 3 && peek(3) == ']')
        evidence = std::max(evidence, ZoneEvidence::likely);
      if (!is_apart && (spells(zone.text, {"z"}) || (zone.is_number() && date_.year != 0)))
        evidence = ZoneEvidence::certain;
      const bool is_joined = !is_apart && evidence == ZoneEvidence::certain;
      if (date_.year == 0) evidence = std::min(evidence, ZoneEvidence::likely);
      if (evidence < ending_.least_zone) return false;
      if (in_log_ && is_apart && zone.is_number() && zone.evidence != ZoneEvidence::certain)
        date_.doubt =
            " is read with an offset from UTC at its end; if that number belongs to the message, "
            "give TraceOptions::time_format";
      zone.evidence = is_joined ? ZoneEvidence::certain : evidence;
      return take_zone(zone);
    });
  }

  /// Go, Java and JavaScript add the zone's name to its offset: `+0100 CET`,
  /// `+01:00[Europe/Paris]`, `GMT+0100 (Central European Standard Time)`.
  void skip_name_of_offset() {
    if (!date_.zone.offset || !is_digit(date_.zone.text.back())) return;
    attempt([&] {
      blanks();
      const WrittenZone name = zone_here();
      at_ += name.text.size();
      return name.is_found() && (!name.offset || name.offset == date_.zone.offset);
    });
  }

  StampEnding ending_;
  bool in_log_;
};

}  // namespace timon::detail
