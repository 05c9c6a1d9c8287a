#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "timon/core/detail/invariant.hpp"
#include "timon/evaluate/detail/held/run_set.hpp"
#include "timon/evaluate/detail/monotone/program.hpp"

namespace timon::detail::held {

using monotone::Node;

/// For each node of a program, the cells at which it is proved. These sets only grow, and cost
/// follows the changes of the signals, not time.
///
/// A step adds what is known of the literals on the next cells, and passes each stretch that a node
/// gains to those that read it. Nothing waits for earlier cells, so a long deadline does not hold
/// up a short one. The last step can be undone, to try out how long silence may last.
class ProvedCells {
 public:
  /// What is kept of one node. It has forgotten the cells before `kept_from`.
  struct Set : RunSet {
    Cell kept_from = 0;
  };

  /// All that a snapshot needs.
  struct State {
    std::vector<Set> sets{};
    Cell origin = 0;  ///< The first cell of the trace; negative once it is long gone.
    Cell known = 0;   ///< The first cell on which nothing is known.
  };

  /// With all that holds whatever the signals are. The program's chains are plain ones.
  explicit ProvedCells(monotone::SharedProgram program)
      : program_{std::move(program)}, gains_(program_->nodes.size()) {
    state_.sets.resize(gains_.size());
    propagate([&](Id id, const Node& leaf) {
      if (leaf.op == Node::Op::truth) add(id, {0, monotone::last_cell});
      if (leaf.op == Node::Op::first) add(id, {0, 0});
    });
  }

  [[nodiscard]] const monotone::SharedProgram& program() const { return program_; }
  [[nodiscard]] const State& state() const { return state_; }
  State& state() { return state_; }
  [[nodiscard]] Cell known() const { return state_.known; }
  [[nodiscard]] const RunSet& root(std::size_t k) const { return state_.sets[program_->roots[k]]; }

  /// On the cells up to but without `until`, the propositions in `sure` hold, and those that are
  /// not in `possible` do not. Both have a bit for each.
  [[gnu::noinline]] void extend(const std::uint64_t* sure, const std::uint64_t* possible,
                                Cell until) {
    TIMON_ASSERT(until >= state_.known);
    known_before_ = std::exchange(state_.known, until);
    propagate([&](Id id, const Node& leaf) {
      if (leaf.op != Node::Op::literal) return;
      const bool is_set =
          ((leaf.dual ? possible : sure)[leaf.name / 64] >> leaf.name % 64 & 1U) != 0;
      if (is_set != leaf.dual) add(id, {known_before_, until - 1});
    });
  }

  /// Takes back the last `extend`.
  void undo() {
    state_.known = known_before_;
    for (; !changes_.empty(); changes_.pop_back()) {
      const Change& change = changes_.back();
      state_.sets[change.node].replace(change.place, 1, std::span{replaced_}.last(change.replaced));
      replaced_.resize(replaced_.size() - change.replaced);
    }
  }

  /// Forgets what can no longer lead to anything new, but keeps the roots from `wanted` on. Returns
  /// the number of runs that are left.
  [[gnu::noinline]] std::size_t trim(Cell wanted) {
    const Vector<Node>& nodes = program_->nodes;
    settled_.clear();
    for (Id id = 0; id < nodes.size(); ++id) settled_.push_back(first_open(id));
    needed_ = settled_;
    for (const Id root : program_->roots) needed_[root] = lesser(needed_[root], wanted);
    std::size_t runs = 0;
    for (std::size_t id = nodes.size(); id-- > 0;) {
      for (const Id operand : nodes[id].operands)
        needed_[operand] = lesser(needed_[operand], settled_[id] - nodes[id].window.look_back());
      Set& set = state_.sets[id];
      set.kept_from = greater(set.kept_from, needed_[id] - 2);
      set.drop_before(set.kept_from);
      runs += set.runs.size();
    }
    return runs;
  }

  /// Moves all cells back as far as those that are kept allow, and returns how far.
  [[gnu::cold]] Cell move_back() {
    Cell shift = state_.known;
    for (const Set& set : state_.sets) shift = lesser(shift, set.kept_from);
    shift -= shift % monotone::cells_per_tick;
    const auto move = [shift](Cell& cell) { cell -= monotone::stays_in_place(cell) ? 0 : shift; };
    for (Set& set : state_.sets) {
      move(set.kept_from);
      for (Stretch& run : set.runs) {
        move(run.from);
        move(run.to);
      }
    }
    move(state_.known);
    if (shift != 0) state_.origin = -1;
    return shift;
  }

 private:
  /// One run has taken the place of the last `replaced` of `replaced_`.
  struct Change {
    Id node;
    std::size_t place;
    std::size_t replaced;
  };

