#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "timon/evaluate/detail/direct/arena_evaluation.hpp"

// How much room the direct engine needs, proved from the least gap between events.
namespace timon::detail::direct {

/// More events than any monitor holds. Sums of a few such counts do not overflow.
inline constexpr Time too_many_events = Time{1} << 26;

/// The most events that fit in a window, if they are at least `gap` apart.
inline Time events_in(const Distances& window, Time gap) {
  return gap == 0 ? too_many_events : lesser(window.most / gap, too_many_events) + 1;
}

/// The most events that retirement has to keep. It follows `Retirement`, with a distance from the
/// newest event in place of each position.
inline Time most_held(const Program& program, Time gap) {
  Vector<Time> frontiers;
  for (const Node& node : program.nodes) {
    Time behind = 0;
    for (const Id operand : node.operands) behind = greater(behind, frontiers[operand]);
    if (!node.past && node.op > Node::Op::either && !node.is_unbounded_chain()) {
      const bool is_one = node.op == Node::Op::step || node.op == Node::Op::expiry;
      behind += is_one ? 1 : events_in(node.window, gap);
    }
    frontiers.push_back(lesser(behind, too_many_events));
  }
  Time most = 1;
  Vector<Time> needed(program.nodes.size(), 1);
  for (Id id = count(needed); id-- > 0;) {
    const Node& node = program.nodes[id];
    if (node.is_unbounded_chain()) {
      needed[id] = greater(needed[id], frontiers[id] + 1);
    } else if (node.past) {
      needed[id] += node.op == Node::Op::step ? 1 : events_in(node.window, gap);
    }
    for (const Id operand : node.operands) needed[operand] = greater(needed[operand], needed[id]);
    most = greater(most, greater(needed[id], frontiers[id] + 1));
  }
  return most;
}

/// Upper bounds on the size of a `RuleSearch`.
struct RuleBound {
  /// Beyond this, a search could run out of trials.
  static constexpr std::uint32_t most_cuts = 12;

  std::uint32_t cuts = 0;  ///< Under any one conclusion.
  std::uint32_t rules = 0;
  std::uint32_t premises = 0;
  std::uint32_t trials = 0;

  /// The rules of a conclusion are least sets of its k cuts, so by Sperner's theorem at most
  /// k choose k/2. The search tries each set of excluded cuts once, and k more for each rule.
  void add_conclusion(const Program& program, Id node) {
    Vector<bool> is_under(node + 1);
    is_under[node] = true;
    std::uint32_t k = 0;
    for (Id id = node + 1; id-- > 0;) {
      if (!is_under[id]) continue;
      k += program.nodes[id].is_unbounded_chain() && !program.nodes[id].past ? 1U : 0U;
      for (const Id operand : program.nodes[id].operands) is_under[operand] = true;
    }
    cuts = greater(cuts, k);
    if (k == 0 || k > most_cuts) return;
    std::uint32_t least_sets = 1;
    for (std::uint32_t j = 0; j < k / 2; ++j) least_sets = least_sets * (k - j) / (j + 1);
    rules += least_sets;
    premises += least_sets * k;
    trials += (1U << k) + least_sets * k;
  }
};

inline RuleBound rule_bound(const Program& program) {
  RuleBound bound;
  for (const Gate& gate : program.top) {
    if (gate.op == Gate::Op::atom) bound.add_conclusion(program, gate.left);
  }
  for (const Id id : program.past_nodes) {
    if (program.nodes[id].is_unbounded_chain()) bound.add_conclusion(program, id);
  }
  return bound;
}

/// Room for every trace whose events are at least `gap` apart, or empty if none is known. With
/// `chosen` above 0, it is room for no more than so many pending events.
inline std::optional<ArenaSizes> room_for(const Program& program, Time gap, Time chosen = 0) {
  constexpr Time word = PositionSets::word_bits;
  const Time limit = chosen == 0 ? too_many_events : chosen;
  const Time held = lesser(most_held(program, gap), limit);
  Time groups = 2;
  for (const Id id : program.timed_gates)
    groups = greater(groups, lesser(goal_capacity(program.gates[id].window, gap), 2 * limit + 2));
  const RuleBound bound = rule_bound(program);
  if (greater(held, groups) >= too_many_events || bound.cuts > RuleBound::most_cuts)
    return std::nullopt;
  // Events retire by whole words, and never position 0. An eighth more keeps retirement rare.
  const Time positions = (held + held / 8 + 2 * word) / word * word;
  return ArenaSizes{static_cast<std::uint32_t>(positions),
                    static_cast<std::uint32_t>(groups),
                    bound.cuts,
                    bound.rules,
                    bound.premises,
                    gap};
}

// Estimates for a Cortex-M3, fitted to what bench/firmware/measure.py finds. The instructions err
// on the high side.

inline constexpr std::size_t code_bytes = 30'000;

/// The instructions of a step in which events retire, and in which every window is proved at all
/// its positions.
inline std::size_t worst_step(const Program& program, const ArenaSizes& room) {
  const std::uint64_t nodes = program.nodes.size();
  const std::uint64_t words = room.positions / PositionSets::word_bits;
  std::uint64_t total = 2000 + 100 * program.gates.size() + nodes * (500 + 150 * words);
  total += rule_bound(program).trials * nodes * (150 + 10 * words);
  total += room.period == 0 ? 12 * std::uint64_t{room.positions} : 0;
  for (const Node& node : program.nodes) {
    const bool is_late = node.op == Node::Op::some && !node.window.includes_self() &&
                         program.nodes[node.operands[0]].op != Node::Op::input;
    // Each late goal is looked at by itself. Without a period, one pause can end the window of each
    // event in turn; but a lone window under a guard gives the verdict when the first ends.
    const bool is_lone = program.timers.size() == 1 && node.guard != no_id;
    if (is_late || (node.has_timer() && room.period == 0 && !is_lone))
      total += std::uint64_t{300} * room.positions;
  }
  return static_cast<std::size_t>(lesser<std::uint64_t>(total, UINT32_MAX));
}

}  // namespace timon::detail::direct
