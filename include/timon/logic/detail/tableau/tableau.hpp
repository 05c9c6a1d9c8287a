#pragma once

#include <cstddef>
#include <cstdint>

#include "timon/core/vector.hpp"
#include "timon/logic/detail/tableau/claims.hpp"
#include "timon/logic/detail/tableau/deadlines.hpp"

namespace timon::detail {

/// What one event does to each operator. A location is a list of pairs, a literal and its state,
/// for the future operators that are pending and the past ones that remember something.
class Tableau {
 public:
  /// In place of a literal: the event is the first, and the formula is the state.
  static constexpr Time start = -1;

  constexpr Tableau(Circuit& circuit, const ClockAllocation& allocation)
      : circuit_{circuit},
        allocation_{allocation},
        branch_{circuit.conditions, circuit.possible()},
        claims_{circuit, allocation, branch_, states_} {
    for (Literal literal = circuit.literal_count(); literal-- > 0;) {
      if (allocation[literal].used && !circuit.gate(literal).operands.empty())
        order_.push_back(literal);
    }
  }

  /// Calls `emit(edge, target)` for each edge out of `location`, until the budget is used up.
  constexpr void expand(Interner::Key location, Budget& budget,
                        std::invocable<const Edge&, const Words&> auto emit) {
    const bool first = !location.empty() && location[0] == start;
    const Literal due = first ? static_cast<Literal>(location[1]) : true_literal;
    states_.assign(circuit_.literal_count(), 0);
    for (std::size_t k = first ? 2 : 0; k < location.size(); k += 2) {
      states_[static_cast<std::size_t>(location[k])] = location[k + 1];
    }
    do {
      budget.spend(500 + 60 * order_.size() + circuit_.literal_count());
      read_event(due);
      if (!branch_.abandoned()) emit(branch_.edge, target_);
    } while (branch_.advance() && !budget.exhausted());
  }

 private:
  /// Operators come before their operands, which they may raise.
  [[gnu::noinline]] constexpr void read_event(Literal due) {
    branch_.begin();
    claims_.begin();
    target_.clear();
    needed_.assign(circuit_.literal_count(), 0);
    claims_.require(due);
    for (const Literal literal : order_) {
      if (branch_.abandoned()) return;
      const Gate& gate = circuit_.gate(literal);
      Time state = 0;
      if (gate.is_future() && (states_[literal] != 0 || claims_.raised(literal))) {
        state = step_future(literal, gate);
      } else if (gate.is_past() && needed_[literal] != 0) {
        state = step_past(literal, gate);
      }
      if (state != 0) append(target_, {literal, state});
      // A record of the past is kept only while a later event may ask for it.
      for (std::size_t k = 0; (state != 0 || needed_[literal] != 0) && k < gate.operands.size();
           ++k) {
        needed_[allocation_.owner(circuit_.operand(literal, k))] = 1;
      }
    }
  }

  constexpr Time step_future(Literal literal, const Gate& gate) {
    if (gate.kind == GateKind::next) return step_next(literal, gate.span);
    if (gate.kind == GateKind::until) {
      return is_negated(literal) ? step_release(literal, gate.span)
                                 : step_until(literal, gate.span);
    }
    return is_negated(literal) ? step_no_sequence(literal, gate.span)
                               : step_sequence(literal, gate.span);
  }

  constexpr Time step_past(Literal literal, const Gate& gate) {
    if (gate.kind == GateKind::previous) return note_instant(literal, claims_.counts(literal, 0));
    return gate.kind == GateKind::since ? step_since(literal, gate.span)
                                        : step_past_sequence(literal, gate.span);
  }

  constexpr Time note_instant(Literal literal, bool wanted) {
    if (wanted && allocation_[literal].clocks_per_group != 0)
      branch_.assign(allocation_[literal].first_clock, 0);
    return wanted ? 1 : 0;
  }

  constexpr Time step_next(Literal literal, const Span& span) {
    const Literal goal = circuit_.operand(literal, 0);
    const bool excused =
        states_[literal] == 0 ||
        (is_negated(literal) && circuit_.gate(goal).present && claims_.claim(goal));
    if (!excused && within(span, allocation_[literal].first_clock, branch_)) {
      claims_.require(goal);
    } else if (!excused && !is_negated(literal)) {
      branch_.abandon();
    }
    return note_instant(literal, claims_.raised(literal));
  }

