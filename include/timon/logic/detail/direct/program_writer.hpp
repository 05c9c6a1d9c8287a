#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <utility>

#include "timon/evaluate/detail/direct/linking.hpp"
#include "timon/logic/detail/direct/conjuncts.hpp"
#include "timon/logic/detail/direct/program_builder.hpp"
#include "timon/logic/detail/direct/timed_formula.hpp"

namespace timon::detail::direct {

/// Where a formula is proved, and where its negation is.
struct Polarities {
  Part yes = nowhere;
  Part no = nowhere;

  Polarities operator!() const { return {no, yes}; }
  [[nodiscard]] bool is_present() const { return !yes.is_node && !no.is_node; }
  friend bool operator==(const Polarities&, const Polarities&) = default;
};

inline constexpr Polarities truth{everywhere, nowhere};

enum class Purpose : std::uint8_t {
  verdict,
  /// No verdict, but the value of one given term at every event.
  values,
  /// A violation that holds whatever came before the trace, if a long silence lies between.
  violation_after_any_prefix,
  /// No verdict, but where each of two given terms holds.
  watching,
  /// For `EventObligations`: it is satisfied when all that the events demand is decided.
  obligations,
};

/// Writes a formula as a program, with a constant number of parts for each term.
///
/// The engine knows only untimed chains, and bounded windows without a left operand. Each rewriting
/// into those is an equivalence that also holds in three values: at the input at which one side is
/// decided, so is the other. Those for the future are shown; the past is their mirror image.
class ProgramWriter {
 public:
  /// `formula` must outlive this.
  ProgramWriter(const TimedFormula& formula, Purpose purpose)
      : formula_{formula}, purpose_{purpose} {}

  [[gnu::cold]] Program write(std::array<Id, 2> watched = {}) {
    const Syntax& syntax = formula_.syntax;
    const Vector<std::uint8_t> outermost = outermost_terms();
    for (const Term& term : syntax.terms) {
      const Id id = count(terms_);
      builder_.attribute_to(id);
      terms_.push_back(is_temporal(term.op) ? temporal(term, formula_.spans[id], outermost[id] != 0)
                                            : boolean(term, id));
    }
    Program& program = builder_.program();
    if (purpose_ == Purpose::values) {
      const Polarities body = terms_[watched[0]];
      program.observed = {builder_.node_of(body.yes), builder_.node_of(body.no)};
    } else if (purpose_ == Purpose::watching) {
      program.observed = {builder_.node_of(terms_[watched[0]].yes),
                          builder_.node_of(terms_[watched[1]].yes)};
    } else if (purpose_ == Purpose::obligations) {
      program.satisfied = builder_.at_first_event(all_decided(), false);
    } else {
      if (purpose_ == Purpose::verdict)
        program.satisfied = builder_.at_first_event(terms_.back().yes, false);
      program.violated = builder_.at_first_event(terms_.back().no, purpose_ != Purpose::verdict);
    }
    program.letters = formula_.alphabet.exclusive();
    prune(program);
    link(program);
    return std::move(program);
  }

 private:
  /// Marks the terms that only the first event asks for.
  [[nodiscard]] Vector<std::uint8_t> outermost_terms() const {
    const Syntax& syntax = formula_.syntax;
    Vector<std::uint8_t> marks(syntax.terms.size());
    marks.back() = purpose_ == Purpose::verdict || purpose_ == Purpose::obligations ? 1 : 0;
    for (Id id = count(marks); id-- > 0;) {
      for (const Id operand : syntax.terms[id].operands)
        marks[operand] = is_temporal(syntax.terms[id].op) ? 0 : marks[id];
    }
    return marks;
  }

  /// A node even for a constant, so that the builder does not fold it away.
  Part as_node(Part part) { return {builder_.node_of(part), true}; }

  /// To be read at the first event.
  [[gnu::cold]] Part all_decided() {
    const Conjuncts conjuncts{formula_};
    Parts parts;
    for (const auto [term, is_invariant, skipped] : conjuncts.pending()) {
      Part part = decided(conjuncts, term, is_invariant);
      Polarities exempt = first_event();
      for (std::size_t k = 0; k < skipped; ++k) {
        part = builder_.either(part, exempt.yes);
        exempt = neighbour(true, exempt, {.strict = true});
      }
      const bool needs_chain = is_invariant && part != everywhere;
      parts.push_back(needs_chain ? builder_.chain(false, as_node(part), as_node(nowhere), {})
                                  : part);
    }
    return builder_.join(true, parts);
  }

