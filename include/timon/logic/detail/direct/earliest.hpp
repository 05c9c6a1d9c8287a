#pragma once

#include <cstddef>
#include <cstdint>

#include "timon/automaton/detail/possible_events.hpp"
#include "timon/logic/detail/direct/timed_formula.hpp"

// When is three-valued evaluation as early as can be? When every trace that leaves a formula
// unknown can go on to satisfy it, and can go on to violate it. This file shows either half by one
// kind of continuation that serves all traces: the same event for ever, at a fixed pace.
//
// `G (a -> F[3,5] b)`: let `b` hold at every half tick from now on. Then each window that is still
// open gets its `b`, and so does each later one. Let `a && !b` hold instead, and the formula is
// violated.
namespace timon::detail::direct {

enum class Pace : std::uint8_t {
  dense,   ///< At every half tick from the current instant on, as often as a sequence has steps.
  sparse,  ///< With a gap before each event that is longer than any bound.
};

/// A term, or its negation.
struct Signed {
  Id term = 0;
  bool positive = true;

  Signed operator!() const { return {term, !positive}; }
};

/// What a continuation does for a sub-formula. Each member is a condition on its event that
/// suffices.
struct Prospect {
  Condition pending = always;  ///< It becomes true at each event so far where it is not yet false.
  Condition later = never;     ///< It is true at each event of the continuation.
  Condition certain = never;   ///< It is true at every event, whatever the trace so far.
  /// Any event that meets this, in the trace or the continuation, makes it true there at once.
  Condition at_once = never;
};

class ConstantContinuation {
 public:
  /// `formula` must outlive this.
  [[gnu::cold]] ConstantContinuation(const TimedFormula& formula, Pace pace)
      : formula_{formula},
        terms_{formula.syntax.terms},
        sparse_{pace == Pace::sparse},
        known_(2 * terms_.size()),
        prospects_(2 * terms_.size()) {
    possible_ = possible_events(formula.alphabet, conditions_);
    for (const Term& term : terms_) {
      Time horizon = 0;
      for (const Id operand : term.operands) horizon = greater(horizon, horizons_[operand]);
      const Time own = is_future(term.op) ? formula.spans[horizons_.size()].upper : 0;
      horizons_.push_back(greater(horizon, own) == end_of_time ? end_of_time : horizon + own);
    }
  }

  /// Whether one continuation makes `whole` true after every trace that has not refuted it, the
  /// empty
  /// trace too.
  [[gnu::cold]] bool fulfils(Signed whole) {
    const Prospect prospect = of(whole);
    return is_possible(conditions_.both(prospect.pending, prospect.later)) || is_heartbeat(whole);
  }

 private:
  /// A proof that would cost more is not worth the time.
  static constexpr Id max_operations = 100'000;
  static constexpr std::size_t max_tries = 4;

  /// `hold U goal` if `exists`, and otherwise `hold R goal`; or the same towards the past.
  struct Chain {
    bool exists = true;
    Prospect hold;
    Prospect goal;
    Span span;
    bool strict = false;

    [[nodiscard]] bool includes_self() const { return !strict && !span.has_lower(); }
  };

  bool is_possible(Condition event) {
    return conditions_.both(event, possible_) != never && !conditions_.exhausted();
  }
  bool implies(Condition a, Condition b) {
    return conditions_.without(conditions_.both(a, possible_), b) == never;
  }

  static Prospect of_event(Condition holds) {
    return {always, holds, holds == always ? always : never, holds};
  }

  [[gnu::noinline]] Prospect both(const Prospect& a, const Prospect& b) {
    return {conditions_.both(a.pending, b.pending), conditions_.both(a.later, b.later),
            conditions_.both(a.certain, b.certain), conditions_.both(a.at_once, b.at_once)};
  }
  /// The prospect of a disjunction. At an earlier event either operand may be the only one that is
  /// still open, so the continuation must make both true wherever they are.
  [[gnu::noinline]] Prospect either(const Prospect& a, const Prospect& b) {
    const Condition certain = conditions_.either(a.certain, b.certain);
    return {conditions_.either(conditions_.both(a.pending, b.pending), certain),
            conditions_.either(a.later, b.later), certain,
            conditions_.either(a.at_once, b.at_once)};
  }

