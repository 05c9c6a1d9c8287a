#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "timon/logic/detail/direct/timed_formula.hpp"
#include "timon/logic/detail/monotone/builder.hpp"

namespace timon::detail::monotone {

/// Writes each sub-formula, in both polarities, with the operators of a `Program`. In the comments,
/// P and Q are the negations of p and q. The past mirrors the future throughout.
class Lowering {
 public:
  /// Both must outlive this. With held values, the formula has no step but those of its edges, and
  /// no sequence.
  [[gnu::cold]] Lowering(const direct::TimedFormula& formula, Builder& nodes)
      : formula_{formula}, nodes_{nodes} {
    for (const Term& term : formula.syntax.terms) {
      const Id id = count(lowered_);
      bool temporal = is_temporal(term.op);
      for (const Id operand : term.operands) temporal |= is_temporal_[operand] != 0;
      is_temporal_.push_back(temporal ? 1 : 0);
      lowered_.push_back({lower(id, false), lower(id, true)});
    }
  }

  /// The node for the term, or unless `positive` for its negation.
  [[nodiscard]] Id operator()(Id term, bool positive) const {
    return lowered_[term][positive ? 1 : 0];
  }

  /// `p U' q` or `p S' q` over cells, for a window that leaves out the position itself.
  static Id strict_until(Builder& nodes, const Window& window, Id p, Id q) {
    // The goal's own cell needs p too if that is a stretch.
    const Id goal =
        nodes.dense() ? nodes.both(q, p == Builder::truth ? p : nodes.beside(!window.past, p)) : q;
    const Id reached = nodes.chain(window, p, goal);
    return starts_at_once(window) ? reached
                                  : nodes.both(nodes.all(lead_in(nodes, window), p), reached);
  }

 private:
  static bool starts_at_once(const Window& window) { return window.near.least() == 0; }

  /// The positions that come before a window.
  static Window lead_in(const Builder& nodes, const Window& window) {
    const auto [even, odd] = window.near.by_parity;
    if (nodes.dense()) return {window.past, {{1, 0}}, {{even - 1, odd - 1}}, false, false};
    return {window.past, {}, Builder::same(even - cells_per_tick), window.strict};
  }

  /// The negation of `strict_until`: p fails before the window, or q fails in all of it, or q fails
  /// up to and including a place where p does. The negation of `W` lacks the second way.
  Id strict_release(const Window& window, Id not_p, Id not_q, bool of_weak) {
    const Id missed =
        nodes_.dense() ? nodes_.either(not_q, nodes_.beside(!window.past, not_p)) : not_q;
    Id result = nodes_.chain(window, missed, nodes_.both(not_p, missed));
    if (!of_weak) result = nodes_.either(result, nodes_.all(window, missed));
    return starts_at_once(window)
               ? result
               : nodes_.either(nodes_.some(lead_in(nodes_, window), not_p), result);
  }

  /// `both` for a term, and `either` for its negation.
  Id meet(bool positive, Id a, Id b) { return positive ? nodes_.both(a, b) : nodes_.either(a, b); }

  /// `p U q`, or unless `positive` its negation. Then `p` and `q` stand for P and Q. Over cells,
  /// `p U q` is `q || p && p U' q`, without the first part if the interval lacks 0.
  [[gnu::cold]] Id until(const Term& term, const Span& span, bool positive, Id p, Id q,
                         bool of_weak = false) {
    const Window window = nodes_.window(span, is_past(term.op), term.strict || nodes_.dense());
    const Id later =
        positive ? strict_until(nodes_, window, p, q) : strict_release(window, p, q, of_weak);
    if (term.strict || !nodes_.dense()) return later;
    return span.has_lower() ? meet(positive, p, later)
                            : meet(!positive, q, meet(positive, p, later));
  }

  Id weak_until(const Term& term, const Span& span, bool positive, Id p, Id q) {
    if (!positive && !span.has_lower()) return until(term, span, false, p, q, true);
    const Window window = nodes_.window(span, false, term.strict);
    return meet(!positive, until(term, span, positive, p, q),
                positive ? nodes_.all(window, p) : nodes_.some(window, p));
  }

  /// Over cells, `a` rises where it holds and did not just before. A temporal `a` can also begin
  /// just after an instant, and then it rises at that instant.
  [[gnu::cold]] Id edge(const Term& term, bool positive) {
    const Id operand = formula_.syntax.edge_operand(term);
    const bool rises = term.edging == Edging::rise;
    const Id now = (*this)(operand, rises == positive);
    const Id formerly = (*this)(operand, rises != positive);
    Id before = nodes_.beside(true, formerly);
    if (!positive) before = nodes_.either(before, Builder::first);
    const Id closed = meet(positive, now, before);
    if (is_temporal_[operand] == 0) return closed;
    return meet(!positive, closed, meet(positive, formerly, nodes_.beside(false, now)));
  }

  [[gnu::cold]] Id connective(const Term& term, bool positive) {
    const auto operand = [&](std::size_t k, bool sign) { return (*this)(term.operands[k], sign); };
    if (term.op == Op::negation) return operand(0, !positive);
    if (term.op == Op::implication)
      return meet(!positive, operand(0, !positive), operand(1, positive));
    if (term.op == Op::equivalence) {
      // As two implications, which gives the usual margin.
      return meet(positive, meet(!positive, operand(0, !positive), operand(1, positive)),
                  meet(!positive, operand(1, !positive), operand(0, positive)));
    }
    Id result = operand(0, positive);
    for (std::size_t k = 1; k < term.operands.size(); ++k)
      result = meet(positive == (term.op == Op::conjunction), result, operand(k, positive));
    return result;
  }

  [[gnu::cold]] Id lower(Id id, bool positive) {
    const Term& term = formula_.syntax.terms[id];
    const Span& span = formula_.spans[id];
    if (term.op == Op::atom) return nodes_.literal(formula_.names[id], positive);
    if (term.operands.empty())
      return positive == (term.op == Op::truth) ? Builder::truth : Builder::falsity;
    if (term.edging != Edging::none && nodes_.dense()) return edge(term, positive);
    if (!is_temporal(term.op)) return connective(term, positive);

    Vector<Id> operands;
    for (const Id operand : term.operands) operands.push_back((*this)(operand, positive));
    const bool seeks = positive != is_dual(term.op);
    if (is_step(term.op) || is_sequence(term.op)) {
      return nodes_.add({.op = is_step(term.op) ? Node::Op::step : Node::Op::sequence,
                         .operands = std::move(operands),
                         .window = nodes_.window(span, is_past(term.op), true),
                         .dual = !seeks});
    }
    if (term.op == Op::weak_until)
      return weak_until(term, span, positive, operands[0], operands[1]);
    if (is_infix(term.op)) return until(term, span, seeks, operands[0], operands[1]);
    const Window window = nodes_.window(span, is_past(term.op), term.strict);
    return seeks ? nodes_.some(window, operands[0]) : nodes_.all(window, operands[0]);
  }

  const direct::TimedFormula& formula_;
  Builder& nodes_;
  Vector<std::array<Id, 2>> lowered_;
  Vector<std::uint8_t> is_temporal_;
};

}  // namespace timon::detail::monotone
