#pragma once

#include <algorithm>

#include "timon/evaluate/detail/direct/side_evaluation.hpp"

namespace timon::detail {

/// Tells whether the events so far leave an obligation open: a demand whose value, in three-valued
/// evaluation, still depends on what is to come.
///
/// Its program is satisfied when every demand is decided. "Decided at every event" is written as
/// `decided U end`, where `end` is an input that no event has. So `Retirement` keeps a few rules in
/// place of the old events, however long an obligation waits, and the question is answered by
/// assuming `end` after the last event.
class EventObligations : public SideEvaluation {
 public:
  using SideEvaluation::SideEvaluation;

  /// Time has reached `instant`, and with `closed` no further event has that stamp. It costs time
  /// in proportion to the events that are held.
  [[nodiscard]] bool any_open(Time instant, bool closed) const {
    if (finished() || state_.proofs.stamps.size() == 1) return false;
    EventObligations trial = *this;
    trial.feed(nullptr, {instant, instant});
    if (closed) trial.close(instant);
    return !trial.finished() && !trial.is_decided_if_trace_ends();
  }

  /// Whether earlier events can decide if a later one makes a demand without a deadline.
  [[nodiscard]] bool recalls_unbounded_demands() const {
    const auto is_demand = [&](const direct::Node& node) {
      return node.is_unbounded_chain() && !node.past && !waits_for_end(node);
    };
    return looks_back() && std::ranges::any_of(program().nodes, is_demand);
  }

 private:
  /// No other chain has a goal that is never proved, as `ProgramBuilder` leaves those out.
  [[nodiscard]] bool waits_for_end(const direct::Node& node) const {
    if (node.op != direct::Node::Op::chain) return false;
    const direct::Node& goal = program().nodes[node.operands[0]];
    if (goal.op != direct::Node::Op::input) return false;
    const direct::Gate& gate = program().gates[goal.source];
    return gate.op == direct::Gate::Op::constant && gate.left == 0;
  }

  bool is_decided_if_trace_ends() {
    direct::Proofs& proofs = state_.proofs;
    const direct::Position last = proofs.stamps.size() - 1;
    for (Id id = 0; id < program().nodes.size(); ++id) {
      const direct::Node& node = program().nodes[id];
      if (waits_for_end(node) && proofs.sets.has(node.operands[1], last))
        direct::Propagation<direct::Storage::heap>{program(), proofs}.assume({id, last});
    }
    return decides();
  }
};

}  // namespace timon::detail
