#pragma once

#include <optional>
#include <string_view>

#include "timon/core/decimal.hpp"
#include "timon/core/unit.hpp"
#include "timon/io/detail/text/spelling.hpp"

namespace timon::detail {

inline constexpr Decimal one_second{1};

/// The length in seconds of a unit as formulas write it.
constexpr std::optional<Decimal> seconds_in_unit(std::string_view name) {
  const auto parts = static_cast<std::uint64_t>(parts_of_nanosecond(name));
  if (parts != 1) return Decimal{0, billion / parts};
  const std::optional<Time> nanoseconds = parse_unit(name);
  if (!nanoseconds) return std::nullopt;
  const auto length = static_cast<std::uint64_t>(*nanoseconds);
  return Decimal{length / billion, length % billion * billion};
}

/// The same as headers write it: in any case, in words, and perhaps in brackets.
inline std::optional<Decimal> seconds_in_written_unit(std::string_view text) {
  if (text.size() > 2 &&
      ((text.front() == '[' && text.back() == ']') || (text.front() == '(' && text.back() == ')')))
    text = trim(text.substr(1, text.size() - 2));
  const std::string lower = lowered(text);
  if (const auto known = seconds_in_unit(lower)) return known;
  std::string_view word = lower;
  if (word.ends_with('s') || word.ends_with('.')) word.remove_suffix(1);
  if (spells(word, {"sec", "second"})) return one_second;
  if (spells(word, {"msec", "milli", "millisecond"})) return seconds_in_unit("ms");
  if (spells(word, {"usec", "micro", "microsecond"})) return seconds_in_unit("us");
  if (spells(word, {"nsec", "nano", "nanosecond"})) return seconds_in_unit("ns");
  if (spells(word, {"minute"})) return seconds_in_unit("min");
  return spells(word, {"hour"}) ? seconds_in_unit("h") : std::nullopt;
}

/// `a - b`, which is not negative.
constexpr Decimal difference(const Decimal& a, const Decimal& b) {
  const bool borrows = a.fraction < b.fraction;
  return {a.whole - b.whole - (borrows ? 1 : 0),
          a.fraction + (borrows ? decimal_one : 0) - b.fraction};
}

}  // namespace timon::detail
