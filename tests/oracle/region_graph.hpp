#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "automaton.hpp"

namespace oracle {

/// The regions (Alur, Dill) of two automata that read the same word, with one extra clock.
///
/// A region is stored as one valuation in it, counted in steps of 1/`unit`. Its distinct non-zero
/// fractions are 2, 4, 6, ... steps, so a delay of one step reaches no integer.
class RegionGraph {
 public:
  static constexpr int unit = 32;
  /// Of both automata, with the extra clock. One more aborts or throws.
  static constexpr std::size_t max_clocks = 8;

  struct State {
    std::array<std::size_t, 2> locations{};
    /// The extra clock, then those of the first automaton, then those of the second.
    std::array<int, max_clocks> clocks{};

    int extra_clock() const { return clocks[0]; }
    bool operator==(const State&) const = default;
  };

  struct Hash {
    std::size_t operator()(const State& state) const {
      std::size_t hash = state.locations[0] * 31 + state.locations[1];
      for (const int value : state.clocks) hash = hash * 1000003 + static_cast<std::size_t>(value);
      return hash;
    }
  };

  /// Values of the extra clock above `extra_ceiling` are not told apart.
  RegionGraph(Automaton first, Automaton second, int extra_ceiling)
      : automata_{std::move(first), std::move(second)},
        first_clock_{1, 1 + automata_[0].clocks},
        clock_count_{1 + automata_[0].clocks + automata_[1].clocks} {
    ceilings_.at(clock_count_ - 1) = 0;
    ceilings_[0] = extra_ceiling * unit;
    for (std::size_t side = 0; side < 2; ++side) {
      for (const Location& location : automata_[side].locations) {
        raise_ceilings(side, location.invariant);
      }
      for (const Edge& edge : automata_[side].edges) raise_ceilings(side, edge.guard);
    }
  }

  std::size_t letters() const { return automata_[0].letters; }

  bool accepting(std::size_t side, const State& state) const {
    return location_of(side, state).accepting;
  }

  State with_extra_clock(State state, int steps) const {
    state.clocks[0] = steps;
    return canonical(state);
  }

  std::vector<State> initial_states() const {
    std::vector<State> states;
    for (std::size_t first = 0; first < automata_[0].locations.size(); ++first) {
      for (std::size_t second = 0; second < automata_[1].locations.size(); ++second) {
        const State state{{first, second}};
        if (location_of(0, state).initial && location_of(1, state).initial && allowed(state)) {
          states.push_back(state);
        }
      }
    }
    return states;
  }

  /// Visits the next region in time, unless an invariant forbids it.
  template <class Visit>
  void after_delay(State state, Visit visit) const {
    bool on_integer = false;
    int largest_fraction = 0;
    for (std::size_t clock = 0; clock < clock_count_; ++clock) {
      if (state.clocks[clock] > ceilings_[clock]) continue;
      on_integer = on_integer || state.clocks[clock] % unit == 0;
      largest_fraction = std::max(largest_fraction, state.clocks[clock] % unit);
    }
    const int delay = on_integer ? 1 : unit - largest_fraction;
    for (std::size_t clock = 0; clock < clock_count_; ++clock) state.clocks[clock] += delay;
    if (allowed(state)) visit(canonical(state));
  }

  /// Visits every state that reading `letter` at once leads to.
  template <class Visit>
  void after_letter(const State& state, std::size_t letter, Visit visit) const {
    for (const Edge& first : automata_[0].edges) {
      if (!enabled(0, first, state, letter)) continue;
      for (const Edge& second : automata_[1].edges) {
        if (!enabled(1, second, state, letter)) continue;
        State next{{first.target, second.target}, state.clocks};
        for (const std::size_t clock : first.resets) next.clocks[first_clock_[0] + clock] = 0;
        for (const std::size_t clock : second.resets) next.clocks[first_clock_[1] + clock] = 0;
        if (allowed(next)) visit(canonical(next));
      }
    }
  }

 private:
  static bool compare(int value, Relation relation, int bound) {
    switch (relation) {
      case Relation::less:
        return value < bound;
      case Relation::less_equal:
        return value <= bound;
      case Relation::equal:
        return value == bound;
      case Relation::greater_equal:
        return value >= bound;
      case Relation::greater:
        return value > bound;
    }
    return false;
  }

  void raise_ceilings(std::size_t side, const std::vector<Constraint>& constraints) {
    for (const Constraint& bound : constraints) {
      int& ceiling = ceilings_.at(first_clock_[side] + bound.clock);
      ceiling = std::max(ceiling, bound.constant * unit);
    }
  }

  const Location& location_of(std::size_t side, const State& state) const {
    return automata_[side].locations[state.locations[side]];
  }

  bool satisfies(std::size_t side, const State& state, const std::vector<Constraint>& all) const {
    return std::all_of(all.begin(), all.end(), [&](const Constraint& bound) {
      const auto value = [&](std::size_t clock) {
        return state.clocks[first_clock_[side] + clock];
      };
      return compare(value(bound.clock) - (bound.minus ? value(*bound.minus) : 0), bound.relation,
                     bound.constant * unit);
    });
  }

  bool enabled(std::size_t side, const Edge& edge, const State& state, std::size_t letter) const {
    return edge.source == state.locations[side] && edge.letter == letter &&
           satisfies(side, state, edge.guard);
  }

  bool allowed(const State& state) const {
    return satisfies(0, state, location_of(0, state).invariant) &&
           satisfies(1, state, location_of(1, state).invariant);
  }

  State canonical(State state) const {
    std::uint32_t fractions = 1;
    for (std::size_t clock = 0; clock < clock_count_; ++clock) {
      if (state.clocks[clock] <= ceilings_[clock]) fractions |= 1U << (state.clocks[clock] % unit);
    }
    for (std::size_t clock = 0; clock < clock_count_; ++clock) {
      int& value = state.clocks[clock];
      const int fraction = value % unit;
      const int rank = std::popcount(fractions & ((1U << fraction) - 1));
      value = value > ceilings_[clock] ? ceilings_[clock] + unit : value - fraction + 2 * rank;
    }
    return state;
  }

  std::array<Automaton, 2> automata_;
  std::array<std::size_t, 2> first_clock_;
  std::size_t clock_count_;
  std::array<int, max_clocks> ceilings_{};
};

}  // namespace oracle
