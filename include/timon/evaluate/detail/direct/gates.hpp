#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

#include "timon/core/vector.hpp"
#include "timon/evaluate/detail/direct/goals.hpp"
#include "timon/evaluate/detail/direct/names.hpp"
#include "timon/evaluate/detail/direct/program.hpp"

// The parts of a formula that look only at the present and the past. They need no positions, so
// `H[0,1h] a` holds one instant, whatever the rate of events.
namespace timon::detail::direct {

/// The value of a gate that is not temporal, from those of the earlier ones.
inline bool boolean_value(const Gate& gate, const bool* values, std::predicate<Id> auto holds) {
  switch (gate.op) {
    case Gate::Op::atom:
      return holds(gate.left);
    case Gate::Op::not_atom:
      return !holds(gate.left);
    case Gate::Op::both:
      return values[gate.left] && values[gate.right];
    case Gate::Op::either:
      return values[gate.left] || values[gate.right];
    default:
      return gate.left == 1;
  }
}

/// The gates of a program, at the newest event.
template <Storage S>
class BasicGates {
  using Program = BasicProgram<S>;
  using Goals = BasicGoals<Array<S, GoalGroup>>;

 public:
  /// For each of `Program::timed_gates`.
  Array<S, Goals> goals;

  template <Storage Source>
  constexpr void allot(Allotment& allotment, const BasicProgram<Source>& program,
                       const ArenaSizes& sizes) {
    allotment.give(values_, program.gates.size());
    allotment.give(goals, program.timed_gates.size());
    if (allotment.arena != nullptr) goals.resize(program.timed_gates.size());
    for (std::size_t k = 0; k < program.timed_gates.size(); ++k) {
      const Time needed =
          goal_capacity(program.gates[program.timed_gates[k]].window, sizes.min_gap);
      Goals counted;
      (allotment.arena != nullptr ? goals[k] : counted)
          .allot(allotment, static_cast<std::size_t>(lesser<Time>(needed, sizes.groups)));
    }
  }

  /// In an arena: whether some list of goals could overflow at the next event.
  [[nodiscard]] bool full() const {
    for (const Goals& list : goals) {
      if (list.full()) return true;
    }
    return false;
  }

  void reset(const Program& program) {
    values_.resize(program.gates.size());
    goals.resize(program.timed_gates.size());
    for (Goals& list : goals) list.clear();
    evaluate_plain(program, {});
  }

  bool operator[](Id gate) const { return values_[gate]; }

  /// Whether the gates read the same in `names`, which has no further ones, as in the last event.
  [[nodiscard]] bool repeats(const Program& program, const Names& names) const {
    return (((names.low ^ names_.low) & program.read_names[0]) |
            ((names.high ^ names_.high) & program.read_names[1])) == 0;
  }

  /// False only if no gate has changed its value.
  [[gnu::always_inline]] bool step(const Program& program, const Names& names,
                                   Between<Time> stamp) {
    const bool changed =
        !repeats(program, names) || names.further != nullptr || names_.further != nullptr;
    if (changed) evaluate_plain(program, names);
    steady_.until = -1;
    return (!goals.empty() && evaluate_timed(program, stamp)) || changed;
  }

  /// The same for an exact event that `repeats` an exact one.
  [[gnu::always_inline]] bool repeat(const Program& program, Time instant) {
    if (stay(instant)) return false;
    const bool changed = evaluate_timed(program, {instant, instant});
    find_steadiness(program, instant);
    return changed;
  }
  /// Takes such an event if it is known to change no value, and otherwise returns false.
  [[gnu::always_inline]] bool stay(Time instant) {
    if (goals.empty()) return true;
    if (instant > steady_.until || instant - steady_.last > steady_.max_gap) return false;
    for (const Id list : growing_) goals[list].extend(instant);
    steady_.last = instant;
    return true;
  }

  /// Takes the first `events` up to the instant `until` that repeat the last and `stay`. Returns
  /// how many.
  [[gnu::always_inline]] std::size_t stay_through(const Program& program, Batch events,
                                                  Time until) {
    if (events.empty() || !repeats(program, {events[0].names})) return 0;
    const std::uint64_t read = program.read_names[0];
    const std::uint64_t names = events[0].names & read;
    const bool is_timed = !goals.empty();
    std::size_t taken = 0;
    while (taken < events.size() && (events[taken].names & read) == names &&
           events[taken].instant <= until && (!is_timed || stay(events[taken].instant)))
      ++taken;
    return taken;
  }