  /// Where no later event bears on a term: it has a value, or its time is over, as that of one that
  /// uncertain stamps leave unknown may be. Unless it `is_invariant`, only the first event is
  /// right.
  [[gnu::cold]] Part decided(const Conjuncts& conjuncts, Id id, bool is_invariant) {
    const std::optional<Time> ahead = conjuncts.foresight(id);
    if (!ahead) return everywhere;
    const Part has_value = builder_.either(terms_[id].yes, terms_[id].no);
    if (*ahead != end_of_time) {
      const Distances window{.most = *ahead};
      return builder_.either(
          has_value, is_invariant ? builder_.window(false, false, {as_node(everywhere)}, window)
                                  : builder_.chain(false, everywhere, builder_.expiry(window), {}));
    }
    const Term& term = formula_.syntax.terms[id];
    if (is_temporal(term.op)) return has_value;
    Parts operands;
    for (const Id operand : term.operands)
      operands.push_back(decided(conjuncts, operand, is_invariant));
    return builder_.either(has_value, builder_.join(true, operands));
  }

  Polarities both(Polarities a, Polarities b) {
    return {builder_.both(a.yes, b.yes), builder_.either(a.no, b.no)};
  }
  Polarities either(Polarities a, Polarities b) { return !both(!a, !b); }

  [[gnu::cold]] Polarities boolean(const Term& term, Id id) {
    if (term.op == Op::atom) {
      const Part yes = builder_.gate({Gate::Op::atom, formula_.names[id]});
      return {yes, builder_.gate({Gate::Op::not_atom, formula_.names[id]})};
    }
    if (term.operands.empty()) return term.op == Op::truth ? truth : !truth;
    const Polarities a = terms_[term.operands[0]];
    const Polarities b = terms_[term.operands.back()];
    if (term.op == Op::negation) return !a;
    if (term.op == Op::implication) return either(!a, b);
    if (term.op == Op::equivalence) {
      const Polarities agree = both(a, b);
      return either(agree, both(!a, !b));
    }
    const Part yes = builder_.join(term.op == Op::conjunction, parts_of(term, true));
    return {yes, builder_.join(term.op != Op::conjunction, parts_of(term, false))};
  }

  [[nodiscard]] Parts parts_of(const Term& term, bool yes) const {
    Parts parts;
    for (const Id operand : term.operands)
      parts.push_back(yes ? terms_[operand].yes : terms_[operand].no);
    return parts;
  }

  [[gnu::cold]] Polarities temporal(const Term& term, const Span& span, bool outermost) {
    const bool past = is_past(term.op);
    const bool dual = is_dual(term.op);
    const Distances window =
        distances_of(span, term.strict || is_step(term.op) || is_sequence(term.op));
    const auto signed_by_dual = [&](Polarities value) { return dual ? !value : value; };
    if (is_step(term.op)) return neighbour(past, terms_[term.operands[0]], window);
    if (is_sequence(term.op)) {
      const Part some = builder_.window(true, past, parts_of(term, !dual), window);
      return signed_by_dual({some, builder_.window(false, past, parts_of(term, dual), window)});
    }
    const auto reaches = [&](Polarities hold, Polarities goal) {
      if (past && hold.is_present() && goal.is_present()) return since(hold, goal, window);
      return outermost && !past && span.timed() ? from_first_event(hold, goal, window)
                                                : chain(past, hold, goal, span, term.strict);
    };
    const Polarities left = signed_by_dual(terms_[term.operands[0]]);
    const Polarities right = signed_by_dual(terms_[term.operands.back()]);
    if (term.op != Op::weak_until)
      return signed_by_dual(reaches(is_infix(term.op) ? left : truth, right));
    if (!span.timed()) return !reaches(!right, both(!left, !right));
    const Polarities reached = reaches(left, right);
    return either(reached, !reaches(truth, !left));
  }

