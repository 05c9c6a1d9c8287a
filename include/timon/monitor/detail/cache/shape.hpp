#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

#include "timon/core/detail/invariant.hpp"
#include "timon/monitor/detail/engine/heap_engine.hpp"

// An exact reach-set, split into a few instants and a shape.
//
// The instants, called registers, are those at which its clocks were reset, newest first. The shape
// lists the locations of the states, the register that each of their clocks reads, and the *band*
// of each difference of registers: between which two constants of the tables it lies. A clock
// beyond the largest constant is *old*, and reads none. So the shape is the part of a clock region
// (Alur and Dill: A theory of timed automata, 1994) that time does not change, for a whole
// reach-set.
namespace timon::detail {

inline constexpr std::size_t max_registers = 6;

struct Registers {
  /// Those from `count` on are 0 or in the past, and the last is a place for the current instant.
  std::array<Time, max_registers + 1> instants{};
  std::size_t count = 0;

  /// `count` if no register holds `instant`.
  [[nodiscard]] std::size_t find(Time instant) const {
    std::size_t k = 0;
    while (k < count && instants[k] != instant) ++k;
    return k;
  }

  /// Keeps the order. False if all registers are in use.
  bool insert(Time instant) {
    if (find(instant) < count) return true;
    if (count == max_registers) return false;
    std::size_t k = count++;
    for (; k > 0 && instants[k - 1] < instant; --k) instants[k] = instants[k - 1];
    instants[k] = instant;
    return true;
  }
};

/// The greatest whole number within an encoded bound.
constexpr Time greatest_within(Time bound) { return (bound - 1) >> 1; }

/// Converts between an engine's reach-set and its shape.
class Shapes {
 public:
  /// In place of a register.
  static constexpr Time old_clock = -1;

  [[gnu::cold]] explicit Shapes(const FlatTables& flat) {
    for (const auto& test : flat.tests) {
      const Time limit = greatest_within(test.bound);
      if (test.left != 0 && test.right != 0) differences_.push_back(limit < 0 ? -limit - 1 : limit);
    }
    make_set(differences_);
  }

  /// The values `c`, in ascending order, for which a test of two clocks tells `<= c` from `> c`.
  [[nodiscard]] std::span<const Time> differences() const {
    return {differences_.data(), differences_.size()};
  }

  /// Calls `visit(location, registers)` for each state, with the register of each clock.
  static void for_each_state(const WideTables& tables, Interner::Key shape,
                             std::invocable<Id, const Time*> auto visit) {
    const Time* state = shape.data() + 2;
    for (Time k = 0; k < shape[1]; ++k, state += 1 + location_of(tables, state).clocks)
      visit(static_cast<Id>(state[0]), state + 1);
  }

  /// False if the reach-set is too large or too uncertain to have a shape.
  [[gnu::noinline]] bool split(const HeapEngine& engine, Words& shape, Registers& registers) const {
    const Progress& progress = engine.progress;
    if (progress.in_zones || progress.size > HeapStore::Scratch::max_pairwise) return false;
    const Time old = engine.tables().largest_constant + 1;
    const std::size_t stride = HeapEngine::Exact{engine.tables()}.stride();
    const Time* const end = engine.store.states() + progress.size * stride;
    registers = {};
    for (const Time* state = engine.store.states(); state != end; state += stride) {
      for (std::size_t x = 1; x <= location_of(engine.tables(), state).clocks; ++x) {
        if (state[x] != old && !registers.insert(progress.now - state[x])) return false;
      }
    }
    shape.clear();
    append(shape, {progress.settled, progress.size});
    for (const Time* state = engine.store.states(); state != end; state += stride) {
      shape.push_back(state[0]);
      for (std::size_t x = 1; x <= location_of(engine.tables(), state).clocks; ++x) {
        const std::size_t place = registers.find(progress.now - state[x]);
        TIMON_ASSERT(state[x] == old || place < registers.count);
        shape.push_back(state[x] == old ? old_clock : static_cast<Time>(place));
      }
    }
    append_bands(registers, shape);
    return true;
  }

  /// Gives `engine` the reach-set that `shape` has at its `now()`.
  [[gnu::noinline]] static void join(Interner::Key shape, const Registers& registers,
                                     HeapEngine& engine) {
    const WideTables& tables = engine.tables();
    TIMON_ASSERT(!engine.progress.in_zones);
    Progress& progress = engine.progress;
    progress.settled = static_cast<std::uint8_t>(shape[0]);
    progress.size = static_cast<std::uint32_t>(shape[1]);
    const std::size_t stride = HeapEngine::Exact{tables}.stride();
    Time* state = engine.store.edit(progress.size, stride);
    for_each_state(tables, shape, [&](Id location, const Time* read) {
      state[0] = location;
      for (std::size_t x = 1; x <= tables.locations[location].clocks; ++x, ++read) {
        state[x] = *read == old_clock
                       ? tables.largest_constant + 1
                       : progress.now - registers.instants[static_cast<std::size_t>(*read)];
      }
      state += stride;
    });
  }

 private:
  void append_bands(const Registers& registers, Words& shape) const {
    for (std::size_t i = 0; i < registers.count && !differences_.empty(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        const Time difference = registers.instants[j] - registers.instants[i];
        shape.push_back(std::ranges::lower_bound(differences_, difference) - differences_.begin());
      }
    }
  }

  Words differences_;
};

}  // namespace timon::detail