  constexpr Time step_until(Literal literal, const Span& span) {
    const Resources& own = allocation_[literal];
    Groups groups{own, states_[literal]};
    if (!groups.empty()) {
      keep_deadlines(groups, span, branch_);
      if (seek_goal(literal, groups, span) != GoalEffect::fulfils) {
        branch_.edge.postponed |= own.acceptance;
      }
      if (!groups.empty()) claims_.require(circuit_.operand(literal, 0));
    }
    if (claims_.raised(literal)) add_deadline(groups, span, branch_);
    return groups.commit(branch_);
  }

  /// A goal that has to be guessed is raised only where it helps.
  constexpr GoalEffect seek_goal(Literal literal, Groups& groups, const Span& span) {
    const Literal goal = circuit_.operand(literal, 1);
    const bool free = circuit_.gate(goal).present || claims_.raised(goal) || !span.has_lower();
    if (!(free ? claims_.claim(goal) : branch_.guess())) return GoalEffect::none;
    const GoalEffect effect = meet_goal(groups, span, allocation_[literal], branch_);
    if (!free && effect == GoalEffect::none) branch_.abandon();
    claims_.require(goal);
    return effect;
  }

  constexpr Time step_release(Literal literal, const Span& span) {
    Groups groups{allocation_[literal], states_[literal]};
    if (in_window(groups, span, branch_, true)) claims_.require(circuit_.operand(literal, 1));
    return renew_windows(literal, groups, span, claims_.raised(literal));
  }

  constexpr Time step_since(Literal literal, const Span& span) {
    Groups groups{allocation_[literal], states_[literal]};
    return renew_windows(literal, groups, span, claims_.counts(literal, 1));
  }

  /// Keeps the earlier windows if the left operand counts as true, and adds one if `opens`.
  constexpr Time renew_windows(Literal literal, Groups& groups, const Span& span, bool opens) {
    const bool superseded = opens && !span.has_lower();
    if (!groups.empty() && (superseded || !claims_.counts(literal, 0))) groups.clear();
    in_window(groups, span, branch_, is_negated(literal));
    if (opens) add_window(groups, span, branch_, is_negated(literal));
    return groups.commit(branch_);
  }

  constexpr Time step_sequence(Literal literal, const Span& span) {
    Stages stages{allocation_[literal], states_[literal]};
    if (const Id oldest = stages.oldest(); oldest != no_id) {
      branch_.demand(span.unexpired(stages.clock(oldest)));
      bool finished = false;
      for (Id stage = oldest + 1; stage-- > 0;) {
        if (!stages.occupied(stage) || !claims_.counts(literal, stage)) continue;
        finished |= stage + 1 == stages.size();
        stages.promote(stage, Stages::Keep::oldest);
      }
      if (!finished) branch_.edge.postponed |= allocation_[literal].acceptance;
    }
    if (claims_.raised(literal)) stages.start(Stages::Keep::oldest);
    return stages.commit(branch_);
  }

  constexpr Time step_no_sequence(Literal literal, const Span& span) {
    Stages stages{allocation_[literal], states_[literal]};
    stages.drop_expired(span, branch_, true);
    const Id last = stages.size() - 1;
    if (stages.occupied(last)) claims_.require(circuit_.operand(literal, last));
    for (Id stage = last; stage-- > 0;) {
      if (stages.occupied(stage) && claims_.counts(literal, stage)) {
        stages.promote(stage, Stages::Keep::newest);
      }
    }
    if (claims_.raised(literal)) stages.start(Stages::Keep::newest);
    return stages.commit(branch_);
  }

  /// The last operand happens first.
  constexpr Time step_past_sequence(Literal literal, const Span& span) {
    Stages stages{allocation_[literal], states_[literal]};
    stages.drop_expired(span, branch_, is_negated(literal));
    const Id last = stages.size() - 1;
    for (Id stage = last; stage-- > 0;) {
      if (stages.occupied(stage) && claims_.counts(literal, last - 1 - stage)) {
        stages.promote(stage, Stages::Keep::newest);
      }
    }
    if (claims_.counts(literal, last)) stages.start(Stages::Keep::newest);
    return stages.commit(branch_);
  }

  Circuit& circuit_;
  const ClockAllocation& allocation_;
  Words states_;  // By literal, before the event.
  Branch branch_;
  Claims claims_;
  Literals order_;
  Vector<std::uint8_t> needed_;
  Words target_;
};

}  // namespace timon::detail
