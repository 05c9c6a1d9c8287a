#pragma once

#include <cstddef>
#include <cstdint>
#include <type_traits>

#include "timon/core/detail/invariant.hpp"
#include "timon/core/hash.hpp"
#include "timon/monitor/detail/tables/lookup.hpp"
#include "timon/zone/detail/matrix.hpp"

namespace timon::detail {

/// Tables with at most this many clocks give every zone the same size, so that steps can be
/// compiled for it.
inline constexpr std::size_t few_clocks = 1;

/// When an input can have happened.
struct Window {
  Time elapsed = 0;  ///< From the earliest instant of the last input to that of this one.
  Time width = -1;   ///< From there to its latest instant; negative for a time advance.
};

/// States whose clocks are uncertain: a location, then a zone over its clocks and the global
/// clock. That one counts from the earliest instant of the last input, so it stays small. With
/// `latency`, one more clock runs behind the global one by the unknown latency.
template <AnyTables Tables, std::size_t Clocks>
class ZoneStates {
  static constexpr std::size_t extent = Clocks == dynamic ? dynamic : Clocks + 2;

 public:
  using Word = typename Tables::Word;
  static constexpr bool uncertain = true;

  /// `latency` needs `Clocks` to be dynamic. After the longest gap kept here every clock is beyond
  /// the largest constant, so longer ones make no difference.
  constexpr explicit ZoneStates(const Tables& tables, Window window = {}, bool latency = false)
      : tables_{tables},
        elapsed_{static_cast<Word>(lesser<Time>(window.elapsed, 2 * max_span<Word> + 1))},
        width_{static_cast<Word>(window.width)},
        global_clocks_{latency ? 2U : 1U} {}

  [[nodiscard]] constexpr const Tables& tables() const { return tables_; }
  [[nodiscard]] constexpr std::size_t stride() const {
    const std::size_t size = Clocks == dynamic ? tables_.clocks + 1U + global_clocks_ : extent;
    return 1 + size * size;
  }

  /// The number of the global clock in the zone of `state`.
  [[nodiscard]] constexpr std::size_t global(const Word* state) const {
    if constexpr (Clocks != dynamic) return Clocks + 1;
    return 1U +
           (tables_.clocks <= few_clocks ? tables_.clocks : location_of(tables_, state).clocks);
  }

  template <class Cell>
    requires std::same_as<std::remove_const_t<Cell>, Word>
  [[nodiscard]] constexpr Matrix<Cell, extent> zone(Cell* state) const {
    return {state + 1, global(state) + global_clocks_};
  }

  constexpr void from_point(const Word* point, Word* state) const {
    state[0] = point[0];
    const auto cells = zone(state);
    const std::size_t clocks = location_of(tables_, point).clocks;
    const auto value = [&](std::size_t x) { return x == 0 || x > clocks ? Word{0} : point[x]; };
    for (std::size_t i = 0; i < cells.size(); ++i) {
      for (std::size_t j = 0; j < cells.size(); ++j) {
        cells(i, j) = raw::at_most<Word>(value(i) - value(j));
      }
    }
  }

  /// False if `state`, which follows an exact event, leaves some clock in doubt.
  [[nodiscard]] constexpr bool to_point(const Word* state, Word* point) const {
    const auto cells = zone(state);
    point[0] = state[0];
    for (std::size_t x = 1; x <= tables_.clocks; ++x) {
      point[x] = 0;
      if (x > location_of(tables_, state).clocks) continue;
      point[x] = is_old(cells, x) ? tables_.largest_constant + 1 : raw::value(cells(x, 0));
      if (!is_old(cells, x) && cells(0, x) != raw::at_most<Word>(-point[x])) return false;
    }
    return true;
  }

  /// Lets time pass up to the window of the input. False if `state` lies wholly after that.
  [[nodiscard]] constexpr bool wait(const Word* state, Word* waited) const {
    TIMON_ASSERT(elapsed_ >= 0 && state != waited);
    waited[0] = state[0];
    const auto cells = zone(waited);
    const std::size_t now = global(state);
    cells.copy(state + 1);
    for (std::size_t x = now; x < cells.size(); ++x) cells.shift(x, -elapsed_);
    cells.future();
    if (!cells.constrain(0, now, cells.zero)) return false;
    if (width_ >= 0 && !cells.constrain(now, 0, raw::at_most(width_))) return false;
    saturate(cells, now);
    return true;
  }

  [[nodiscard]] constexpr bool fire(const Word* state, const auto& edge, Word* successor,
                                    Word* spare) const {
    const Word* const guarded = narrow(state, edge.guard, spare);
    if (guarded == nullptr) return false;
    TIMON_ASSERT(guarded != successor);
    successor[0] = static_cast<Word>(edge.target);
    const auto before = zone(guarded);
    const auto after = zone(successor);
    const std::size_t now = global(successor);
    const std::size_t old_now = global(state);
    const auto origin = [&](std::size_t x) -> std::size_t {
      if (x >= now) return x - now + old_now;
      return x == 0 ? 0U : tables_.origins[edge.origins + x - 1];
    };
    after.each([&](std::size_t i) {
      const std::size_t from = origin(i);
      after.each([&](std::size_t j) { after(i, j) = before(from, origin(j)); });
    });
    return true;
  }

