#pragma once

#include <cstddef>
#include <cstdint>

#include "timon/core/detail/invariant.hpp"
#include "timon/core/hash.hpp"
#include "timon/monitor/detail/tables/lookup.hpp"
#include "timon/zone/detail/matrix.hpp"

namespace timon::detail {

/// States whose clocks are known exactly: a location, then the value of each of its clocks.
/// Values stop one beyond the largest constant, so they never overflow and never tell apart what
/// no guard can.
template <AnyTables Tables, std::size_t Clocks>
class Points {
 public:
  using Word = typename Tables::Word;
  static constexpr bool uncertain = false;

  /// `elapsed` is the time since the last input.
  constexpr explicit Points(const Tables& tables, Time elapsed = 0)
      : tables_{tables},
        elapsed_{static_cast<Word>(lesser<Time>(elapsed, tables.largest_constant + 1))} {}

  [[nodiscard]] constexpr const Tables& tables() const { return tables_; }
  [[nodiscard]] constexpr std::size_t stride() const {
    return 1 + (Clocks == dynamic ? std::size_t{tables_.clocks} : Clocks);
  }

  constexpr void start(Word location, Word* state) const {
    state[0] = location;
    for (std::size_t x = 1; x < stride(); ++x) state[x] = 0;
  }

  [[nodiscard]] constexpr bool wait(const Word* state, Word* waited) const {
    waited[0] = state[0];
    for (std::size_t x = 1, last = clocks(state); x <= last; ++x) {
      waited[x] = lesser<Word>(state[x] + elapsed_, tables_.largest_constant + 1);
    }
    return true;
  }

  [[nodiscard]] constexpr bool fire(const Word* state, const auto& edge, Word* successor,
                                    Word* /*spare*/) const {
    if (!passes(state, edge.guard)) return false;
    successor[0] = static_cast<Word>(edge.target);
    TIMON_ASSERT(location_of(tables_, successor).side == location_of(tables_, state).side);
    for (std::size_t x = 1, last = clocks(successor); x <= last; ++x) {
      successor[x] = value(state, tables_.origins[edge.origins + x - 1]);
    }
    return true;
  }

  [[nodiscard]] constexpr bool alive(const Word* state, Word* /*spare*/) const {
    const auto zones = location_of(tables_, state).alive;
    for (std::size_t zone = zones.begin; zone != zones.end; ++zone) {
      if (passes(state, tables_.zones[zone])) return true;
    }
    return false;
  }

  /// Whether no later input can contradict the instant of `state`.
  [[nodiscard]] static constexpr bool is_earliest(const Word* /*state*/) { return true; }

  /// Whether `a` can follow every run of `b`, at the same location, so that `b` is redundant.
  ///
  /// This is the LU-simulation of Behrmann, Bouyer, Larsen and Pelánek (Lower and upper bounds in
  /// zone-based abstractions of timed automata, 2006). A smaller value passes every upper guard
  /// that a larger one does, and loses nothing if it has passed all lower guards already. A larger
  /// value passes every lower guard, and loses nothing if the smaller one has failed all upper
  /// guards already. Delays and resets keep both relations. Waiting under `x <= 30` alone, x = 5
  /// thus simulates x = 20; under `10 <= x <= 30` neither simulates the other.
  [[nodiscard]] constexpr bool simulates(const Word* a, const Word* b) const {
    TIMON_ASSERT(a[0] == b[0]);
    const auto* const limits = tables_.limits + location_of(tables_, a).limits;
    for (std::size_t x = 1, last = clocks(a); x <= last; ++x) {
      if (a[x] < b[x] && !beyond_lower(a[x], limits[x - 1])) return false;
      if (a[x] > b[x] && !beyond_upper(b[x], limits[x - 1])) return false;
    }
    return true;
  }

  /// Equal for any two states of which one simulates the other.
  [[nodiscard]] constexpr std::uint64_t simulation_hash(const Word* state) const {
    const auto* const limits = tables_.limits + location_of(tables_, state).limits;
    auto hash = static_cast<std::uint64_t>(state[0]);
    for (std::size_t x = 1, last = clocks(state); x <= last; ++x) {
      const bool free =
          beyond_lower(state[x], limits[x - 1]) || beyond_upper(state[x], limits[x - 1]);
      hash = hash * 31 + (free ? 0 : static_cast<std::uint64_t>(state[x]) + 1);
    }
    return mix(0, hash);
  }

  /// An encoded bound on how long `state` stays alive.
  [[nodiscard]] constexpr Word max_delay(const Word* state, Word* /*spare*/) const {
    Word longest = 0;
    const auto zones = location_of(tables_, state).alive;
    for (std::size_t zone = zones.begin; zone != zones.end; ++zone) {
      const auto tests = tables_.zones[zone];
      if (!passes(state, tests)) continue;
      Word left = no_deadline<Word>;
      for (std::size_t k = tests.begin; k != tests.end; ++k) {
        const auto& test = tables_.tests[k];
        if (test.right == 0) left = lesser<Word>(left, test.bound - 2 * state[test.left]);
      }
      longest = greater(longest, left);
    }
    return longest;
  }

  [[nodiscard]] constexpr bool passes(const Word* state, auto tests) const {
    for (std::size_t k = tests.begin; k != tests.end; ++k) {
      const auto& test = tables_.tests[k];
      if (2 * (value(state, test.left) - value(state, test.right)) >= test.bound) return false;
    }
    return true;
  }

  static constexpr Word value(const Word* state, std::size_t clock) {
    // With one clock, a constant index lets the compiler keep the state in registers.
    if constexpr (Clocks == 0) return 0;
    return clock == 0 ? 0 : state[Clocks == 1 ? 1 : clock];
  }

 private:
  [[nodiscard]] constexpr std::size_t clocks(const Word* state) const {
    return Clocks == dynamic ? location_of(tables_, state).clocks : Clocks;
  }
  static constexpr bool beyond_lower(Word value, const tables_v1::Limit<Word>& limit) {
    return -2 * value < limit.lower;
  }
  static constexpr bool beyond_upper(Word value, const tables_v1::Limit<Word>& limit) {
    return 2 * value >= limit.upper;
  }

  const Tables& tables_;
  Word elapsed_;
};

}  // namespace timon::detail
