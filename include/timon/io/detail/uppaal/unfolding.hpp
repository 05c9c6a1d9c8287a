#pragma once

#include <algorithm>
#include <cstddef>
#include <deque>
#include <utility>
#include <vector>

#include "timon/io/detail/uppaal/states.hpp"
#include "timon/zone/dbm.hpp"

namespace timon::detail {

/// Makes a location of each state of a template that can be reached.
///
/// The first search ignores the clocks, which is cheap and finds too many states at worst. But it
/// may run into a value out of range that the clocks rule out, as with a counter of events that
/// are 1 apart within a window of 10. So after a fault, or very many states, a search with zones
/// decides what is reached.
class UppaalUnfolding {
 public:
  /// `automaton` has the letters and the clocks, and gets the rest or an error.
  UppaalUnfolding(const UppaalTemplate& model, UppaalEvaluator& evaluator, Automaton& automaton)
      : model_{model},
        evaluator_{evaluator},
        budget_{evaluator.budget()},
        automaton_{automaton},
        states_{model, evaluator},
        ceilings_(automaton.clocks.size()) {}

  void run() {
    Error fault = search_values();
    if (!is_complete_ && !automaton_.clocks.empty()) {
      // A zone that was widened under too low a ceiling may have reached the fault wrongly.
      do {
        ceilings_rose_ = false;
        fault = search_zones();
      } while (fault.code != Errc::none && ceilings_rose_ && !stopped());
    }
    if (!budget_.exhausted()) automaton_.refuse(fault);
    if (automaton_.error.code == Errc::none && !stopped()) build();
    if (budget_.exhausted()) automaton_.refuse(budget_.error("unfolding the model's data"));
  }

 private:
  using Step = UppaalStates::Step;
  using Clocks = Dbm<Time>;
  static constexpr std::size_t max_states_without_zones = 20'000;

  [[nodiscard]] bool stopped() const {
    return budget_.exhausted() || evaluator_.needed_denominator() > automaton_.denominator;
  }

  Error in_state(const Error& fault, Id id) {
    if (model_.variables.empty()) return fault;
    return fail(fault.code, {fault.message, " (in ", states_.name_of(id), ")"});
  }

  /// Without variables, every location is kept as it was drawn.
  Error search_values() {
    std::vector<Id> found;
    const auto keep = [&](Id id) {
      if (!std::exchange(states_[id].is_kept, true)) found.push_back(id);
    };
    for (Id id = 0; id < model_.locations.size(); ++id) {
      if (states_.is_initial(id) || model_.variables.empty()) keep(id);
    }
    const std::size_t most = model_.locations.size() + max_states_without_zones;
    for (std::size_t next = 0; next < found.size() && !stopped(); ++next) {
      if (next > most && !automaton_.clocks.empty()) return {};
      const Id id = found[next];
      if (states_[id].fault.code != Errc::none) return in_state(states_[id].fault, id);
      if (!states_[id].is_possible) continue;
      for (Step& step : states_.steps(id)) {
        if (step.fault.code != Errc::none) return in_state(step.fault, id);
        step.is_kept = true;
        keep(step.edge.target);
      }
    }
    is_complete_ = true;
    return {};
  }

  /// Zones are only ever widened, so no state or edge of a run is missed.
  Error search_zones() {
    budget_.release(std::exchange(zone_bytes_, 0));
    zones_.clear();
    waiting_.clear();
    for (Id id = 0; id < states_.size(); ++id) {
      states_[id].is_kept = states_.is_initial(id);
      for (Step& step : states_[id].steps) step.is_kept = false;
    }
    for (Id id = 0; id < model_.locations.size(); ++id) {
      if (!states_.is_initial(id)) continue;
      if (states_[id].fault.code != Errc::none) return in_state(states_[id].fault, id);
      if (states_[id].is_possible) enter(id, Clocks::origin(ceilings_.size()));
    }
    for (; !waiting_.empty() && !stopped(); waiting_.pop_front()) {
      const auto& [id, zone] = waiting_.front();
      for (Step& step : states_.steps(id)) {
        if (!follow(step, zone)) return in_state(step.fault, id);
      }
    }
    return {};
  }

