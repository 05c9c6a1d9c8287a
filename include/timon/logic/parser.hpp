#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <utility>

#include "timon/logic/detail/syntax/atom_parser.hpp"
#include "timon/logic/detail/syntax/bounds_parser.hpp"
#include "timon/logic/detail/syntax/condition_finder.hpp"
#include "timon/logic/detail/syntax/operator_names.hpp"
#include "timon/logic/formula.hpp"

namespace timon {

enum class Dialect : std::uint8_t {
  standard,
  /// Operators are strict unless starred, binary ones bind to the left, `!` binds looser than
  /// `U`, and `<->` tighter than `->`. `Fq` is `F q`, and a word such as `once` can be an atom.
  mightyppl,
};

namespace detail {

/// Precedence climbing. After an error it unwinds with terms that mean nothing.
class Parser {
 public:
  constexpr Parser(Scanner& scanner, Dialect dialect, const Definitions& definitions)
      : scanner_{scanner}, definitions_{definitions}, mighty_{dialect == Dialect::mightyppl} {}

  [[gnu::cold]] constexpr Result<Formula> whole_formula() {
    binary(0);
    if (!scanner_.rest().empty()) scanner_.expected("an operator such as '&&', or the end");
    if (syntax_.error.code != Errc::none) return syntax_.error;
    if (scanner_.error().code != Errc::none) return scanner_.error();
    if (Text warning = scanner_.cycle_delay_warning(); !warning.empty())
      syntax_.warning = std::move(warning);
    return FormulaAccess::wrap(std::move(syntax_));
  }

  /// The arithmetic of all conditions without braces that it has read, one after another.
  [[nodiscard]] constexpr const Postfix& operations() const { return operations_; }

 private:
  static constexpr int temporal_level = 6;
  static constexpr int tightest = 10;

  struct Infix {
    Op op = Op::atom;  // None follows.
    std::size_t length = 0;
  };

  [[gnu::cold]] constexpr Infix peek_infix() {
    const std::string_view rest = scanner_.rest();
    // Every open level comes here, so it reads no more of a name than an operator could have.
    const std::string_view name =
        mighty_ ? mighty_infix(scanner_.peek_name()) : Scanner::name_at(rest.substr(0, 16));
    if (rest.starts_with("<->")) return {Op::equivalence, 3};
    if (rest.starts_with("->") || name == "implies")
      return {Op::implication, name.empty() ? 2U : 7U};
    if (name == "or" || name == "and")
      return {name == "or" ? Op::disjunction : Op::conjunction, name.size()};
    if (rest.starts_with('|')) return {Op::disjunction, rest.starts_with("||") ? 2U : 1U};
    if (rest.starts_with('&')) return {Op::conjunction, rest.starts_with("&&") ? 2U : 1U};
    if (rest.starts_with("=>")) scanner_.refuse(scanner_.position(), {"=> is written ->"});
    return is_infix(temporal_operator(name)) ? Infix{temporal_operator(name), name.size()}
                                             : Infix{};
  }

  [[nodiscard]] constexpr int level_of(Op op) const {
    if (op == Op::equivalence) return mighty_ ? 2 : 1;
    if (op == Op::implication) return mighty_ ? 1 : 2;
    if (op == Op::disjunction) return 3;
    if (op == Op::conjunction) return 4;
    if (!mighty_ || op == Op::trigger) return temporal_level;
    if (op == Op::release) return temporal_level + 1;
    return op == Op::since ? temporal_level + 2 : temporal_level + 3;
  }

  /// The longest formula whose binary operators bind at `least` or tighter.
  [[gnu::cold]] constexpr Id binary(int least) {
    if (++depth_ > 3 * max_nesting) syntax_.refuse_nesting();
    // This moves the cursor to the end, which stops the descent.
    if (syntax_.error.code != Errc::none) scanner_.refuse(0, {});
    Id left = operand();
    for (Infix next = peek_infix(); next.op != Op::atom && level_of(next.op) >= least;
         next = peek_infix()) {
      const bool chains = next.op == Op::conjunction || next.op == Op::disjunction;
      const bool rightward = !mighty_ && !chains && next.op != Op::equivalence;
      Term term{next.op, {left}};
      do {
        scanner_.skip(peek_infix().length);
        if (is_temporal(term.op)) modifiers(term);
        term.operands.push_back(binary(level_of(term.op) + (rightward ? 0 : 1)));
      } while (chains && peek_infix().op == term.op);
      left = syntax_.add(std::move(term));
    }
    --depth_;
    return left;
  }

  /// The mark of strictness and the interval that may follow an operator.
  constexpr void modifiers(Term& term) {
    const bool marked =
        term.op >= Op::eventually && !is_sequence(term.op) && scanner_.take(mighty_ ? "*" : "'");
    term.strict = marked != mighty_;
    term.bounds = BoundsParser{scanner_, definitions_}.bounds();
  }

  [[gnu::cold]] constexpr Id operand() {
    if (scanner_.take("!")) return negation();
    refuse_foreign_prefix();
    const std::string_view keyword = peek_keyword();
    if (keyword.empty() || (!mighty_ && keyword_is_signal(scanner_, definitions_))) {
      if (const Edging edging = take_edge(); edging != Edging::none) return edge(edging);
      if (conditions_.at_condition()) return condition();
    }
    if (scanner_.take("(")) return bracketed();
    if (scanner_.rest().starts_with('"')) return atom(quoted_atom(scanner_));
    if (scanner_.rest().starts_with('{')) return atom(braced_atom(scanner_));
    if (scanner_.take_name("true")) return syntax_.add({Op::truth});
    if (scanner_.take_name("false")) return syntax_.add({Op::falsity});
    return keyword.empty() ? atom_or_definition() : prefixed(keyword);
  }

