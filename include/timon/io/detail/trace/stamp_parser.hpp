#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "timon/core/result.hpp"
#include "timon/io/detail/text/spelling.hpp"
#include "timon/io/detail/trace/iso_date.hpp"
#include "timon/io/detail/trace/number_style.hpp"
#include "timon/io/detail/trace/stamp_text.hpp"
#include "timon/io/detail/trace/trace_types.hpp"

namespace timon::detail {

/// Reads the stamps of one trace, which must all be of one kind.
class StampParser {
 public:
  [[nodiscard]] bool reads_numbers() const { return kind_ == Kind::number; }
  /// Why the last `read` failed.
  [[nodiscard]] const Error& problem() const { return problem_; }

  /// Reads an instant, or an interval `[a,b]` or `[a;b]`, into the stamp of `input`.
  bool read(std::string_view text, NumberStyle& numbers, TraceInput& input) {
    if (text.starts_with('[')) {
      if (!read_interval(text, numbers, input)) return false;
    } else {
      if (!read_instant(text, numbers, input.earliest)) return false;
      input.latest = input.earliest;
    }
    input.is_date = kind_ != Kind::number;
    if (kind_ == Kind::zoned_date) input.zone = offset_;
    return true;
  }

 private:
  enum class Kind : std::uint8_t { unknown, number, zoned_date, local_date };

  static constexpr std::string_view describe(Kind kind) {
    return stamp_kind(
        {.is_date = kind != Kind::number,
         .zone = kind == Kind::zoned_date ? std::optional{std::int32_t{0}} : std::nullopt});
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
    // Digits alone are a number, although 20260301 is an ISO date too.
    if (text.size() > 8 && (text[4] == '-' || text[4] == '/' || text[8] == 'T')) {
      if (const auto date = IsoDateParser::parse(text)) {
        instant = date->seconds;
        offset_ = date->offset;
        return is_of_kind(text, date->has_zone ? Kind::zoned_date : Kind::local_date);
      }
    }
    const TraceNumber number = numbers.read(text);
    if (number.kind == TraceNumber::Kind::ambiguous) return refuse(text, ambiguous_number_remedy);
    if (number.kind == TraceNumber::Kind::none) {
      return refuse(text,
                    " is not a number or a valid ISO 8601 date from 1970 on; write it like 1234.5 "
                    "or 2026-03-01T12:00:00Z, without a unit or thousands separators");
    }
    if (number.value.negative) return refuse(text, " is negative; shift the trace to start at 0");
    if (number.kind == TraceNumber::Kind::huge) {
      return refuse(text, " is too large; use a coarser unit or a later origin", Errc::overflow);
    }
    instant = number.value.magnitude;
    return is_of_kind(text, Kind::number);
  }

  bool is_of_kind(std::string_view text, Kind kind) {
    if (kind_ == Kind::unknown) kind_ = kind;
    return kind == kind_ || refuse(text, concat({" is ", describe(kind), ", but the first was ",
                                                 describe(kind_), "; write all stamps alike"}));
  }

  [[gnu::cold]] bool refuse(std::string_view text, std::string_view reason,
                            Errc code = Errc::bad_input) {
    problem_ = fail(code, {"the stamp ", shown(text), reason});
    return false;
  }

  Kind kind_ = Kind::unknown;
  std::int32_t offset_ = 0;
  Error problem_;
};

}  // namespace timon::detail
