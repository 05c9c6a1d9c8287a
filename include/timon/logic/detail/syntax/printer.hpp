#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "timon/automaton/detail/comparison.hpp"
#include "timon/logic/detail/syntax/syntax.hpp"
#include "timon/signals/detail/expression_parser.hpp"

namespace timon::detail {

/// `name` as an atom that reads back as itself.
[[gnu::cold]] constexpr Text atom_text(std::string_view name) {
  const bool plain = !name.empty() && !is_keyword(name) && Scanner::name_at(name) == name;
  if (plain || parse_comparison(name)) return concat({name});
  if (parse_computed(name)) return concat({computed_text(name)});
  return in_quotes(name);
}

/// Whether the term needs no brackets under any operator.
constexpr bool is_primary(const Term& term) {
  const std::string_view computed = computed_text(term.name);
  if (!computed.empty()) return computed.starts_with("contains(") || !parse_computed(term.name);
  return term.operands.empty() || term.edging != Edging::none;
}

enum class Brackets : std::uint8_t {
  around_binary,  ///< `a -> F b`
  around_all,     ///< `a -> (F b)`
};

class Printer {
 public:
  /// Printing stops soon after `length` characters.
  constexpr Printer(const Syntax& syntax, Brackets brackets, std::size_t length)
      : syntax_{syntax}, brackets_{brackets}, length_{length} {}

  constexpr Text print(Id id) {
    term(syntax_.terms[id]);
    return excerpt(text_, length_);
  }

 private:
  constexpr void put(std::string_view more) { text_ += more; }

  [[gnu::cold]] constexpr void term(const Term& node) {
    if (node.op == Op::atom) return put(atom_text(node.name));
    if (node.operands.empty()) return put(node.op == Op::truth ? "true" : "false");
    if (node.edging != Edging::none) {
      put(node.edging == Edging::rise ? "rise(" : "fall(");
      term(syntax_.terms[syntax_.edge_operand(node)]);
      return put(")");
    }
    const Text symbol = symbol_text(node);
    if (node.op == Op::negation || is_prefix(node.op)) {
      put(concat({symbol, is_prefix(node.op) ? " " : ""}));
      return operand(node.operands[0]);
    }
    if (is_sequence(node.op)) put(concat({symbol, "("}));
    for (std::size_t k = 0; k < node.operands.size() && text_.size() <= length_; ++k) {
      if (k != 0 && is_sequence(node.op)) put(", ");
      if (k != 0 && !is_sequence(node.op)) put(concat({" ", symbol, " "}));
      operand(node.operands[k]);
    }
    if (is_sequence(node.op)) put(")");
  }

  constexpr void operand(Id id) {
    const Term& node = syntax_.terms[id];
    const bool tight = is_primary(node) || node.op == Op::negation || is_sequence(node.op) ||
                       (is_prefix(node.op) && brackets_ == Brackets::around_binary);
    if (!tight) put("(");
    if (text_.size() <= length_) term(node);
    if (!tight) put(")");
  }

  static constexpr Text symbol_text(const Term& node) {
    if (node.op == Op::negation) return concat({"!"});
    if (node.op == Op::conjunction) return concat({"&&"});
    if (node.op == Op::disjunction) return concat({"||"});
    if (!is_temporal(node.op)) return concat({node.op == Op::implication ? "->" : "<->"});
    const bool marked = node.strict && node.op >= Op::eventually && !is_sequence(node.op);
    return concat({symbol_of(node.op), marked ? "'" : "", node.bounds.text()});
  }

  const Syntax& syntax_;
  Brackets brackets_;
  std::size_t length_;
  Text text_;
};

/// A sub-formula, short enough for a message.
constexpr Text term_text(const Syntax& syntax, Id id, std::size_t length = 120) {
  return Printer{syntax, Brackets::around_binary, length}.print(id);
}

}  // namespace timon::detail