  /// The last instant up to which any such events `stay`.
  [[nodiscard]] Time steady_until() const {
    if (goals.empty()) return end_of_time;
    return steady_.until - steady_.last <= steady_.max_gap ? steady_.until
                                                           : steady_.last + steady_.max_gap;
  }

  [[nodiscard]] std::size_t bytes() const {
    std::size_t groups = 0;
    for (const Goals& list : goals) groups += list.groups().size();
    return 2 * groups * sizeof(GoalGroup);
  }

 private:
  /// The event at `last`, repeated up to `until` with no longer gaps, changes no value.
  struct Steadiness {
    Time until = -1;
    Time last = 0;
    Time max_gap = 0;
  };

  /// While its operands stay, a `since` changes only where its oldest group begins or ends to
  /// serve. If the event is a goal, each repetition extends the last group, unless a gap is wider
  /// than the window.
  [[gnu::noinline]] void find_steadiness(const Program& program, Time now) {
    steady_ = {end_of_time, now, end_of_time};
    growing_.clear();
    for (Id k = 0; k < goals.size() && steady_.until >= now; ++k) {
      const Gate& gate = program.gates[program.timed_gates[k]];
      if (!gate.is_temporal()) continue;
      const bool possibly = gate.op == Gate::Op::not_since;
      const bool is_goal = values_[gate.right] != possibly;
      const bool served = watch_oldest(goals[k].groups(), gate.window, is_goal, now);
      const bool value = (served || (is_goal && gate.window.includes_self())) != possibly;
      const bool restarts = is_goal && values_[gate.left] == possibly;
      if (restarts || value != values_[program.timed_gates[k]]) steady_.until = -1;
      if (!is_goal) continue;
      growing_.push_back(k);
      if (gate.window.bounded())
        steady_.max_gap = lesser(steady_.max_gap, gate.window.most - gate.window.least);
    }
  }

  /// Whether the oldest of `groups` serves `now`. Ends the steadiness where that may change.
  bool watch_oldest(std::span<const GoalGroup> groups, const Distances& window, bool growing,
                    Time now) {
    if (groups.empty()) return false;
    const bool serves = window.least == 0 || groups[0].first <= now - window.least;
    if (!serves) steady_.until = lesser(steady_.until, groups[0].first + window.least - 1);
    if (serves && window.bounded() && (!growing || groups.size() > 1))
      steady_.until = lesser(steady_.until, groups[0].last + window.most);
    return serves;
  }

  void evaluate_plain(const Program& program, const Names& names) {
    names_ = names;
    const auto holds = [&](Id name) {
      return program.letters ? names.low == name : names.has(name);
    };
    for (const Id id : program.plain_gates)
      values_[id] = boolean_value(program.gates[id], values_.data(), holds);
  }

  /// Whether some value has changed.
  bool evaluate_timed(const Program& program, Between<Time> stamp) {
    Goals* list = goals.data();
    bool changed = false;
    for (const Id id : program.timed_gates) {
      const Gate& gate = program.gates[id];
      const bool value = gate.is_temporal()
                             ? since(gate, *list, stamp)
                             : boolean_value(gate, values_.data(), [](Id) { return false; });
      changed |= value != values_[id];
      values_[id] = value;
      ++list;
    }
    return changed;
  }

  /// `not_since` is true where `since` is not even possible, so it runs the same steps on whatever
  /// is not refuted.
  bool since(const Gate& gate, Goals& list, Between<Time> stamp) {
    const bool possibly = gate.op == Gate::Op::not_since;
    const bool holds = (*this)[gate.left] != possibly;
    const bool is_goal = (*this)[gate.right] != possibly;
    const GoalGroup own = possibly ? GoalGroup{stamp.earliest, stamp.latest}
                                   : GoalGroup{stamp.latest, stamp.earliest};
    return list.step(holds, is_goal, stamp.earliest, own, gate.window) != possibly;
  }

  Array<S, bool> values_;
  Names names_;  // Those for which the plain gates were evaluated.
  Steadiness steady_;
  Array<S, Id> growing_;  // The lists of goals that a steady event extends.
};

using Gates = BasicGates<Storage::heap>;

}  // namespace timon::detail::direct