  [[gnu::noinline]] Prospect of(Signed part) {
    const std::size_t slot = 2 * std::size_t{part.term} + (part.positive ? 1 : 0);
    if (known_[slot] != 0) return prospects_[slot];
    known_[slot] = 1;
    prospects_[slot] = work_out(part);
    return prospects_[slot];
  }

  /// With the sign that `part` needs it to have.
  [[nodiscard]] Signed operand(Signed part, std::size_t index) const {
    const Term& term = terms_[part.term];
    return {term.operands[index], part.positive != term.negates(index)};
  }

  [[nodiscard]] bool is_disjunction(Signed part) const {
    const Op op = terms_[part.term].op;
    return op == Op::negation ||
           (part.positive ? op == Op::disjunction || op == Op::implication : op == Op::conjunction);
  }

  [[gnu::cold]] void collect_disjuncts(Signed part, Vector<Signed>& disjuncts) const {
    if (!is_disjunction(part)) return void(disjuncts.push_back(part));
    for (std::size_t k = 0; k < terms_[part.term].operands.size(); ++k)
      collect_disjuncts(operand(part, k), disjuncts);
  }

  [[gnu::cold]] Prospect work_out(Signed part) {
    const Term& term = terms_[part.term];
    if (term.op == Op::atom) {
      const Condition holds = conditions_.variable(formula_.names[part.term]);
      return of_event(part.positive ? holds : conditions_.negate(holds));
    }
    if (term.operands.empty())
      return of_event((term.op == Op::truth) == part.positive ? always : never);
    if (is_disjunction(part)) return disjunction(part);
    if (term.op == Op::equivalence) {
      const Signed a{term.operands[0]};
      const Signed b = operand(part, 1);
      const Prospect first = both(of(a), of(b));
      return either(first, both(of(!a), of(!b)));
    }
    if (is_prefix(term.op) && !is_step(term.op)) return of_chain(chain(part), is_past(term.op));
    if (is_infix(term.op))
      return term.op == Op::weak_until ? weak_until(part) : of_chain(chain(part), is_past(term.op));
    Prospect operands = of_event(always);
    for (std::size_t k = 0; k < term.operands.size(); ++k)
      operands = both(operands, of(operand(part, k)));
    return is_temporal(term.op) ? neighbours(part, operands) : operands;
  }

  /// For a prefix or infix operator. `W` counts as `U`.
  Chain chain(Signed part) {
    const Term& term = terms_[part.term];
    const bool exists = is_dual(term.op) != part.positive;
    const Prospect hold =
        is_infix(term.op) ? of(operand(part, 0)) : of_event(exists ? always : never);
    return {exists, hold, of(operand(part, term.operands.size() - 1)), formula_.spans[part.term],
            term.strict};
  }

  [[gnu::cold]] Prospect of_chain(const Chain& chain, bool past) {
    const Condition operands = conditions_.both(chain.hold.pending, chain.goal.pending);
    const Condition own = chain.includes_self() ? chain.goal.later : chain.exists ? never : always;
    // No window of a sparse continuation holds another event.
    const bool alone = sparse_ && chain.span.has_upper();
    if (past) return {operands, alone || chain.exists ? own : never};
    if (alone) return {chain.exists ? never : operands, own};
    if (!chain.exists) return {conditions_.both(operands, chain.goal.later), chain.goal.later};
    const Condition serves =
        conditions_.both(chain.goal.later, chain.span.has_lower() ? chain.hold.later : always);
    // `G F'[0,0] a` would stop time.
    const bool stalls = chain.strict && chain.span.upper == 0;
    const Condition certain =
        !chain.span.has_upper() && chain.hold.at_once == always ? serves : never;
    return {conditions_.either(conditions_.both(operands, serves), certain),
            stalls ? never : serves, certain};
  }

  [[gnu::cold]] Prospect weak_until(Signed part) {
    const Chain until = chain(part);
    const auto join = [&](const Prospect& a, const Prospect& b) {
      return part.positive ? either(a, b) : both(a, b);
    };
    // `b R (a || b)` without bounds, and otherwise `a U b || G a`.
    if (!until.span.timed())
      return of_chain(
          {!until.exists, until.goal, join(until.hold, until.goal), until.span, until.strict},
          false);
    const Prospect reached = of_chain(until, false);
    return join(reached, of_chain({!until.exists, of_event(until.exists ? never : always),
                                   until.hold, until.span, until.strict},
                                  false));
  }

