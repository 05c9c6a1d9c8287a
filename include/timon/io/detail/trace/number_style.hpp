#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "timon/automaton/detail/comparison.hpp"
#include "timon/io/detail/text/spelling.hpp"
#include "timon/signals/detail/doubles.hpp"

namespace timon::detail {

struct TraceNumber {
  enum class Kind : std::uint8_t {
    none,
    number,
    huge,       ///< 2^64 or more in size. `value` lies beyond every threshold.
    ambiguous,  ///< Its point or comma may separate thousands.
  };
  Kind kind = Kind::none;
  SignedDecimal value{};
  char mark = '.';  ///< The decimal mark with which it was read, or 0 if it is a whole number.
  bool is_grouped = false;

  /// The double nearest to the number, which was read from `text`.
  [[nodiscard]] double nearest_double(std::string_view text) const {
    if (is_grouped) return (value.negative ? -1 : 1) * to_double(to_string(value.magnitude));
    return mark == '\0' ? static_cast<double>(value.magnitude.whole) : to_double(text, mark);
  }
};

inline constexpr std::string_view ambiguous_number_remedy =
    " is ambiguous, because its mark may separate thousands; write it without grouping, or with a "
    "fourth decimal";

/// Reads the numbers of one trace, and learns from them which decimal mark it uses.
class NumberStyle {
 public:
  /// Only a point is a decimal mark.
  NumberStyle() = default;
  /// Either mark may occur. `1.234` or `1,234` is a decimal if the trace has shown only that
  /// mark, or has shown none and it is the `usual` one. It is a whole number if the mark has
  /// separated thousands before.
  explicit NumberStyle(char usual) : usual_{usual}, allows_comma_{true} {}

  /// The mark that can be trusted in any number, or 0.
  [[nodiscard]] char settled_mark() const {
    return saw_point_ == saw_comma_ ? '\0' : saw_point_ ? '.' : ',';
  }

  TraceNumber read(std::string_view text) {
    if (const auto whole = small_integer(text))
      return {TraceNumber::Kind::number, {{*whole}}, '\0'};
    if (const auto whole = parse_hexadecimal(text))
      return {TraceNumber::Kind::number, {*whole}, '\0'};
    const char mark = allows_comma_ && text.find(',') != std::string_view::npos ? ',' : '.';
    const auto value = parse_signed(text, mark);
    if (!value) return allows_comma_ ? read_grouped(text, mark) : beyond_range(text, mark);
    if (const std::size_t at = text.find(mark); at != std::string_view::npos) {
      if (mark == group_mark_ && may_be_grouped(text, at)) return read_grouped(text, mark);
      const bool trusted = saw_point_ || saw_comma_ ? mark == settled_mark() : mark == usual_;
      if (!trusted && may_be_grouped(text, at)) return {TraceNumber::Kind::ambiguous};
      (mark == '.' ? saw_point_ : saw_comma_) = true;
    }
    return {TraceNumber::Kind::number, *value, mark};
  }

 private:
  /// A short cut for the commonest numbers.
  static std::optional<std::uint64_t> small_integer(std::string_view text) {
    if (text.empty() || text.size() > 19) return std::nullopt;
    std::uint64_t value = 0;
    for (const char c : text) {
      if (!is_digit(c)) return std::nullopt;
      value = value * 10 + static_cast<std::uint64_t>(c - '0');
    }
    return value;
  }

  static bool may_be_grouped(std::string_view text, std::size_t mark) {
    const std::size_t first = is_digit(text[0]) || mark == 0 ? 0 : 1;
    return mark > first && mark - first <= 3 && text[first] != '0' && text.size() == mark + 4 &&
           text.find_first_of("eE") == std::string_view::npos;
  }

  /// `1,130.25`, `1.130,25`, `1,234,567`, `1 234` or `1'234`. Every group but the first has three
  /// digits. Other text goes to `beyond_range`.
  [[gnu::cold]] TraceNumber read_grouped(std::string_view text, char mark) {
    const std::size_t first = text.starts_with('-') || text.starts_with('+') ? 1 : 0;
    std::size_t at = lesser(text.find_first_not_of("0123456789", first), text.size());
    std::string_view group;
    for (const std::string_view known :
         {",", ".", "'", " ", "\xC2\xA0", "\xE2\x80\xAF", "\xE2\x80\x99"})
      group = text.substr(at).starts_with(known) ? known : group;
    if (group.empty() || at == first || at > first + 3 || text[first] == '0')
      return beyond_range(text, mark);
    Text plain{text.substr(0, at)};
    for (; text.substr(at).starts_with(group); at += group.size() + 3) {
      const std::string_view three = text.substr(at + group.size(), 3);
      if (three.size() != 3 || !small_integer(three)) return beyond_range(text, mark);
      plain += three;
    }
    const std::string_view decimals = text.substr(at);
    if (!decimals.empty() &&
        ((decimals[0] != '.' && decimals[0] != ',') || !small_integer(decimals.substr(1))))
      return beyond_range(text, mark);
    const auto value = parse_signed(plain += decimals, decimals.empty() ? '.' : decimals[0]);
    if (!value) return {};
    if (!decimals.empty()) (decimals[0] == '.' ? saw_point_ : saw_comma_) = true;
    if (group == "," || group == ".") (group == "," ? saw_point_ : saw_comma_) = true;
    group_mark_ = settled_mark() == '\0' ? '\0' : group[0];
    return {TraceNumber::Kind::number, *value, mark, true};
  }

  static TraceNumber beyond_range(std::string_view text, char mark) {
    const auto value = parse_huge(text, mark);
    return value ? TraceNumber{TraceNumber::Kind::huge, *value, mark} : TraceNumber{};
  }

  char usual_ = '.';
  char group_mark_ = '\0';  // The one that has been seen to separate thousands.
  bool allows_comma_ = false;
  bool saw_point_ = false;
  bool saw_comma_ = false;
};

}  // namespace timon::detail
