#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "timon/automaton/detail/automaton.hpp"
#include "timon/core/interner.hpp"
#include "timon/io/detail/uppaal/evaluator.hpp"

namespace timon::detail {

struct UppaalLocation {
  Location plain{};  ///< Without an invariant.
  std::vector<UppaalNode> invariants{};
  std::vector<Id> outgoing{};  ///< Numbers of transitions.
};

struct UppaalTransition {
  Id target = 0;
  std::vector<UppaalSymbol*> selected{};
  UppaalNode guard{.number = {1}};
  UppaalNode channel{};              ///< Has no type if it can only be one channel.
  std::vector<Condition> letters{};  ///< That one, or one for each cell of the channel's symbol.
  UppaalNode update{.op = UppaalNode::Op::block};
};

/// A template whose labels are parsed, but not evaluated.
struct UppaalTemplate {
  std::vector<UppaalLocation> locations{};
  std::vector<UppaalTransition> transitions{};
  std::vector<UppaalSymbol*> variables{};
};

/// The states of a template, each a location with a value for every variable, and the edges
/// between them. A state is numbered when it is first met, and its edges are made on demand.
class UppaalStates {
 public:
  struct Step {
    Edge edge{};
    Id transition = 0;
    /// If the guard can hold, the model is wrong. The edge then has no target.
    Error fault{};
    bool is_kept = false;
  };

  struct State {
    ClockBounds invariant{};
    Error fault{};            ///< From evaluating the invariant.
    bool is_possible = true;  ///< The values do not make the invariant false.
    bool is_expanded = false;
    bool is_kept = false;
    std::vector<Step> steps{};
  };

  /// The variables have their initial values. With them, the location `k` is the state `k`.
  UppaalStates(const UppaalTemplate& model, UppaalEvaluator& evaluator)
      : model_{model}, evaluator_{evaluator} {
    for (Id location = 0; location < model.locations.size(); ++location) present_state(location);
  }

  [[nodiscard]] Id size() const { return count(states_); }
  State& operator[](Id id) { return states_[id]; }
  [[nodiscard]] const Location& location_of(Id id) const { return source_of(id).plain; }
  [[nodiscard]] bool is_initial(Id id) const {
    return id < model_.locations.size() && location_of(id).initial;
  }

  std::vector<Step>& steps(Id id) {
    if (!std::exchange(states_[id].is_expanded, true)) {
      for (const Id transition : source_of(id).outgoing) expand(id, transition);
    }
    return states_[id].steps;
  }

  /// As in `idle(n=1, seen={0,1})`.
  Text name_of(Id id) {
    if (model_.variables.empty()) return location_of(id).name;
    restore(id);
    std::string all;
    for (const UppaalSymbol* const variable : model_.variables) {
      std::string cells;
      for (const UppaalNumber& cell : variable->cells)
        join(cells, ",", signed_digits(cell.numerator));
      const bool braces = variable->type.is_compound();
      join(all, ", ", concat({variable->name, braces ? "={" : "=", cells, braces ? "}" : ""}));
    }
    return concat({location_of(id).name, "(", excerpt(all), ")"});
  }

 private:
  [[nodiscard]] const UppaalLocation& source_of(Id id) const {
    return model_.locations[static_cast<std::size_t>(keys_[id][0])];
  }

  void restore(Id id) {
    const auto key = keys_[id];
    evaluator_.budget().spend(100 + 4 * key.size());
    std::size_t next = 1;
    for (UppaalSymbol* const variable : model_.variables) {
      for (UppaalNumber& cell : variable->cells) cell = {key[next++]};
    }
  }

  /// The state with the values that the variables have now.
  Id present_state(Id location) {
    std::vector<std::int64_t> key{location};
    for (const UppaalSymbol* const variable : model_.variables) {
      for (const UppaalNumber& cell : variable->cells) key.push_back(cell.numerator);
    }
    const Id id = keys_.intern({key.data(), key.size()});
    if (id < size()) return id;
    evaluator_.budget().hold(2 * (sizeof(State) + sizeof(Location) + 8 * key.size()));
    State& state = states_.emplace_back();
    for (const UppaalNode& invariant : model_.locations[location].invariants) {
      const Alternatives parts = evaluator_.guard(invariant);
      if (parts.size() > 1)
        evaluator_.refuse(invariant, Errc::unsupported, {"an invariant must be a conjunction"});
      state.is_possible &= !parts.empty();
      if (!parts.empty()) state.invariant.append(parts[0].data(), parts[0].size());
    }
    state.fault = evaluator_.take_fault();
    return id;
  }

  /// Adds the steps of a transition for every choice of its `select`.
  void expand(Id source, Id transition) {
    const std::vector<UppaalSymbol*>& selected = model_.transitions[transition].selected;
    for (UppaalSymbol* const symbol : selected) symbol->cells[0] = {symbol->type.low};
    const auto step_on = [](UppaalSymbol* symbol) {
      Time& value = symbol->cells[0].numerator;
      value = value == symbol->type.high ? symbol->type.low : value + 1;
      return value != symbol->type.low;
    };
    do {
      take(source, transition);
    } while (!evaluator_.budget().exhausted() && std::ranges::any_of(selected, step_on));
  }

  void take(Id source, Id number) {
    const UppaalTransition& transition = model_.transitions[number];
    restore(source);
    Alternatives guards = evaluator_.guard(transition.guard);
    if (evaluator_.failed()) guards = Alternatives(1);
    if (guards.empty()) return;
    Step step{{source, no_id}, number};
    const bool varies = transition.channel.type != nullptr;
    step.edge.label = transition.letters[varies ? evaluator_.locate(transition.channel).offset : 0];
    step.edge.assignments = evaluator_.update(transition.update);
    step.fault = evaluator_.take_fault();
    if (step.fault.code == Errc::none) {
      step.edge.target = present_state(transition.target);
      step.fault = states_[step.edge.target].fault;
      if (step.fault.code == Errc::none && !states_[step.edge.target].is_possible) return;
    }
    for (ClockBounds& guard : guards) {
      step.edge.guard = std::move(guard);
      evaluator_.budget().hold(sizeof(Step) + step.edge.bytes() + step.fault.message.size());
      evaluator_.budget().spend(200);
      states_[source].steps.push_back(step);
    }
  }

  const UppaalTemplate& model_;
  UppaalEvaluator& evaluator_;
  Interner keys_;  // For each state: its location, then all cells.
  std::deque<State> states_;
};

}  // namespace timon::detail
