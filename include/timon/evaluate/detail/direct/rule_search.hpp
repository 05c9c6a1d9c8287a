#pragma once

#include <cstddef>
#include <cstdint>

#include "timon/core/detail/invariant.hpp"
#include "timon/core/vector.hpp"
#include "timon/evaluate/detail/direct/propagation.hpp"

namespace timon::detail::direct {

/// Finds the least sets of cuts from which a fact follows; see `Retirement`.
///
/// It finds them by trying: assume some cuts, propagate, look, and take it back. So no operator
/// needs a second, symbolic form, and a rule is right because propagation is.
template <Storage S>
class RuleSearch {
  using Node = BasicNode<S>;
  using Program = BasicProgram<S>;
  using Proofs = BasicProofs<S>;
  enum class Use : std::uint8_t { allowed, required, excluded, dropped };
  struct Candidate {
    Fact cut;
    Use use = Use::allowed;
    std::size_t depth = 0;  // The level of the search that made it `required`.
  };

 public:
  /// The result, in `rules` and `premises`, and storage that outlasts a search.
  struct Scratch {
    Array<S, Rule> rules;
    Array<S, Fact> premises;
    BasicPositionSets<S> sets;  // What was proved before any trial.
    Array<S, std::uint8_t> at_first;
    Array<S, Id> visitors;  // For each node, the last conclusion whose cuts were looked for there.
    Array<S, Candidate> candidates;
    Array<S, Use> uses;

    constexpr void allot(Allotment& allotment, std::size_t nodes, const ArenaSizes& sizes) {
      sets.allot(allotment, nodes, sizes.positions);
      allotment.give(rules, sizes.rules);
      allotment.give(premises, sizes.premises);
      allotment.give(candidates, sizes.cuts);
      allotment.give(visitors, nodes);
      allotment.give(at_first, nodes);
      allotment.give(uses, sizes.cuts);
    }
  };

  /// All must outlive this. The cut of an `until` lies just before its frontier.
  RuleSearch(const Program& program, Proofs& proofs, const Array<S, Position>& frontiers,
             Scratch& scratch)
      : program_{program}, proofs_{proofs}, frontiers_{frontiers}, scratch_{scratch} {
    scratch.rules.clear();
    scratch.premises.clear();
    scratch.sets.assign(proofs.sets);
    scratch.visitors.assign(program.nodes.size(), no_id);
    scratch.at_first.clear();
    for (NodeState& state : proofs.nodes) {
      state.touched = false;
      scratch.at_first.push_back(state.holds_at_first ? 1 : 0);
    }
  }

  /// Adds the rules for `conclusion`. False if they are too many to find.
  [[gnu::noinline]] bool learn(Fact conclusion) {
    TIMON_ASSERT(conclusion.position < proofs_.stamps.size());
    if (proofs_.holds(conclusion)) return true;
    scratch_.candidates.clear();
    collect_cuts(conclusion.node);
    ++conclusions_;
    conclusion_ = conclusion;
    first_rule_ = scratch_.rules.size();
    trials_ = 0;
    search(1);
    return trials_ <= max_trials;
  }

 private:
  static constexpr int max_trials = 20'000;

  [[nodiscard]] Fact cut(Id id) const { return {id, frontiers_[id] - 1}; }

  void collect_cuts(Id id) {
    if (scratch_.visitors[id] == conclusions_) return;
    scratch_.visitors[id] = conclusions_;
    const Node& node = program_.nodes[id];
    if (node.is_unbounded_chain() && !node.past && !proofs_.holds(cut(id)))
      scratch_.candidates.push_back({cut(id)});
    for (const Id operand : node.operands) collect_cuts(operand);
  }

  /// Whether the conclusion follows from the candidates that are allowed or required.
  bool follows() {
    ++trials_;
    Propagation<S> propagation{program_, proofs_};
    for (const Candidate& candidate : scratch_.candidates) {
      if (candidate.use <= Use::required) propagation.assume(candidate.cut);
    }
    propagation.apply_rules();
    const bool result = proofs_.holds(conclusion_);
    // Timers may have been brought forward, which is harmless.
    for (Id id = 0; id < proofs_.nodes.size(); ++id) {
      NodeState& state = proofs_.nodes[id];
      if (!state.touched) continue;
      proofs_.sets.copy_set(id, scratch_.sets);
      state.holds_at_first = scratch_.at_first[id] != 0;
      state.touched = false;
    }
    return result;
  }

  /// Adds a rule for each least set of the candidates that are not excluded. Having found one, it
  /// looks for those that lack its first member, then for those that have that and lack its second,
  /// and so on.
  void search(std::size_t depth) {
    std::size_t rule = first_rule_;
    while (rule < scratch_.rules.size() && !is_available(rule)) ++rule;
    if (rule == scratch_.rules.size()) {
      if (trials_ > max_trials || scratch_.candidates.empty() || !follows()) return;
      add_least_rule();
    }
    for (std::size_t k = premises_begin(rule); k < scratch_.rules[rule].premises_end; ++k) {
      Candidate& member = candidate_for(scratch_.premises[k]);
      if (member.use == Use::required) continue;
      member.use = Use::excluded;
      search(depth + 1);
      member = {member.cut, Use::required, depth};
    }
    for (Candidate& candidate : scratch_.candidates) {
      if (candidate.use == Use::required && candidate.depth == depth) candidate.use = Use::allowed;
    }
  }

  void add_least_rule() {
    scratch_.uses.clear();
    for (Candidate& candidate : scratch_.candidates) {
      scratch_.uses.push_back(candidate.use);
      if (candidate.use == Use::excluded) continue;
      candidate.use = Use::dropped;
      if (follows()) continue;
      candidate.use = scratch_.uses.back();
      scratch_.premises.push_back(candidate.cut);
    }
    scratch_.rules.push_back({conclusion_, scratch_.premises.size()});
    for (std::size_t k = 0; k < scratch_.uses.size(); ++k)
      scratch_.candidates[k].use = scratch_.uses[k];
  }

  [[nodiscard]] std::size_t premises_begin(std::size_t rule) const {
    return rule == 0 ? 0 : scratch_.rules[rule - 1].premises_end;
  }
  bool is_available(std::size_t rule) {
    for (std::size_t k = premises_begin(rule); k < scratch_.rules[rule].premises_end; ++k) {
      if (candidate_for(scratch_.premises[k]).use == Use::excluded) return false;
    }
    return true;
  }
  Candidate& candidate_for(Fact premise) {
    Candidate* candidate = scratch_.candidates.begin();
    while (candidate->cut.node != premise.node) ++candidate;
    return *candidate;
  }

  const Program& program_;
  Proofs& proofs_;
  const Array<S, Position>& frontiers_;
  Scratch& scratch_;
  Fact conclusion_;
  std::size_t first_rule_ = 0;  // The first for `conclusion_`.
  Id conclusions_ = 0;
  int trials_ = 0;
};

}  // namespace timon::detail::direct
