#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>

#include "timon/core/detail/dice.hpp"
#include "timon/evaluate/detail/direct/direct_engine.hpp"
#include "timon/logic/detail/direct/earliest.hpp"
#include "timon/logic/detail/direct/program_writer.hpp"
#include "timon/monitor/detail/property/compiled.hpp"

// What can be known about a formula without its automata.
namespace timon::detail::direct {

/// `terms` are those that the `purpose` speaks of.
[[gnu::cold]] inline SharedProgram write_program(const TimedFormula& formula, Purpose purpose,
                                                 std::array<Id, 2> terms = {}) {
  return std::make_shared<const Program>(ProgramWriter{formula, purpose}.write(terms));
}

/// Looks, on a random trace, for a violation that can follow any other trace. One proves that no
/// trace satisfies the formula for good.
[[gnu::cold]] inline bool finds_violation(const TimedFormula& formula, const EventCheck& check) {
  constexpr int events = 4000;
  Dice dice;
  Words gaps{0, 1};
  for (const Span& span : formula.spans) {
    if (span.has_upper()) append(gaps, {span.lower, span.upper, span.upper / 2, span.upper + 1});
  }
  DirectEngine engine{write_program(formula, Purpose::violation_after_any_prefix), 0, SIZE_MAX};
  const std::size_t names = formula.alphabet.names().size();
  Vector<std::uint64_t> words(names / 64 + 2);
  for (int k = 0; k < events && !engine.finished(); ++k) {
    // A few changes at a time, so that values last; now and then many.
    for (std::size_t changes = dice.below(16) == 0 ? names : dice.below(3);
         changes > 0 && names > 0; --changes) {
      const std::size_t name = dice.below(names);
      words[name / 64] ^= std::uint64_t{1} << name % 64;
      if (formula.alphabet.exclusive()) words[0] = name;
      if (!check.allows({words[0], words[1], words.data() + 2}) && dice.below(2) == 0)
        words[name / 64] ^= std::uint64_t{1} << name % 64;
    }
    const Names event{words[0], words[1], words.data() + 2};
    const Time instant = lesser(engine.now() + gaps[dice.below(gaps.size())], last_instant);
    if (check.allows(event)) engine.take(&event, instant, instant);
  }
  return engine.verdict() == Verdict::violated;
}

/// Whether three-valued evaluation is proved earliest for exact stamps. False shows nothing.
[[gnu::cold]] inline bool is_earliest(const TimedFormula& formula, const EventCheck& check) {
  const Signed whole{formula.syntax.root()};
  bool satisfiable = false;
  bool violable = false;
  for (const Pace pace : {Pace::dense, Pace::sparse}) {
    ConstantContinuation continuation{formula, pace};
    satisfiable = satisfiable || continuation.fulfils(whole);
    violable = violable || continuation.fulfils(!whole);
    if (satisfiable && violable) return true;
  }
  return satisfiable && finds_violation(formula, check);
}

[[gnu::cold]] inline Strategy strategy_for(const TimedFormula& formula, const EventCheck& check) {
  struct Reach {
    Time horizon = 0;
    Time held_for = 0;
    bool bounded = true;
    bool forgets = false;
  };
  Strategy strategy{is_earliest(formula, check)};
  Vector<Reach> reaches;
  for (const Term& term : formula.syntax.terms) {
    const Span& span = formula.spans[reaches.size()];
    Reach reach{.forgets = term.op == Op::conjunction};
    for (const Id operand : term.operands) {
      const Reach& inner = reaches[operand];
      reach = {greater(reach.horizon, inner.horizon), greater(reach.held_for, inner.held_for),
               reach.bounded && inner.bounded, reach.forgets && inner.forgets};
    }
    if (term.op == Op::globally && !span.timed() && !term.strict) reach.forgets = reach.bounded;
    const Time bound = span.has_upper() ? span.upper : span.lower;
    reach.horizon += bound;
    if (!is_past(term.op) || is_sequence(term.op) || reach.held_for != 0 || !reach.bounded)
      reach.held_for += bound;
    reach.bounded &= !is_temporal(term.op) || span.has_upper();
    strategy.looks_back |= is_past(term.op);
    reaches.push_back(reach);
  }
  strategy.horizon = reaches.back().horizon;
  strategy.held_for = reaches.back().held_for;
  strategy.forgets = reaches.back().forgets;
  return strategy;
}

}  // namespace timon::detail::direct
