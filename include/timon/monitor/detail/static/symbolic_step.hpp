#pragma once

#include <cstddef>
#include <cstdint>

#include "timon/core/detail/antichain.hpp"
#include "timon/core/detail/choices.hpp"
#include "timon/core/vector.hpp"
#include "timon/monitor/detail/tables/flat_tables.hpp"
#include "timon/monitor/detail/tables/lookup.hpp"

// One step of the engine over exact stamps, for many reach-sets at once.
namespace timon::detail {

/// Reach-sets of one skeleton. Each clock is the age of an earlier event, and one zone of whole
/// numbers relates those ages. Age 1 is that of the last event, and later ages are older.
struct SymbolicSet {
  /// As an age: beyond the largest constant, where `Points` stops counting.
  static constexpr Time old = -1;

  Vector<Words> states{};  ///< A location, then the number of each clock's age.
  unsigned settled = 0;
  std::size_t dimension = 2;
  Words cells = Words(4, raw::at_most(Time{0}));

  constexpr Matrix<Time> zone() { return {cells.data(), dimension}; }
};

/// Takes `Points` and `NextStates` through one event. Where the zone leaves a comparison open, it
/// chooses an answer and narrows the zone to it.
class SymbolicStep {
 public:
  constexpr SymbolicStep(const FlatTables& flat, const SymbolicSet& from, Choices& choices,
                         std::int64_t& work)
      : flat_{flat},
        from_{from},
        choices_{choices},
        work_{work},
        next_{{}, from.settled, from.dimension, from.cells},
        alive_{from.settled} {}

  /// In the result, age 0 is that of this event.
  [[nodiscard]] constexpr const SymbolicSet& result() const { return next_; }
  [[nodiscard]] constexpr bool inconclusive() const { return alive_ == both_sides; }
  [[nodiscard]] constexpr std::uint64_t edge_tests() const { return edge_tests_; }
  /// The new states fall into this many chains, so in whatever order they come, no more are held.
  [[nodiscard]] constexpr Id chains() const { return chains_; }

  constexpr void start() {
    for (const Id id : flat_.initial) {
      Words state(1U + flat_.locations[id].clocks);
      state[0] = id;
      admit(state);
    }
  }

  constexpr void take(Id column, Time min_gap) {
    next_.zone().future();
    static_cast<void>(next_.zone().constrain(0, 1, raw::at_most(-min_gap)));
    const bool same_instant = at_most(1, 0, 0);  // Equal ages share a number: fewer skeletons.
    for (Words state : from_.states) {
      for (std::size_t x = 1; x < state.size(); ++x) {
        if (same_instant && state[x] == 1) state[x] = 0;
        if (!at_most(state[x], 0, flat_.scalars.largest_constant)) state[x] = SymbolicSet::old;
      }
      const auto row = flat_.rows[static_cast<Id>(state[0]) * flat_.scalars.columns + column];
      edge_tests_ += row.end - row.begin;
      for (Id k = row.begin; k != row.end; ++k) fire(state, flat_.edges[k]);
    }
  }

 private:
  /// Whether `a - b <= most`.
  constexpr bool at_most(Time a, Time b, Time most) {
    const Time ceiling = flat_.scalars.largest_constant + 1;
    most += (b == SymbolicSet::old ? ceiling : 0) - (a == SymbolicSet::old ? ceiling : 0);
    const auto i = static_cast<std::size_t>(greater<Time>(a, 0));
    const auto j = static_cast<std::size_t>(greater<Time>(b, 0));
    const Matrix<Time> zone = next_.zone();
    work_ -= 8;
    if (zone(i, j) <= raw::at_most(most)) return true;
    if (!zone.admits(i, j, raw::at_most(most))) return false;
    work_ -= static_cast<std::int64_t>(next_.cells.size());
    if (choices_.choose()) return zone.constrain(i, j, raw::at_most(most));
    static_cast<void>(zone.constrain(j, i, raw::at_most(-most - 1)));
    return false;
  }

  constexpr bool within(Time a, Time b, Time bound) { return at_most(a, b, raw::value(bound - 1)); }

  static constexpr Time age(const Words& state, std::size_t x) { return x == 0 ? 0 : state[x]; }

  constexpr bool passes(const Words& state, tables_v1::Range<Id> tests) {
    for (Id k = tests.begin; k != tests.end; ++k) {
      const auto& test = flat_.tests[k];
      if (!within(age(state, test.left), age(state, test.right), test.bound)) return false;
    }
    return true;
  }

  constexpr bool holds(Id decision) {
    while (decision > 1) {
      const auto& step = flat_.decisions[decision - 2];
      if (truths_.size() <= step.proposition) truths_.resize(step.proposition + 1);
      std::uint8_t& truth = truths_[step.proposition];
      if (truth == 0) truth = choices_.choose() ? 1 : 2;
      decision = truth == 1 ? step.if_true : step.if_false;
    }
    return decision == 1;
  }

  constexpr void fire(const Words& state, const tables_v1::Edge<Id>& edge) {
    if (!holds(edge.condition) || !passes(state, edge.guard)) return;
    Words successor(1U + flat_.locations[edge.target].clocks);
    successor[0] = edge.target;
    for (Id x = 1; x < successor.size(); ++x) {
      successor[x] = age(state, flat_.origins[edge.origins + x - 1]);
    }
    admit(successor);
  }

  constexpr void admit(const Words& state) {
    const auto& location = flat_.locations[static_cast<Id>(state[0])];
    Id zone = location.alive.begin;
    while (zone != location.alive.end && !passes(state, flat_.zones[zone])) ++zone;
    if (zone == location.alive.end) return;
    alive_ |= location.side;
    if (location.immortal) {
      next_.settled |= location.side;
    } else if (starts_a_chain(state)) {
      ++chains_;
    }
  }

  /// Adds `state` to the antichain. False if it can go on top of a chain that is counted already.
  constexpr bool starts_a_chain(const Words& state) {
    Vector<Words>& list = next_.states;
    const std::size_t before = list.size();
    work_ -= static_cast<std::int64_t>(100 + before);
    const auto over = [&](const Words& a, const Words& b) {
      return a[0] == b[0] && simulates(a, b);
    };
    const Words* const cover = prune_antichain(
        list, [&](const Words& known) { return over(known, state); },
        [&](const Words& known) { return over(state, known); });
    if (cover != nullptr) return !simulates(state, *cover);
    list.push_back(state);
    return list.size() > before;
  }

  constexpr bool simulates(const Words& a, const Words& b) {
    const Id limits = flat_.locations[static_cast<Id>(a[0])].limits;
    for (Id x = 1; x < a.size(); ++x) {
      if (a[x] == b[x]) continue;
      const auto& limit = flat_.limits[limits + x - 1];
      if (!within(0, a[x], limit.lower) && !at_most(b[x], a[x], 0)) return false;
      if (within(b[x], 0, limit.upper) && !at_most(a[x], b[x], 0)) return false;
    }
    return true;
  }

  const FlatTables& flat_;
  const SymbolicSet& from_;
  Choices& choices_;
  std::int64_t& work_;
  SymbolicSet next_;
  Vector<std::uint8_t> truths_;  // By proposition: 0 if open, 1 if true, 2 if false.
  unsigned alive_;
  Id chains_ = 0;
  std::uint64_t edge_tests_ = 0;
};

}  // namespace timon::detail
