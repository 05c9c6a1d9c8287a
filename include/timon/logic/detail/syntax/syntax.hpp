#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>

#include "timon/core/detail/scanner.hpp"
#include "timon/core/interner.hpp"
#include "timon/core/result.hpp"
#include "timon/core/semantics.hpp"
#include "timon/core/vector.hpp"
#include "timon/logic/interval.hpp"
#include "timon/signals/detail/signal_types.hpp"

// The syntax tree behind `Formula`.
namespace timon::detail {

inline constexpr Id max_terms = 100'000;

/// The temporal operators come last, in the order of `temporal_spellings`.
enum class Op : std::uint8_t {
  truth,
  falsity,
  atom,
  negation,
  conjunction,
  disjunction,
  implication,
  equivalence,
  next,
  previous,
  eventually,
  once,
  globally,
  historically,
  until,
  since,
  release,
  trigger,
  weak_until,
  sequence,          // Fn
  past_sequence,     // On
  no_sequence,       // Gn
  no_past_sequence,  // Hn
};

struct Spelling {
  std::string_view symbol;
  std::string_view word;
};

inline constexpr std::array<Spelling, 15> temporal_spellings{{{"X", "next"},
                                                              {"Y", "previous"},
                                                              {"F", "eventually"},
                                                              {"O", "once"},
                                                              {"G", "always"},
                                                              {"H", "historically"},
                                                              {"U", "until"},
                                                              {"S", "since"},
                                                              {"R", ""},
                                                              {"T", ""},
                                                              {"W", ""},
                                                              {"Fn", ""},
                                                              {"On", ""},
                                                              {"Gn", ""},
                                                              {"Hn", ""}}};

constexpr bool is_temporal(Op op) { return op >= Op::next; }
constexpr bool is_prefix(Op op) { return Op::next <= op && op <= Op::historically; }
constexpr bool is_infix(Op op) { return Op::until <= op && op <= Op::weak_until; }
constexpr bool is_sequence(Op op) { return op >= Op::sequence; }
constexpr bool is_past(Op op) {
  return op == Op::previous || op == Op::once || op == Op::historically || op == Op::since ||
         op == Op::trigger || op == Op::past_sequence || op == Op::no_past_sequence;
}
constexpr bool is_future(Op op) { return is_temporal(op) && !is_past(op); }
constexpr bool is_step(Op op) { return op == Op::next || op == Op::previous; }
/// Whether the operator is the negation of a chain or sequence over negated operands.
constexpr bool is_dual(Op op) {
  return op == Op::globally || op == Op::historically || op == Op::release || op == Op::trigger ||
         op == Op::no_sequence || op == Op::no_past_sequence;
}

constexpr std::string_view symbol_of(Op op) {
  return temporal_spellings[static_cast<std::size_t>(op) - static_cast<std::size_t>(Op::next)]
      .symbol;
}

/// The temporal operator spelled `word`, or `Op::atom`.
constexpr Op temporal_operator(std::string_view word) {
  for (std::size_t k = 0; k < temporal_spellings.size() && !word.empty(); ++k) {
    if (word == temporal_spellings[k].symbol || word == temporal_spellings[k].word) {
      return static_cast<Op>(static_cast<std::size_t>(Op::next) + k);
    }
  }
  return Op::atom;
}

constexpr bool is_keyword(std::string_view word) {
  for (const std::string_view keyword : {"true", "false", "not", "and", "or", "implies"}) {
    if (word == keyword) return true;
  }
  return temporal_operator(word) != Op::atom && !is_sequence(temporal_operator(word));
}

/// Marks the conjunction `a && Y !a` that `rise(a)` stands for, and `!a && Y a` for `fall(a)`.
enum class Edging : std::uint8_t { none, rise, fall };

struct Term {
  Op op = Op::truth;
  Vector<Id> operands{};  ///< Earlier terms. Conjunctions and disjunctions take any number.
  Bounds bounds{};
  bool strict = false;  ///< The operator ignores the current event.
  Text name{};
  Id depth = 1;
  Edging edging = Edging::none;

  /// Whether operand number `index` has negative polarity. The caller must handle `<->`, whose
  /// operands have both.
  [[nodiscard]] constexpr bool negates(std::size_t index) const {
    return op == Op::negation || (op == Op::implication && index == 0);
  }
};

/// The last term is the whole formula.
struct Syntax {
  Vector<Term> terms{};
  Error error{};  ///< A limit that the formula went past. Then `terms` means nothing.
  std::optional<Semantics> semantics{};  ///< As its spec file chose it.
  Vector<SignalDeclaration> signals{};   ///< As its spec file declares them.
  Text warning{};  ///< The parser's first, about text that may have been meant otherwise.

  [[nodiscard]] constexpr Id root() const { return count(terms) - 1; }
  /// What stands under the outer `G`, or else the whole formula.
  [[nodiscard]] constexpr Id body() const {
    return terms.back().op == Op::globally ? terms.back().operands[0] : root();
  }

  [[gnu::noinline, gnu::cold]] constexpr Id add(Term&& term) {
    for (const Id operand : term.operands) {
      term.depth = greater(term.depth, terms[operand].depth + 1);
    }
    if (term.depth > max_nesting) refuse_nesting();
    if (terms.size() >= max_terms) refuse_size();
    if (error.code == Errc::none || terms.empty()) terms.push_back(std::move(term));
    return root();
  }

  /// Appends `other`, and returns the number of its root.
  [[gnu::noinline, gnu::cold]] constexpr Id graft(const Syntax& other) {
    const Id offset = count(terms);
    if (other.error.code != Errc::none) error = other.error;
    if (other.semantics) semantics = other.semantics;
    if (warning.empty()) warning = other.warning;
    if (signals.empty()) signals = other.signals;
    for (Term term : other.terms) {
      if (error.code != Errc::none) return add({});
      for (Id& operand : term.operands) operand += offset;
      add(std::move(term));
    }
    return root();
  }

  /// Appends an edge of the formula that takes up the terms from `first` to the last.
  [[gnu::noinline, gnu::cold]] constexpr Id add_edge(Edging edging, Id first) {
    const Id now = root();
    const Id offset = count(terms) - first;
    for (Id id = first; id <= now && error.code == Errc::none; ++id) {
      Term copy = terms[id];
      for (Id& operand : copy.operands) operand += offset;
      add(std::move(copy));
    }
    const Id before = root();
    const bool rises = edging == Edging::rise;
    const Id negation = add({Op::negation, {rises ? before : now}});
    const Id step = add({Op::previous, {rises ? negation : before}});
    return add({.op = Op::conjunction, .operands{rises ? now : negation, step}, .edging = edging});
  }

  /// The `a` of a term that is `rise(a)` or `fall(a)`.
  [[nodiscard]] constexpr Id edge_operand(const Term& edge) const {
    return edge.edging == Edging::rise ? edge.operands[0] : terms[edge.operands[0]].operands[0];
  }

  constexpr void refuse_size() {
    error = fail(Errc::limit, {"the formula exceeds the limit of ", digits(max_terms),
                               " operators and atoms; split it"});
  }

  constexpr void refuse_nesting() {
    error = fail(Errc::limit, {"the formula exceeds the nesting limit of ", digits(max_nesting),
                               " levels; flatten it or split it"});
  }
};

}  // namespace timon::detail