  [[nodiscard]] constexpr bool alive(const Word* state, Word* spare) const {
    const auto zones = location_of(tables_, state).alive;
    for (std::size_t k = zones.begin; k != zones.end; ++k) {
      const auto tests = tables_.zones[k];
      if (tests.end - tests.begin == 1) {
        const auto& test = tables_.tests[tests.begin];
        if (zone(state).admits(test.left, test.right, test.bound)) return true;
      } else if (narrow(state, tests, spare) != nullptr) {
        return true;
      }
    }
    return false;
  }

  /// Whether no later input can contradict the instant of `state`.
  [[nodiscard]] constexpr bool is_earliest(const Word* state) const {
    return zone(state).admits(global(state), 0, raw::at_most(Word{0}));
  }

  /// Whether each valuation of `b` is simulated, as in `Points::simulates`, by one of `a`. Both are
  /// closed, not empty, and at one location.
  ///
  /// Herbreteau, Srivathsan and Walukiewicz (Better abstractions for timed automata, 2012) show
  /// that two clocks always suffice to refute this. It fails exactly if for some x and y, of which
  /// either may be the constant 0:
  ///
  ///   1. x can be within its upper limit in `b`, so a larger x in `a` is of no use;
  ///   2. `b` allows a larger y - x than `a` does;
  ///   3. with the least x of `b`, `a` cannot take y beyond its lower limit, where a smaller y
  ///      would do.
  ///
  /// The global clocks are compared with stamps yet to come, so their limits are infinite: 1 holds
  /// for such an x, and 3 for such a y.
  [[nodiscard]] constexpr bool simulates(const Word* a, const Word* b) const {
    TIMON_ASSERT(a[0] == b[0] && zone(a)(0, 0) == zone(a).zero && zone(b)(0, 0) == zone(b).zero);
    const auto big = zone(a);
    const auto small = zone(b);
    const std::size_t now = global(a);
    const auto* const limits = tables_.limits + location_of(tables_, a).limits;
    const auto exact = [&](std::size_t x) { return x == 0 || x >= now; };
    for (std::size_t x = 0; x < big.size(); ++x) {
      if (!exact(x) && (limits[x - 1].upper == 0 || !small.admits(x, 0, limits[x - 1].upper | 1))) {
        continue;
      }
      for (std::size_t y = 0; y < big.size(); ++y) {
        if (big(y, x) >= small(y, x)) continue;
        if (exact(y)) return false;
        const Word lower = limits[y - 1].lower;
        if (lower != big.zero && raw::add_finite<Word>(big(y, x), lower & ~1) < small(0, x)) {
          return false;
        }
      }
    }
    return true;
  }

  /// Equal for any two states of which one simulates the other.
  [[nodiscard]] static constexpr std::uint64_t simulation_hash(const Word* state) {
    return mix(0, static_cast<std::uint64_t>(state[0]));
  }

  /// An encoded bound on how long `state` stays alive. `spare` can hold two states.
  [[nodiscard]] constexpr Word max_delay(const Word* state, Word* spare) const {
    Word longest = 0;
    if (!wait(state, spare)) return longest;
    for_each_alive_part(spare, spare + stride(), [&](const Word* part) {
      longest = greater(longest, zone(part)(global(part), 0));
    });
    return longest;
  }

  constexpr void for_each_alive_part(const Word* state, Word* spare,
                                     std::invocable<const Word*> auto visit) const {
    const auto zones = location_of(tables_, state).alive;
    for (std::size_t k = zones.begin; k != zones.end; ++k) {
      if (const Word* const part = narrow(state, tables_.zones[k], spare)) visit(part);
    }
  }

 private:
  /// The part of `state` that passes `tests`: itself, a copy in `spare`, or null for none.
  constexpr const Word* narrow(const Word* state, auto tests, Word* spare) const {
    for (std::size_t k = tests.begin; k != tests.end; ++k) {
      const auto& test = tables_.tests[k];
      if (zone(state)(test.left, test.right) <= test.bound) continue;
      if (!zone(state).admits(test.left, test.right, test.bound)) return nullptr;
      if (state != spare) {
        spare[0] = state[0];
        zone(spare).copy(state + 1);
        state = spare;
      }
      static_cast<void>(zone(spare).constrain(test.left, test.right, test.bound));
    }
    return state;
  }

  [[nodiscard]] constexpr bool is_old(auto cells, std::size_t x) const {
    return cells(0, x) <= raw::less_than<Word>(-tables_.largest_constant);
  }

  /// Of a clock beyond the largest constant, keeps only that it is, and that no younger clock
  /// exceeds it. The tables rely on the order of clocks.
  constexpr void saturate(Matrix<Word, extent> cells, std::size_t now) const {
    for (std::size_t x = 1; x < now; ++x) {
      if (!is_old(cells, x)) continue;
      for (std::size_t i = 0; i < cells.size(); ++i) {
        const bool also_old = i != 0 && i < now && is_old(cells, i);
        cells(x, i) = also_old ? cells.zero : cells.infinity;
        cells(i, x) = also_old ? cells.zero : bound_on_old(cells, i, now);
      }
    }
  }

  [[nodiscard]] constexpr Word bound_on_old(Matrix<Word, extent> cells, std::size_t i,
                                            std::size_t now) const {
    Word bound = raw::add(cells(i, 0), raw::less_than<Word>(-tables_.largest_constant));
    for (std::size_t y = 1; y < now; ++y) {
      if (!is_old(cells, y)) bound = lesser(bound, cells(i, y));
    }
    return bound;
  }

  const Tables& tables_;
  Word elapsed_;
  Word width_;
  std::size_t global_clocks_;
};

}  // namespace timon::detail
