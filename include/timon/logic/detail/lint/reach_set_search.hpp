#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <deque>
#include <map>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "timon/analysis/detail/graph.hpp"
#include "timon/core/budget.hpp"
#include "timon/logic/detail/lint/event_choices.hpp"
#include "timon/monitor/detail/tables/flat_tables.hpp"
#include "timon/monitor/detail/tables/lookup.hpp"

namespace timon::detail {

/// Searches, breadth first and in dense time, for a trace after which one side of the tables has no
/// live state and the other has.
///
/// With exact stamps, each clock of each state is the age of some earlier input, a *register*. A
/// node is a set of states over registers, with a zone of their ages. A step splits the zone until
/// each guard and each test for being alive is decided, so all traces of a node have the same
/// reach-set. Time advances are left out: whenever one gives a verdict, so does some event.
class ReachSetSearch {
 public:
  /// `losing` is the side that the verdict leaves without states. Stamps are multiples of `step`,
  /// a power of ten, or of the next lower power that serves.
  ReachSetSearch(const WideTables& tables, const EventChoices& choices, unsigned losing, Time step,
                 Budget& budget)
      : tables_{tables}, choices_{choices}, losing_{losing}, step_{step}, budget_{budget} {}

  /// Offers such traces, the shortest first, until `accept` takes one. Yields a length below which
  /// the events of `choices` make none, or nothing if they make none at all.
  template <std::predicate<const Trial&> Accept>
  std::optional<std::size_t> run(Accept accept) {
    Cell start{Zone::origin(1)};
    for (Id k = 0; k < tables_.initial_count; ++k) {
      State state(std::size_t{1} + tables_.locations[tables_.initial[k]].clocks, 1);
      state[0] = tables_.initial[k];
      start.states.insert(std::move(state));
    }
    add(start, {0, 0}, no_id, no_id);
    if (!nodes_.empty() && nodes_[0].is_goal) return 0;
    std::optional<std::size_t> least;
    for (Id next = 0; next < nodes_.size(); ++next) {
      const Id first_new = count_nodes();
      expand(next);
      for (Id id = first_new; id < nodes_.size() && !budget_.exhausted(); ++id) {
        if (!nodes_[id].is_goal) continue;
        least = least.value_or(nodes_[id].length);
        if (const auto trial = trial_to(id); trial && accept(*trial)) return least;
      }
      if (budget_.exhausted()) return least.value_or(nodes_[next].length + 1);
    }
    return least;
  }

 private:
  /// A location, then the register of each of its clocks. Register 0 is the present instant.
  using State = std::vector<Id>;
  using States = std::set<State>;
  /// `left - right` is within the encoded `bound`; for ages of registers, or for stamps of inputs.
  struct Gap {
    Id left;
    Id right;
    Time bound;
  };
  struct Cell {
    Zone ages;
    States states{};
    std::vector<Gap> decided{};
  };
  struct Node {
    Cell cell;               // What it has `decided` is about stamps.
    std::vector<Id> inputs;  // For each register, the number of its input; 0 for the start.
    Id parent;
    Id event;
    Id length;
    bool is_goal;
  };

  [[nodiscard]] Id count_nodes() const { return static_cast<Id>(nodes_.size()); }

  void constrain(Zone& zone, const Gap& gap) {
    budget_.spend(50 + 2 * zone.clocks() * zone.clocks());
    zone.constrain(gap.left, gap.right, raw::decode(gap.bound));
    if (zone.invalid()) budget_.note_overflow();
  }

  void expand(Id id) {
    const Node& node = nodes_[id];
    if (node.is_goal) return;
    std::vector<Id> inputs = node.inputs;
    inputs[0] = node.length + 1;
    std::set<std::vector<Id>> tried;  // Events that enable the same edges need only one try.
    for (Id event = 0; event < choices_.events().size() && !budget_.exhausted(); ++event) {
      std::vector<Cell> cells{{node.cell.ages}};
      cells[0].ages.future();
      const auto moves = moves_of(node.cell.states, event_of(event));
      std::vector<Id> edges;
      for (const auto& [state, edge] : moves) {
        const auto& [target, condition, origins, guard] = *edge;
        edges.insert(edges.end(), {(*state)[0], target, origins, guard.begin, guard.end});
      }
      if (!tried.insert(std::move(edges)).second) continue;
      for (const auto& [state, edge] : moves) take(*state, *edge, cells);
      for (const Cell& cell : cells) add(cell, inputs, id, event);
    }
  }

  [[nodiscard]] Event event_of(Id event) const {
    // The tag of an alphabet of letters is odd, and the choices are then its letters in order.
    if ((tables_.alphabet & 1U) != 0) return tables_v1::event(tables_.alphabet, event);
    const auto& holds = choices_.events()[event].holds;
    return EventAccess::make(tables_.alphabet, holds[0], holds[1]);
  }

  std::vector<std::pair<const State*, const tables_v1::Edge<Id>*>> moves_of(const States& states,
                                                                            const Event& event) {
    std::vector<std::pair<const State*, const tables_v1::Edge<Id>*>> moves;
    for (const State& state : states) {
      const auto row = edges_for(tables_, state[0], event);
      budget_.spend(200 + std::size_t{30} * (row.end - row.begin));
      for (Id k = row.begin; k != row.end; ++k) {
        if (decide(tables_, tables_.edges[k].condition, event))
          moves.emplace_back(&state, tables_.edges + k);
      }
    }
    return moves;
  }

