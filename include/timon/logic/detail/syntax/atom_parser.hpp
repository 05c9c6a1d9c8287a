#pragma once

#include <cstddef>
#include <string_view>

#include "timon/automaton/detail/comparison.hpp"
#include "timon/logic/detail/syntax/scanner.hpp"

namespace timon::detail {

struct AtomText {
  Text name{};
  bool negated = false;
};

/// Reads `"any label"`, in which a backslash protects the next character.
[[gnu::cold]] constexpr AtomText quoted_atom(Scanner& scanner) {
  const std::size_t start = scanner.position();
  const std::string_view text = scanner.rest();
  Text name;
  for (std::size_t k = 1; k < text.size(); ++k) {
    if (text[k] == '"') {
      scanner.skip(k + 1);
      if (name.empty()) scanner.refuse(start, {"a label cannot be empty"});
      const auto comparison = parse_comparison(name);
      if (comparison) name = comparison->name();
      return {name};
    }
    if (text[k] == '\\' && k + 1 < text.size()) ++k;
    name += text[k];
  }
  scanner.refuse(start, {"this label lacks its closing '\"'"});
  return {};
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
                         "signal, == or !=, and \"text\""});
  return {};
}

}  // namespace timon::detail