  constexpr Id condition() {
    const Id id = atom(bare_atom(scanner_, definitions_.as_numbers, operations_));
    if (operations_.size() > max_terms) syntax_.refuse_size();
    return id;
  }

  /// Other tools spell `G` and `F` as a box and a diamond.
  constexpr void refuse_foreign_prefix() {
    if (scanner_.rest().starts_with("[]"))
      scanner_.refuse(scanner_.position(), {"[] is written G"});
    if (scanner_.rest().starts_with("<>"))
      scanner_.refuse(scanner_.position(), {"<> is written F"});
  }

  /// After the opening bracket.
  constexpr Id bracketed() {
    const Id inner = binary(0);
    if (!scanner_.take(")")) scanner_.expected("')' or an operator");
    return inner;
  }

  /// Takes `rise(` or `fall(`. Without a bracket, these words are names.
  constexpr Edging take_edge() {
    const std::size_t start = scanner_.position();
    const bool rises = scanner_.take_name("rise");
    if ((rises || scanner_.take_name("fall")) && scanner_.take("("))
      return rises ? Edging::rise : Edging::fall;
    scanner_.return_to(start);
    return Edging::none;
  }

  constexpr Id edge(Edging edging) {
    const Id first = count(syntax_.terms);
    bracketed();
    return syntax_.add_edge(edging, first);
  }

  constexpr Id negation() {
    return syntax_.add({Op::negation, {binary(mighty_ ? temporal_level : tightest)}});
  }

  constexpr Id atom(const AtomText& text) {
    const Id id = syntax_.add({.op = Op::atom, .name = text.name});
    return text.negated ? syntax_.add({Op::negation, {id}}) : id;
  }

  /// The keyword with which the name at the cursor starts. Empty for an atom or a definition.
  constexpr std::string_view peek_keyword() {
    const std::string_view name = scanner_.peek_name();
    const bool is_defined = definitions_.all.find(name) != nullptr;
    if (mighty_ && !is_defined) return mighty_prefix(scanner_);
    if (!is_sequence(temporal_operator(name))) return is_keyword(name) ? name : "";
    const std::size_t start = scanner_.position();
    scanner_.return_to(start + name.size());
    const bool has_steps = opens_sequence(scanner_.rest());
    scanner_.return_to(start);
    return has_steps ? name : "";
  }

  [[gnu::cold]] constexpr Id prefixed(std::string_view keyword) {
    Term term{temporal_operator(keyword)};
    if (keyword != "not" && !is_prefix(term.op) && !is_sequence(term.op)) {
      scanner_.expected("a formula (an atom with an operator's name needs quotes)");
      return syntax_.add({});
    }
    // Each letter of `GFGFp` is a level, and each level would look at all of them again.
    if (mighty_ && prefix_letters(scanner_.peek_name()) > max_nesting) syntax_.refuse_nesting();
    scanner_.skip(keyword.size());
    if (keyword == "not") return negation();
    if (scanner_.rest().starts_with("- ") || scanner_.rest().starts_with("+ ")) {
      scanner_.refuse(scanner_.position(), {"this can be read in two ways; put a signal named ",
                                            keyword, " in quotes, or the operand in brackets"});
    }
    if (is_sequence(term.op)) return sequence(std::move(term));
    modifiers(term);
    term.operands.push_back(binary(tightest));
    return syntax_.add(std::move(term));
  }

  [[gnu::cold]] constexpr Id atom_or_definition() {
    const std::string_view name =
        scanner_.rest().substr(0, Scanner::indexed_name_length(scanner_.rest()));
    const std::size_t start = scanner_.position();
    if (name.empty()) {
      scanner_.expected("a formula");
      return syntax_.add({});
    }
    scanner_.skip(name.size());
    const Definition* const definition = definitions_.all.find(name);
    if (definition == nullptr) return atom({concat({name})});
    if (!definition->formula.terms.empty()) return syntax_.graft(definition->formula);
    scanner_.refuse(start, {"'", name, "' names ", definition->bound ? "a bound" : "an expression",
                            ", and a formula must stand here"});
    return syntax_.add({});
  }

  constexpr Id sequence(Term&& term) {
    // A round bracket opens the steps: their interval cannot be open at 0.
    if (!scanner_.rest().starts_with('(')) modifiers(term);
    if (!scanner_.take("(")) scanner_.expected("'(' and a list of formulas");
    do {
      term.operands.push_back(binary(0));
    } while (scanner_.take(","));
    if (!scanner_.take(")")) scanner_.expected("',' or ')'");
    return syntax_.add(std::move(term));
  }

  Scanner& scanner_;
  const Definitions& definitions_;
  bool mighty_;
  ConditionFinder conditions_{scanner_};
  Syntax syntax_;
  Postfix operations_;
  Id depth_ = 0;
};

}  // namespace detail

/// An error shows the place with a caret, after `file:line:` if `file` is given.
constexpr Result<Formula> parse_formula(std::string_view text, Dialect dialect = Dialect::standard,
                                        std::string_view file = {}) {
  detail::Scanner scanner{text, {file}};
  const detail::Definitions none;
  return detail::Parser{scanner, dialect, none}.whole_formula();
}

}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