  void add_tests(const State& state, tables_v1::Range<Id> tests, std::vector<Gap>& gaps) const {
    for (Id k = tests.begin; k != tests.end; ++k) {
      const auto& [left, right, bound] = tables_.tests[k];
      gaps.push_back({left == 0 ? 0 : state[left], right == 0 ? 0 : state[right], bound});
    }
  }

  void take(const State& state, const tables_v1::Edge<Id>& edge, std::vector<Cell>& cells) {
    const auto& location = tables_.locations[edge.target];
    State target{edge.target};
    for (Id clock = 0; clock < location.clocks; ++clock) {
      const Id origin = tables_.origins[edge.origins + clock];
      target.push_back(origin == 0 ? 0 : state[origin]);
    }
    for (Id zone = location.alive.begin; zone != location.alive.end; ++zone) {
      std::vector<Gap> needed;
      add_tests(state, edge.guard, needed);
      add_tests(target, tables_.zones[zone], needed);
      for (std::size_t k = cells.size(); k-- > 0 && !budget_.exhausted();)
        split(cells, k, needed, target);
    }
  }

  /// Adds `state` to the part of cell `k` where all that is `needed` holds, and appends the rest.
  void split(std::vector<Cell>& cells, std::size_t k, const std::vector<Gap>& needed,
             const State& state) {
    budget_.spend(200);
    if (cells[k].states.contains(state)) return;
    Zone inside = cells[k].ages;
    for (const Gap& gap : needed) constrain(inside, gap);
    if (inside.empty() || inside.invalid()) return;
    for (const Gap& gap : needed) {
      if (budget_.exhausted()) return;
      if (cells[k].ages.at(gap.left, gap.right) <= raw::decode(gap.bound)) continue;
      Cell outside = cells[k];
      budget_.spend(200 * outside.states.size());
      outside.decided.push_back({gap.right, gap.left, raw::negate(gap.bound)});
      constrain(outside.ages, outside.decided.back());
      cells[k].decided.push_back(gap);
      constrain(cells[k].ages, gap);
      cells.push_back(std::move(outside));
    }
    cells[k].states.insert(state);
  }

  /// Makes a node of `cell`, unless it cannot lead to the verdict or an earlier node includes it.
  void add(const Cell& cell, const std::vector<Id>& inputs, Id parent, Id event) {
    unsigned sides = 0;
    std::set<Id> used;
    for (const State& state : cell.states) {
      const auto& location = tables_.locations[state[0]];
      if (location.immortal && location.side == losing_) return;
      sides |= location.side;
      used.insert(state.begin() + 1, state.end());
    }
    if ((sides & ~losing_) == 0 || budget_.exhausted()) return;
    Node node{{Zone::universe(used.size())}, {0}, parent, event, inputs[0], (sides & losing_) == 0};
    std::vector<Id> old{0};  // For each register of the node, that of the cell.
    old.insert(old.end(), used.begin(), used.end());
    for (Id i = 0; i < old.size(); ++i) {
      if (i != 0) node.inputs.push_back(inputs[old[i]]);
      for (Id j = 0; j < old.size(); ++j)
        constrain(node.cell.ages, {i, j, raw::encode(cell.ages.at(old[i], old[j]))});
    }
    for (State state : cell.states) {
      for (std::size_t k = 1; k < state.size(); ++k)
        state[k] = static_cast<Id>(std::find(old.begin() + 1, old.end(), state[k]) - old.begin());
      node.cell.states.insert(std::move(state));
    }
    // The older of two inputs has the smaller stamp.
    for (const Gap& gap : cell.decided)
      node.cell.decided.push_back({inputs[gap.right], inputs[gap.left], gap.bound});
    budget_.spend(1000 + 400 * cell.states.size());
    std::vector<Id>& alike = known_[node.cell.states];
    for (const Id other : alike) {
      budget_.spend(20 + used.size() * used.size());
      if (nodes_[other].cell.ages.includes(node.cell.ages)) return;
    }
    if (!node.is_goal) alike.push_back(count_nodes());
    nodes_.push_back(std::move(node));
  }

  /// Early and round stamps for the path to node `id`. Empty if whole ticks do not serve.
  std::optional<Trial> trial_to(Id id) {
    Trial trial(nodes_[id].length);
    Zone stamps = Zone::universe(trial.size());
    for (; nodes_[id].parent != no_id; id = nodes_[id].parent) {
      const Node& node = nodes_[id];
      trial[node.length - 1].event = node.event;
      constrain(stamps, {node.length - 1, node.length, raw::at_most(Time{0})});
      for (const Gap& gap : node.cell.decided) constrain(stamps, gap);
    }
    for (Id input = 1; input <= trial.size(); ++input) {
      if (stamps.empty() || stamps.invalid()) return std::nullopt;
      const Bound<Time> lower = stamps.at(0, input);
      const Time least = -lower.value() + (lower.is_strict() ? 1 : 0);
      Time stamp = least;
      for (Time step = step_; step > 0; step /= 10) {
        stamp = (least + step - 1) / step * step;
        if (Bound<Time>::at_most(stamp) <= stamps.at(input, 0)) break;
      }
      constrain(stamps, {input, 0, raw::at_most(stamp)});
      constrain(stamps, {0, input, raw::at_most(-stamp)});
      trial[input - 1].time = stamp;
    }
    return stamps.empty() || stamps.invalid() ? std::nullopt : std::optional{trial};
  }

  const WideTables& tables_;
  const EventChoices& choices_;
  unsigned losing_;
  Time step_;
  Budget& budget_;
  std::deque<Node> nodes_;
  std::map<States, std::vector<Id>> known_;
};

}  // namespace timon::detail