  /// False if the step can be taken from `zone`, and has a fault.
  bool follow(Step& step, Clocks zone) {
    if (!narrow(zone, step.edge.guard)) return true;
    if (step.fault.code != Errc::none) return false;
    for (const Assignment& reset : step.edge.assignments) zone.reset(reset.clock);
    step.is_kept |= enter(step.edge.target, std::move(zone));
    return true;
  }

  /// False if the invariant excludes all of `zone`.
  bool enter(Id id, Clocks zone) {
    if (!narrow(zone, states_[id].invariant)) return false;
    states_[id].is_kept = true;
    narrow(zone.future(), states_[id].invariant);
    narrow(zone.extrapolate(ceilings_), states_[id].invariant);
    zones_.resize(states_.size());
    std::vector<Clocks>& known = zones_[id];
    budget_.spend(known.size() * (20 + cells()) + cells() * ceilings_.size());
    if (std::ranges::any_of(known, [&](const Clocks& old) { return old.includes(zone); }))
      return true;
    std::erase_if(known, [&](const Clocks& old) { return zone.includes(old); });
    known.push_back(zone);
    waiting_.emplace_back(id, std::move(zone));
    const std::size_t bytes = 2 * (sizeof(Clocks) + cells() * sizeof(Time));
    budget_.hold(bytes);
    zone_bytes_ += bytes;
    return true;
  }

  [[nodiscard]] std::size_t cells() const {
    return (ceilings_.size() + 1) * (ceilings_.size() + 1);
  }

  /// False if nothing is left. The constants of the model become known as they are met here.
  bool narrow(Clocks& zone, const ClockBounds& bounds) {
    budget_.spend(100 + cells() * (1 + bounds.size()));
    for (const ClockBound& bound : bounds) {
      const Time size = greater(bound.constant, -bound.constant);
      for (const std::size_t clock : {bound.left(), bound.right()}) {
        if (clock == 0 || ceilings_[clock - 1] >= size) continue;
        ceilings_[clock - 1] = size;
        ceilings_rose_ = true;
      }
      zone.constrain(bound.left(), bound.right(), raw::decode(bound.encoded()));
    }
    if (zone.invalid()) budget_.note_overflow();
    return !zone.empty() && !zone.invalid();
  }

  void build() {
    std::vector<Id> numbers(states_.size(), no_id);
    std::vector<std::vector<Edge*>> edges(model_.transitions.size());  // In the file's order.
    for (Id id = 0; id < states_.size(); ++id) {
      UppaalStates::State& state = states_[id];
      if (!state.is_kept) continue;
      // `0 < 0` stands for a false invariant.
      if (!state.is_possible) state.invariant = {{0, 0, true, true}};
      numbers[id] = automaton_.add_location({states_.name_of(id), states_.is_initial(id),
                                             states_.location_of(id).accepting, state.invariant});
      for (Step& step : state.steps) {
        if (step.is_kept) edges[step.transition].push_back(&step.edge);
      }
    }
    for (const std::vector<Edge*>& copies : edges) {
      for (Edge* const copy : copies) {
        Edge& edge = automaton_.edges.push_back(std::move(*copy));
        edge.source = numbers[edge.source];
        edge.target = numbers[edge.target];
        TIMON_ASSERT(edge.source != no_id && edge.target != no_id);
      }
    }
  }

  const UppaalTemplate& model_;
  UppaalEvaluator& evaluator_;
  Budget& budget_;
  Automaton& automaton_;
  UppaalStates states_;
  bool is_complete_ = false;  // The search without clocks came to its end.

  std::vector<Time> ceilings_;  // For each clock, the largest constant that it has met.
  bool ceilings_rose_ = false;
  std::vector<std::vector<Clocks>> zones_;
  std::deque<std::pair<Id, Clocks>> waiting_;
  std::size_t zone_bytes_ = 0;
};

}  // namespace timon::detail
