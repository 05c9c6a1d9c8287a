#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "timon/core/detail/scanner.hpp"
#include "timon/logic/detail/syntax/syntax.hpp"
#include "timon/signals/detail/expression.hpp"
#include "timon/signals/detail/named_items.hpp"

namespace timon::detail {

/// A `let` of a spec file: a name for a bound, or for a formula if that has terms.
struct Definition {
  Text name{};
  std::optional<Endpoint> bound{};
  Syntax formula{};
};

struct Definitions {
  NamedItems<Definition> all{};
  NamedExpressions as_numbers{};  ///< The same names, for expressions.
};

/// Reads the interval after an operator.
class BoundsParser {
 public:
  constexpr BoundsParser(Scanner& scanner, const Definitions& definitions)
      : scanner_{scanner}, definitions_{definitions} {}

  /// `[0,inf)` if no interval follows.
  [[gnu::cold]] constexpr Bounds bounds() {
    const std::size_t start = scanner_.position();
    const Bounds result = starts_bracketed() ? bracketed() : compared();
    const bool comparable = result.upper && (result.lower.unit == result.upper->unit ||
                                             result.lower.is_zero() || result.upper->is_zero());
    if (comparable &&
        (result.upper->value < result.lower.value ||
         (result.upper->value == result.lower.value && (result.lower_open || result.upper_open)))) {
      scanner_.refuse(start, {"the interval ", excerpt(trim(scanner_.text(start))),
                              " is empty; its lower bound must lie below its upper one"});
    }
    return result;
  }

  /// A number with an optional unit, or a name for one. With `spaced`, the unit may stand apart.
  /// Empty, with nothing read, if neither follows.
  [[gnu::cold]] constexpr std::optional<Endpoint> endpoint(bool spaced) {
    const Definition* const named = definitions_.all.find(scanner_.peek_name());
    if (named != nullptr && named->bound) {
      scanner_.skip(named->name.size());
      return named->bound;
    }
    const std::string_view number = number_at(scanner_.rest());
    const auto value = parse_decimal(number);
    if (!value) return std::nullopt;
    const std::size_t start = scanner_.position();
    scanner_.skip(number.size());
    const std::string_view name = Scanner::name_at(spaced ? scanner_.rest() : scanner_.adjacent());
    const Time parts = parts_of_nanosecond(name);
    const auto unit = parse_unit(parts == 1 ? name : "ns");
    if (!unit && !name.empty()) {
      scanner_.return_to(start);
      return std::nullopt;
    }
    scanner_.skip(name.size());
    return Endpoint{divided(*value, static_cast<std::uint64_t>(parts)), unit.value_or(0)};
  }

 private:
  /// `divisor` divides 10^18.
  static constexpr Decimal divided(const Decimal& number, std::uint64_t divisor) {
    return {number.whole / divisor,
            number.whole % divisor * (decimal_one / divisor) + number.fraction / divisor,
            number.truncated || number.fraction % divisor != 0};
  }

  static constexpr std::string_view number_at(std::string_view text) {
    std::size_t end = 0;
    while (end < text.size() && (is_digit(text[end]) || text[end] == '.')) ++end;
    if (end == 0 || end + 1 >= text.size() || (text[end] != 'e' && text[end] != 'E')) {
      return text.substr(0, end);
    }
    for (end += 2; end < text.size() && is_digit(text[end]);) ++end;
    return text.substr(0, end);
  }

  /// A round bracket opens an interval only if a bound and a separator follow.
  constexpr bool starts_bracketed() {
    if (scanner_.rest().starts_with('[') || scanner_.rest().starts_with(']')) return true;
    const std::size_t start = scanner_.position();
    const bool found =
        scanner_.take("(") && endpoint(true) && (scanner_.take(",") || scanner_.take(":"));
    scanner_.return_to(start);
    return found;
  }

  constexpr Endpoint required(bool spaced) {
    const auto found = endpoint(spaced);
    if (!found)
      scanner_.expected(
          "a bound below 2^64, with an optional unit (fs, ps, ns, us, ms, s, min, h, d)");
    return found.value_or(Endpoint{});
  }

  [[gnu::cold]] constexpr Bounds bracketed() {
    Bounds result;
    if (scanner_.rest().starts_with("[]"))
      scanner_.refuse(scanner_.position(), {"[] is written G"});
    result.lower_open = !scanner_.rest().starts_with('[');
    scanner_.skip(1);
    if (!scanner_.rest().starts_with(':')) result.lower = required(true);
    const bool colon = scanner_.take(":");
    if (!colon && !scanner_.take(",")) scanner_.expected("',' between the bounds");
    const bool unbounded = scanner_.take_name("inf") || scanner_.take_name("infty") ||
                           (colon && scanner_.rest().starts_with(']'));
    if (!unbounded) result.upper = required(true);
    result.upper_open = !scanner_.take("]");
    if (result.upper_open && !scanner_.take(")") && !scanner_.take("[")) {
      scanner_.expected("']' or ')' to close the interval");
    }
    result.upper_open |= unbounded;
    return result;
  }

  constexpr Bounds compared() {
    Bounds result;
    if (scanner_.rest().starts_with("<>"))
      scanner_.refuse(scanner_.position(), {"<> is written F"});
    const bool below = scanner_.take("<");
    if (!below && !scanner_.take(">")) return result;
    const bool open = !scanner_.take("=");
    if (below) {
      result.upper = required(false);
      result.upper_open = open;
    } else {
      result.lower = required(false);
      result.lower_open = open;
    }
    return result;
  }

  Scanner& scanner_;
  const Definitions& definitions_;
};

}  // namespace timon::detail