  /// `hold S goal` as gates. Both operands are final as soon as their event is seen.
  Polarities since(Polarities hold, Polarities goal, const Distances& window) {
    if (goal.no == everywhere) return goal;
    const Part yes = builder_.gate({Gate::Op::since, hold.yes.id, goal.yes.id, window});
    const Part no = builder_.gate({Gate::Op::not_since, hold.no.id, goal.no.id, window});
    if (purpose_ != Purpose::violation_after_any_prefix || window.bounded()) return {yes, no};
    // A goal before the trace may serve until `hold` has failed.
    const Distances ever{.strict = window.strict};
    return {yes,
            builder_.both(no, builder_.gate({Gate::Op::since, everywhere.id, hold.no.id, ever}))};
  }

  /// `Y true`, with the gap to the previous event in the strict `window`.
  Polarities gap_in(const Distances& window) { return since(!truth, truth, window); }
  Polarities first_event() { return !gap_in({.strict = true}); }

  /// `X I a` is `X (Y I true && a)`, which silence beyond I also refutes.
  [[gnu::cold]] Polarities neighbour(bool past, Polarities operand, const Distances& window) {
    if (past && operand.is_present()) return since(!truth, operand, window);
    if (!past && (window.least != 0 || window.bounded())) operand = both(gap_in(window), operand);
    Polarities result{builder_.step(past, operand.yes), builder_.step(past, operand.no)};
    if (past) return both(gap_in(window), result);
    if (!window.bounded()) return result;
    const Distances until_too_late{0, window.most, window.open, true};
    result.no =
        builder_.either(result.no, builder_.window(false, false, {nowhere}, until_too_late));
    return result;
  }

  /// Untimed and not strict. It is refuted by a run without a goal that ends where `hold` fails,
  /// or where it is proved that `no_more` events count.
  Polarities untimed(bool past, Polarities hold, Polarities goal, const Distances& reach,
                     Part no_more) {
    if (goal.no == everywhere) return goal;
    const Part dead_end = builder_.both(goal.no, builder_.either(hold.no, no_more));
    const Part yes = builder_.chain(past, hold.yes, goal.yes, reach);
    return {yes, builder_.chain(past, goal.no, dead_end, reach)};
  }

  Polarities eventually(bool past, Polarities goal, const Distances& window) {
    const Part yes = builder_.window(true, past, {goal.yes}, window);
    return {yes, builder_.window(false, past, {goal.no}, window)};
  }

  /// `a U[l,u] b` is `F[l,u] b && a U[l,inf) b`: the first goal from l on is the best for both.
  Polarities chain(bool past, Polarities hold, Polarities goal, const Span& span, bool strict) {
    if (!span.has_upper()) return chain_from(past, hold, goal, span, strict);
    const Polarities in_time = eventually(past, goal, distances_of(span, strict));
    return hold == truth ? in_time : both(in_time, chain_from(past, hold, goal, span, strict));
  }

  /// The chain without its upper bound. `a U[l,inf) b` is `G[0,l) (a && a U' b)`: the goal of the
  /// last event before l comes at l or later.
  [[gnu::cold]] Polarities chain_from(bool past, Polarities hold, Polarities goal, const Span& span,
                                      bool strict) {
    const Distances reach{.most = distances_of(span, false).most};
    const Polarities plain = untimed(past, hold, goal, reach, past ? first_event().yes : nowhere);
    if (!strict && !span.has_lower()) return plain;
    const Polarities later = neighbour(past, plain, {.strict = true});
    if (!span.has_lower()) return later;
    const Distances too_early = distances_of({0, span.lower, false, !span.lower_open}, strict);
    Polarities step = both(hold, later);
    // If time may converge there need be no last event before l, so a constant must wait for l too.
    if (step.yes == everywhere) step.yes = as_node(everywhere);
    const Polarities waits = !eventually(past, !step, too_early);
    return strict ? both(later, waits) : waits;
  }

  /// A timed `until` that only the first event asks for is an untimed one whose goal must lie in
  /// that event's window. So `G[0,1h] (...)` holds no more events than `G (...)` does.
  Polarities from_first_event(Polarities hold, Polarities goal, const Distances& window) {
    const Polarities first = first_event();
    if (window.strict) hold = either(hold, first);
    const Polarities in_window = both(goal, since(truth, first, window));
    return untimed(false, hold, in_window, {},
                   window.bounded() ? builder_.expiry(window) : nowhere);
  }

  const TimedFormula& formula_;
  Purpose purpose_;
  ProgramBuilder builder_;
  Vector<Polarities> terms_;
};

}  // namespace timon::detail::direct