  void propagate(std::invocable<Id, const Node&> auto at_leaf) {
    changes_.clear();
    replaced_.clear();
    for (Id id = 0; id < gains_.size(); ++id) {
      gains_[id].clear();
      const Node& node = program_->nodes[id];
      if (node.operands.empty()) at_leaf(id, node);
      // Such a window is empty at first.
      if (node.op == Node::Op::all && node.window.past && state_.known == 0)
        add(id, {0, node.window.high().last_within(-1)});
      for (std::size_t side = 0; side < node.operands.size(); ++side) {
        for (const Stretch gain : gains_[node.operands[side]]) on_gain(id, node, side, gain);
      }
    }
  }

  /// Proves what follows for the node, now that its operand on `side` has gained a stretch. Both
  /// operands are up to date.
  void on_gain(Id id, const Node& node, std::size_t side, Stretch gain) {
    if (node.op == Node::Op::either) return add(id, gain);
    if (node.op == Node::Op::chain)
      return node.window.past ? carry_on(id, node, side, gain) : carry_back(id, node, side, gain);
    if (node.op == Node::Op::both) {
      for (const Stretch run : state_.sets[node.operands[1 - side]].meeting(gain))
        add(id, run & gain);
      return;
    }
    const monotone::Offset low = node.window.low();
    const monotone::Offset high = node.window.high();
    if (node.op == Node::Op::some)
      return add(id, {high.first_reaching(gain.from), low.last_within(gain.to)});
    // A window into the past ends at the first cell.
    const Stretch run = state_.sets[node.operands[0]].run_at(gain.from);
    const bool from_start = node.window.past && run.from == state_.origin;
    add(id, {from_start ? run.from : low.first_reaching(run.from), high.last_within(run.to)});
  }

  /// A past chain `a S b` holds wherever `b` does, and from each such cell on for as long as `a`
  /// lasts. `side` is 0 if `a` has gained cells, and 1 if `b` has.
  void carry_on(Id id, const Node& node, std::size_t side, Stretch gain) {
    const RunSet& hold = state_.sets[node.operands[0]];
    if (side == 1) return add(id, {gain.from, greater(gain.to, hold.run_at(gain.to + 1).to)});
    const std::span<const Stretch> seeds = state_.sets[id].meeting({gain.from - 1, gain.to - 1});
    if (!seeds.empty()) add(id, {seeds.front().from, hold.run_at(gain.to).to});
  }

  /// The same for a future chain, which reaches back from its goal.
  void carry_back(Id id, const Node& node, std::size_t side, Stretch gain) {
    const Stretch held = state_.sets[node.operands[0]].run_at(gain.from - (side == 1 ? 1 : 0));
    if (side == 1) return add(id, {held.empty() ? gain.from : held.from, gain.to});
    const std::span<const Stretch> seeds = state_.sets[id].meeting({gain.from + 1, gain.to + 1});
    if (!seeds.empty()) add(id, {held.from, seeds.back().to});
  }

  void add(Id id, Stretch stretch) {
    Set& set = state_.sets[id];
    stretch = stretch & Stretch{set.kept_from, monotone::last_cell};
    if (stretch.empty()) return;
    const std::span<const Stretch> touched = set.meeting({stretch.from - 1, stretch.to + 1});
    Stretch gain = stretch;
    if (!touched.empty()) {
      if (touched.front().from <= gain.from) gain.from = greater(gain.from, touched.front().to + 1);
      if (touched.back().to >= gain.to) gain.to = lesser(gain.to, touched.back().from - 1);
      if (gain.empty()) return;
      stretch = {lesser(stretch.from, touched.front().from),
                 greater(stretch.to, touched.back().to)};
    }
    gains_[id].push_back(gain);
    const auto place = static_cast<std::size_t>(touched.data() - set.runs.data());
    changes_.push_back({id, place, touched.size()});
    for (const Stretch& run : touched) replaced_.push_back(run);
    set.replace(place, touched.size(), {&stretch, 1});
    // What was proved stays so: the new run has swallowed all that it replaces.
    TIMON_ASSERT(set.is_in_order(place) && stretch.from <= gain.from && gain.to <= stretch.to);
  }

  /// No cell before this one can still be gained. `settled_` has those of the operands.
  [[nodiscard]] Cell first_open(Id id) const {
    const Node& node = program_->nodes[id];
    Cell open = state_.known;
    for (const Id operand : node.operands) open = lesser(open, settled_[operand]);
    if (node.operands.empty() || node.window.past) return open;
    if (node.op == Node::Op::some || node.op == Node::Op::all) return open - node.window.far.most();
    if (node.op != Node::Op::chain || node.cut != 0) return open - node.cut;
    // A goal can still reach back over the last run of the hold, or what is left of it.
    const Stretch held = state_.sets[node.operands[0]].run_at(open - 1);
    if (held.empty()) return open;
    return lesser(
        open,
        greater(held.from,
                state_.sets[id].run_at(greater(held.from, state_.sets[id].kept_from)).to + 1));
  }

  monotone::SharedProgram program_;
  State state_;
  std::vector<std::vector<Stretch>> gains_;  // Of each node, in the last step.
  std::vector<Change> changes_;
  std::vector<Stretch> replaced_;
  Cell known_before_ = 0;
  std::vector<Cell> settled_;
  std::vector<Cell> needed_;
};

}  // namespace timon::detail::held