  /// `X`, `Y` and sequences, given the conjunction of their operands.
  Prospect neighbours(Signed part, const Prospect& operands) {
    const Op op = terms_[part.term].op;
    const Span& span = formula_.spans[part.term];
    const bool exists = is_dual(op) != part.positive;
    const bool alone = sparse_ && span.has_upper();
    if (is_past(op) || (alone && !exists))
      return {operands.pending, alone && !exists ? always : never};
    const bool fits = sparse_ ? !span.has_upper() : !span.has_lower() && span.upper != 0;
    if (exists && !fits) return {never, never};
    return {conditions_.both(operands.pending, operands.later), operands.later};
  }

  /// Besides the rule for `either`, it tries each `G` and `F` among the disjuncts as the one to
  /// rely on: the others must then become true only where that one is false.
  [[gnu::cold]] Prospect disjunction(Signed part) {
    Vector<Signed> disjuncts;
    collect_disjuncts(part, disjuncts);
    Prospect any = of_event(never);
    for (const Signed disjunct : disjuncts) any = either(any, of(disjunct));
    std::size_t tries = 0;
    for (const Signed main : disjuncts) {
      const Op op = terms_[main.term].op;
      if ((op != Op::globally && op != Op::eventually) || ++tries > max_tries) continue;
      const Chain relied_on = chain(main);
      Condition pending = of(main).pending;
      for (const Signed other : disjuncts)
        pending = conditions_.both(pending, pending_without(other, relied_on));
      any.pending = conditions_.either(any.pending, pending);
    }
    return any;
  }

  /// `Prospect::pending` for just those events at which the `F` or `G` in `refuted` is false.
  ///
  /// An `F` is false only after its window, by when a part with a shorter horizon is decided. A `G
  /// !r`, as in the scope `F r -> a U r`, is false only if `r` has come, and then an `until` for
  /// which that is a goal no longer waits for anything but its operands.
  Condition pending_without(Signed part, const Chain& refuted) {
    const Distances window = distances_of(refuted.span, false);
    if (refuted.exists)
      return horizons_[part.term] <= window.most && horizons_[part.term] != end_of_time
                 ? always
                 : of(part).pending;
    const Op op = terms_[part.term].op;
    if (is_future(op) && !is_step(op) && !is_sequence(op) && op != Op::weak_until) {
      const Chain until = chain(part);
      const bool begins_in_time = distances_of(until.span, false).least <= window.least;
      if (until.exists && !until.strict && begins_in_time &&
          implies(conditions_.negate(refuted.goal.at_once), until.goal.at_once)) {
        return conditions_.both(until.hold.pending, until.goal.pending);
      }
    }
    return of(part).pending;
  }

  /// `G (p -> a U' I b)` where `p` rules out `a`: only the latest `p` can be waiting. Silence until
  /// its window and then `b` serve it, again and again if that `b` is a `p` too.
  bool is_heartbeat(Signed whole) {
    const Term& outer = terms_[whole.term];
    if (!whole.positive || outer.op != Op::globally || formula_.spans[whole.term].timed())
      return false;
    Vector<Signed> disjuncts;
    collect_disjuncts(operand(whole, 0), disjuncts);
    const Signed last = disjuncts.back();
    if (!last.positive || terms_[last.term].op != Op::until) return false;
    disjuncts.pop_back();
    Prospect excused = of_event(never);
    for (const Signed disjunct : disjuncts) excused = either(excused, of(disjunct));
    const Chain until = chain(last);
    const Condition ends_wait = of(!operand(last, 0)).at_once;
    return until.strict && until.span.upper != 0 && excused.pending == always &&
           until.hold.pending == always && until.goal.pending == always &&
           implies(conditions_.negate(excused.at_once), ends_wait) &&
           is_possible(until.goal.at_once);
  }

  const TimedFormula& formula_;
  const Vector<Term>& terms_;
  bool sparse_;
  Conditions conditions_{max_operations};
  Condition possible_ = always;
  Words horizons_;  // For each term, how long after an event it is decided there; or `end_of_time`.
  Vector<std::uint8_t> known_;
  Vector<Prospect> prospects_;
};

}  // namespace timon::detail::direct
