#pragma once

#include <cstddef>

#include "timon/core/vector.hpp"
#include "timon/evaluate/detail/direct/position_sets.hpp"
#include "timon/evaluate/detail/direct/program.hpp"
#include "timon/evaluate/detail/direct/stamps.hpp"
#include "timon/evaluate/detail/direct/timers.hpp"

namespace timon::detail::direct {

/// A node is proved at a position. In a conclusion, position 0 stands for the trace's first event.
struct Fact {
  Id node = 0;
  Position position = 0;
};

/// All that is left of events that were retired: once the premises are proved, so is the
/// conclusion.
struct Rule {
  Fact conclusion{};
  std::size_t premises_end = 0;  ///< In `Proofs::premises`; they begin where the last rule's end.
};

/// What a run keeps for a node besides its positions.
struct NodeState {
  // Where the searches for the two ends of its windows, and for the first open window, last ended.
  Position begin_hint = 0;
  Position end_hint = 0;
  Position open_hint = 0;
  Position watched = 0;         ///< A proof here bears on a rule or on the verdict; 0 if none does.
  bool holds_at_first = false;  ///< At the trace's first event. Kept only for the atoms of the top.
  bool touched = false;         ///< It has gained positions since someone cleared this.
};

/// Everything that is proved about the events that are held.
template <Storage S>
struct BasicProofs {
  BasicStamps<S> stamps;
  BasicPositionSets<S> sets;  ///< One for each node.
  Array<S, NodeState> nodes;
  /// For an `all`: no later than the end of the first open window that silence would prove it for.
  BasicTimers<S> timers;
  Moment silence = 0;  ///< No further event happens at an earlier moment.
  Array<S, Rule> rules;
  Array<S, Fact> premises;
  Array<S, Id> true_inputs;          ///< Those that hold at the newest event,
  std::size_t notifying_inputs = 0;  ///< of which so many, the first, have listeners.
  bool holds_first_event = true;     ///< It is at position 1, as none was retired.
  bool watched_is_proved = false;

  template <Storage Source>
  constexpr void allot(Allotment& allotment, const BasicProgram<Source>& program,
                       const ArenaSizes& sizes) {
    stamps.allot(allotment, sizes.positions, sizes.period);
    sets.allot(allotment, program.nodes.size(), sizes.positions);
    timers.allot(allotment, program.timers.size());
    allotment.give(nodes, program.nodes.size());
    allotment.give(rules, sizes.rules);
    allotment.give(premises, sizes.premises);
    allotment.give(true_inputs, program.inputs.size());
  }

  /// The first position whose `window` silence has not closed.
  [[gnu::always_inline]] Position first_open(const Distances& window, Position& hint) const {
    return stamps.template first_from<&Stamps::Stamp::latest>(oldest_open(silence, window), hint);
  }

  [[nodiscard]] bool holds(Fact fact) const {
    return fact.position == 0 ? nodes[fact.node].holds_at_first
                              : sets.has(fact.node, fact.position);
  }
};

using Proofs = BasicProofs<Storage::heap>;

}  // namespace timon::detail::direct
