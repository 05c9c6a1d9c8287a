#pragma once

#include <cstddef>
#include <string_view>

#include "timon/automaton/detail/comparison.hpp"
#include "timon/core/detail/scanner.hpp"
#include "timon/signals/detail/expression_parser.hpp"

namespace timon::detail {

struct AtomText {
  Text name{};
  bool negated = false;
};

/// Reads `"any label"`.
[[gnu::cold]] constexpr AtomText quoted_atom(Scanner& scanner) {
  const std::size_t start = scanner.position();
  const Text name = scanner.quoted();
  if (name.empty()) scanner.refuse(start, {"a label cannot be empty"});
  if (const auto comparison = parse_comparison(name)) return {comparison->name()};
  return {name};
}

/// Reads a condition on signals without braces, such as `abs(want - got) > 1`, and adds its
/// operations to `all`.
[[gnu::cold]] constexpr AtomText bare_atom(Scanner& scanner, const NamedExpressions& named,
                                           Postfix& all) {
  const std::size_t start = scanner.position();
  const SignalCondition condition = ExpressionParser{scanner, &named}.condition();
  if (scanner.error().code != Errc::none) return {};
  for (const Postfix* side : {&condition.left, &condition.right})
    all.append(side->data(), side->size());
  AtomText atom{condition.name(), condition.negated};
  // Monitors and readers get the condition from its name, in which definitions are written out.
  if (!computed_text(atom.name).empty() && !parse_computed(atom.name)) {
    scanner.refuse(start,
                   {"with its definitions, the expression exceeds the nesting limit of ",
                    digits(max_nesting), " levels; flatten it"},
                   Errc::limit);
  }
  return atom;
}

/// Whether `name` was probably meant as a Boolean condition, as in `{a || b}` or `{a: true}`.
constexpr bool resembles_condition(std::string_view name) {
  for (const std::string_view part : {"&&", "||", " and ", " or ", ": ", ", "}) {
    if (name.find(part) != std::string_view::npos) return true;
  }
  return name.starts_with('!') || name.starts_with("not ");
}

/// Reads `{name}` or a comparison such as `{speed > 120}`.
[[gnu::cold]] constexpr AtomText braced_atom(Scanner& scanner) {
  const std::size_t start = scanner.position();
  const std::string_view text = scanner.rest();
  Text inside;
  bool compares = false;
  bool negated = false;
  bool quoted = false;
  std::size_t k = 1;
  for (; k < text.size() && (quoted || text[k] != '}'); ++k) {
    quoted ^= text[k] == '"';
    const bool unequal = !compares && text.substr(k).starts_with("!=");
    negated |= unequal;
    compares |= unequal || text[k] == '<' || text[k] == '>' || text[k] == '=';
    inside += unequal ? '=' : text[k];
  }
  if (k == text.size() || trim(inside).empty()) {
    scanner.refuse(start, {"expected a name or a comparison, and then '}'"});
    return {};
  }
  scanner.skip(k + 1);
  if (!compares && resembles_condition(trim(inside))) {
    scanner.refuse(start, {"braces hold one name or comparison; put operators outside them, or "
                           "such a label in quotes"});
  }
  if (!compares) return {concat({trim(inside)})};
  if (const auto comparison = parse_comparison(concat({"{", inside, "}"}))) {
    return {comparison->name(), negated};
  }
  scanner.refuse(start, {"a comparison takes a signal, one of < <= == != >= >, and a number; or a "
                         "signal, == or !=, and \"text\"; write any other without braces"});
  return {};
}

}  // namespace timon::detail
