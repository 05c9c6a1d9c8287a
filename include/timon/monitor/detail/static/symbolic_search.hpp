#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "timon/core/detail/antichain.hpp"
#include "timon/core/vector.hpp"
#include "timon/monitor/detail/static/location_width.hpp"
#include "timon/monitor/detail/static/symbolic_step.hpp"

namespace timon::detail {

constexpr void for_each_age(Words& state, std::invocable<Time&> auto visit) {
  for (std::size_t x = 1; x < state.size(); ++x) {
    if (state[x] != SymbolicSet::old) visit(state[x]);
  }
}

/// Visits every reach-set that exact stamps can produce. Time advances are left out: they only
/// remove states that the next event would remove too.
class SymbolicSearch {
 public:
  constexpr SymbolicSearch(const FlatTables& flat, Time min_gap, std::int64_t work)
      : flat_{flat}, gap_{lesser(min_gap, flat.scalars.largest_constant + 1)}, work_{work} {}

  /// `countless` states if the work does not suffice.
  constexpr StepBound run() {
    const SymbolicSet nothing;
    Choices none;
    SymbolicStep first{flat_, nothing, none, work_};
    first.start();
    bound_.states = first.chains();
    // The first event may come less than `min_gap` after the start, so this set stands for no
    // later one.
    if (first.inconclusive()) expand(renumbered(first.result()), 0);
    for (std::size_t next = 0; next < found_.size() && work_ > 0; ++next) {
      if (covered_[next] != 0) continue;
      const SymbolicSet set = found_[next];
      expand(set, gap_);
    }
    return work_ > 0 ? bound_ : StepBound{};
  }

 private:
  constexpr void expand(const SymbolicSet& set, Time gap) {
    for (Id column = 0; column < flat_.scalars.columns; ++column) {
      Choices choices;
      do {
        work_ -= static_cast<std::int64_t>(300 + 4 * set.cells.size() + 100 * set.states.size());
        SymbolicStep step{flat_, set, choices, work_};
        step.take(column, gap);
        bound_.states = greater(bound_.states, saturated(step.chains()));
        bound_.edge_tests = greater(bound_.edge_tests, step.edge_tests());
        if (step.inconclusive()) add(renumbered(step.result()));
      } while (work_ > 0 && choices.next());
    }
  }

  /// Drops the settled sides and the ages that no clock has, and makes age 0 the last event's.
  [[nodiscard]] constexpr SymbolicSet renumbered(const SymbolicSet& set) const {
    SymbolicSet result{{}, set.settled};
    Words numbers(set.dimension);
    for (const Words& state : set.states) {
      if ((flat_.locations[static_cast<Id>(state[0])].side & set.settled) != 0) continue;
      result.states.push_back(state);
      for_each_age(result.states.back(), [&](Time& age) { numbers[static_cast<Id>(age)] = 1; });
    }
    Vector<std::size_t> sources(1);
    for (std::size_t age = 0; age < set.dimension; ++age) {
      if (age != 0 && numbers[age] == 0) continue;
      numbers[age] = static_cast<Time>(sources.size());
      sources.push_back(age);
    }
    for (Words& state : result.states) {
      for_each_age(state, [&](Time& age) { age = numbers[static_cast<Id>(age)]; });
    }
    std::ranges::sort(result.states, std::ranges::lexicographical_compare);
    result.dimension = sources.size();
    result.cells.clear();
    for (const std::size_t i : sources) {
      for (const std::size_t j : sources) result.cells.push_back(set.cells[i * set.dimension + j]);
    }
    return result;
  }

  constexpr void add(SymbolicSet&& set) {
    Words key{set.settled};
    for (const Words& state : set.states) key.append(state.data(), state.size());
    const Id skeleton = skeletons_.intern(key);
    if (skeleton == by_skeleton_.size()) by_skeleton_.push_back({});
    Vector<Id>& known = by_skeleton_[skeleton];
    work_ -= static_cast<std::int64_t>(known.size() * 4 * set.dimension);
    const auto covers = [&](Id id) { return found_[id].zone().includes(set.cells.data()); };
    const auto replaces = [&](Id id) {
      covered_[id] = set.zone().includes(found_[id].cells.data()) ? 1 : 0;
      return covered_[id] != 0;
    };
    if (prune_antichain(known, covers, replaces) != nullptr) return;
    work_ -= static_cast<std::int64_t>(16 * (set.cells.size() + key.size()));  // Bounds memory.
    known.push_back(count(found_));
    covered_.push_back(0);
    found_.push_back(std::move(set));
  }

  const FlatTables& flat_;
  Time gap_;
  std::int64_t work_;
  Interner skeletons_;
  Vector<Vector<Id>> by_skeleton_;
  Vector<SymbolicSet> found_;
  Vector<std::uint8_t> covered_;
  StepBound bound_{0, 0};
};

}  // namespace timon::detail
