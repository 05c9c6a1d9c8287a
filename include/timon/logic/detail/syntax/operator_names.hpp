#pragma once

#include <cstddef>
#include <string_view>

#include "timon/core/detail/scanner.hpp"
#include "timon/logic/detail/syntax/bounds_parser.hpp"
#include "timon/logic/detail/syntax/syntax.hpp"
#include "timon/signals/detail/expression_parser.hpp"

// Which names are operators. In MightyPPL a proposition starts with a small letter, so a capital
// before it is an operator even without a space, `Fq`, and every word is a proposition, `once`.
// Text that MightyPPL would refuse keeps its standard reading: `FAULT` is a proposition, and
// `once p` has an operator.
namespace timon::detail {

constexpr bool starts_small(std::string_view name) {
  return !name.empty() && name[0] >= 'a' && name[0] <= 'z';
}

/// Whether `Fn` or one of its kin, followed by `after`, is an operator and not a proposition.
constexpr bool opens_sequence(std::string_view after) {
  return after.starts_with('[') || after.starts_with('(') ||
         (after.starts_with('<') && !after.starts_with("<-"));
}

/// The length of the run of prefix operators, such as `GF`, with which `name` starts.
constexpr std::size_t prefix_letters(std::string_view name) {
  std::size_t length = 0;
  while (length < name.size() && is_prefix(temporal_operator(name.substr(length, 1)))) ++length;
  return length;
}

/// `name`, or its first letter if that is a binary operator glued to an operand, as in `p UFq`.
constexpr std::string_view mighty_infix(std::string_view name) {
  if (!is_infix(temporal_operator(name.substr(0, 1)))) return name;
  const std::string_view operand = name.substr(1 + prefix_letters(name.substr(1)));
  return operand.empty() || starts_small(operand) ? name.substr(0, 1) : name;
}

/// Whether an operand, or an operator's star or interval, is at the cursor.
[[gnu::cold]] constexpr bool at_operand(Scanner& scanner) {
  const std::string_view name = mighty_infix(scanner.peek_name());
  if (!name.empty()) {
    return !is_infix(temporal_operator(name)) && name != "and" && name != "or" && name != "implies";
  }
  const std::string_view rest = scanner.rest();
  return !rest.empty() && !rest.starts_with("<-") &&
         std::string_view{"*[]<>(!\"{"}.find(rest[0]) != std::string_view::npos;
}

/// Whether the keyword at the cursor names a signal after all, as in `T > 3` or `X == 0`. A prefix
/// operator stays one if a bound and an operand follow it, as in `X > 3 a`.
[[gnu::cold]] constexpr bool keyword_is_signal(Scanner scanner, const Definitions& definitions) {
  const std::string_view keyword = scanner.peek_name();
  const Op op = temporal_operator(keyword);
  scanner.skip(keyword.size());
  const std::string_view sign = scanner.rest();
  if (op == Op::atom || !starts_with_sign(sign) || sign.starts_with("<>")) return false;
  if (is_infix(op)) return true;
  if (sign.starts_with('-') || sign.starts_with('+')) {
    // `G -x > 3` and `X - y > 3` differ only in their spaces, which must not decide a meaning.
    return false;
  }
  if (!scanner.take("<") && !scanner.take(">")) return true;
  scanner.take("=");
  return !BoundsParser{scanner, definitions}.endpoint(false) ||
         (!at_operand(scanner) || starts_with_sign(scanner.rest()));
}

/// The operator with which the name at the cursor starts, where an operand must stand. Empty if
/// the name is a proposition.
[[gnu::cold]] constexpr std::string_view mighty_prefix(Scanner& scanner) {
  const std::size_t start = scanner.position();
  const std::string_view name = scanner.peek_name();
  scanner.return_to(start + name.size());
  const bool has_operand = at_operand(scanner);
  const bool has_steps = opens_sequence(scanner.rest());
  scanner.return_to(start);

  const Op op = temporal_operator(name);
  if (starts_small(name)) return has_operand && (is_prefix(op) || name == "not") ? name : "";
  if (is_keyword(name) || (is_sequence(op) && has_steps)) return name;
  const std::size_t letters = prefix_letters(name);
  const bool glued = letters == name.size() ? has_operand : starts_small(name.substr(letters));
  return letters != 0 && glued ? name.substr(0, 1) : "";
}

}  // namespace timon::detail
