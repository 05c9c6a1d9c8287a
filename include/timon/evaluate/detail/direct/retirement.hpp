#pragma once

#include <cstddef>

#include "timon/core/detail/invariant.hpp"
#include "timon/core/vector.hpp"
#include "timon/evaluate/detail/direct/rule_search.hpp"

namespace timon::detail::direct {

/// Finds the events that no longer matter, and replaces what they still mean by rules.
///
/// Once its windows have ended, a position can only be proved through an unbounded `until`, and all
/// such positions are proved through the same few facts: that the `until` holds at its *cut*, the
/// first position where its operands are still open. So whatever is wanted of the old events is a
/// monotone Boolean function of the cuts, the idea of Basin, Krstić and Traytel (Aerial, 2017). Two
/// things are wanted: the atoms of the top at the first event, and each unbounded `since` at the
/// first position that is kept.
///
/// `G (a -> c U b)` is violated if `F (a && !c R !b)` is proved. After a million events with `c`,
/// some with `a` and none with `b`, two rules are left: the violation follows if the `F` holds at
/// the newest event, or if `!c R !b` does.
template <Storage S>
class Retirement {
  using Node = BasicNode<S>;
  using Program = BasicProgram<S>;
  using Proofs = BasicProofs<S>;

 public:
  constexpr void allot(Allotment& allotment, std::size_t nodes, const ArenaSizes& sizes) {
    scratch_.allot(allotment, nodes, sizes);
    allotment.give(frontiers_, nodes);
    allotment.give(needed_, nodes);
  }

  /// For each node, the first position that is not yet such a function of the cuts.
  [[gnu::noinline]] const Array<S, Position>& frontiers(const Program& program,
                                                        const Proofs& proofs) {
    frontiers_.clear();
    for (const Node& node : program.nodes) {
      Position operands = proofs.stamps.size();
      for (const Id operand : node.operands) operands = lesser(operands, frontiers_[operand]);
      frontiers_.push_back(greater<Position>(frontier(node, operands, proofs), 1));
    }
    return frontiers_;
  }

  /// Drops the first `shift` positions, as `prepare` allowed, and sets the `capacity`.
  [[gnu::noinline]] void rearrange(Proofs& proofs, std::size_t capacity, Position shift) {
    TIMON_ASSERT(shift < proofs.stamps.size() && proofs.stamps.size() - shift <= capacity);
    scratch_.sets.assign(proofs.sets);
    proofs.sets.assign_shifted(scratch_.sets, capacity, shift);
    proofs.stamps.rearrange(capacity, shift);
    if (shift == 0) return;
    const auto move = [&](Position& position) { position -= lesser(position, shift); };
    for (NodeState& state : proofs.nodes) {
      for (Position* const position :
           {&state.begin_hint, &state.end_hint, &state.open_hint, &state.watched})
        move(*position);
    }
    for (Rule& rule : proofs.rules) move(rule.conclusion.position);
    for (Fact& premise : proofs.premises) move(premise.position);
  }

  /// Returns how many positions can go, and replaces the rules if that is not 0. The observed nodes
  /// are wanted from `unread` on.
  [[gnu::noinline]] Position prepare(const Program& program, Proofs& proofs, Position unread) {
    frontiers(program, proofs);
    const Position shift = (first_needed(program, proofs, unread) - 1) / PositionSets::word_bits *
                           PositionSets::word_bits;
    if (shift == 0 || !learn_rules(program, proofs)) return 0;
    copy_elements(proofs.rules, scratch_.rules);
    copy_elements(proofs.premises, scratch_.premises);
    proofs.holds_first_event = false;
    for (NodeState& state : proofs.nodes) state.watched = 0;
    for (const Fact& premise : proofs.premises)
      proofs.nodes[premise.node].watched = premise.position;
    return shift;
  }

 private:
  /// `operands` is the least of their frontiers. `most_held` bounds what this and `first_needed`
  /// yield; change them together.
  static Position frontier(const Node& node, Position operands, const Proofs& proofs) {
    const Position size = proofs.stamps.size();
    if (node.past || node.op <= Node::Op::either) return operands;
    if (node.op == Node::Op::step || node.op == Node::Op::expiry) return operands - 1;
    if (node.is_unbounded_chain()) return lesser(operands + 1, size);
    Position hint = 0;
    if (operands == size) return proofs.first_open(node.window, hint);
    return proofs.stamps.template earlier_begin<Inside::possibly>(operands, node.window, hint);
  }

  /// Fills `needed_`: for each node, the first position at which it must still be worked out.
  Position first_needed(const Program& program, const Proofs& proofs, Position unread) {
    Position first = proofs.stamps.size() - 1;
    needed_.assign(program.nodes.size(), first);
    for (const Gate& gate : program.top) {
      const bool open = gate.op == Gate::Op::atom && !proofs.nodes[gate.left].holds_at_first;
      if (open && proofs.holds_first_event && frontiers_[gate.left] == 1) return 1;
    }
    for (const Id id : program.observed) {
      if (id != no_id) needed_[id] = lesser(needed_[id], unread);
    }
    for (Id id = count(program.nodes); id-- > 0;) {
      const Node& node = program.nodes[id];
      Position& needed = needed_[id];
      Position hint = 0;
      if (node.is_unbounded_chain()) {
        needed = lesser(needed, frontiers_[id] - 1);
      } else if (node.past) {
        needed = node.op == Node::Op::step ? needed - 1
                                           : proofs.stamps.template earlier_begin<Inside::possibly>(
                                                 needed, node.window, hint);
      }
      if (needed <= 1) return 1;
      for (const Id operand : node.operands) needed_[operand] = lesser(needed_[operand], needed);
      first = lesser(first, needed);
    }
    return first;
  }

  bool learn_rules(const Program& program, Proofs& proofs) {
    RuleSearch<S> search{program, proofs, frontiers_, scratch_};
    bool complete = true;
    for (const Gate& gate : program.top) {
      if (gate.op == Gate::Op::atom) complete = complete && search.learn({gate.left, 0});
    }
    for (const Id id : program.past_nodes) {
      if (program.nodes[id].is_unbounded_chain())
        complete = complete && search.learn({id, needed_[id]});
    }
    return complete;
  }

  // All of this is scratch, kept so that a warm monitor does not allocate.
  Array<S, Position> frontiers_;
  Array<S, Position> needed_;
  typename RuleSearch<S>::Scratch scratch_;
};

}  // namespace timon::detail::direct
