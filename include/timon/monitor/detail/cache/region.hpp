#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "timon/analysis/detail/clock_bounds.hpp"
#include "timon/monitor/detail/engine/heap_engine.hpp"

// An exact reach-set, split into a few instants and a region.
//
// The instants, called registers, are those at which its clocks were reset, newest first. The
// region lists the locations of the states, the register that each of their clocks reads, and the
// *band* of each register's age and of each difference of registers: between which two constants of
// the tables it lies. This is the clock region of Alur and Dill (A theory of timed automata, 1994),
// for a whole reach-set, and coarser because only constants that occur count.
//
// A step reads clocks in three ways: guards and non-empty zones compare an age or a difference with
// a constant, and simulation compares an age with a limit or two ages with each other. The bands
// and the order of the registers settle all three, so the engine takes the same edges and drops the
// same states in any two reach-sets of one region.
namespace timon::detail {

inline constexpr std::size_t max_registers = 6;

struct Registers {
  std::array<Time, max_registers + 2> instants{};  ///< The last is a place for the current instant.
  std::size_t count = 0;

  /// `count` if no register holds `instant`.
  [[nodiscard]] std::size_t find(Time instant) const {
    std::size_t k = 0;
    while (k < count && instants[k] != instant) ++k;
    return k;
  }

  /// False if there is no room.
  bool insert(Time instant) {
    if (find(instant) < count) return true;
    if (count == max_registers) return false;
    std::size_t k = count++;
    for (; k > 0 && instants[k - 1] < instant; --k) instants[k] = instants[k - 1];
    instants[k] = instant;
    return true;
  }
};

/// The values `c`, in ascending order, for which some test tells `<= c` from `> c`.
class Thresholds {
 public:
  static constexpr std::size_t most = 64;

  /// Beyond `most`, further ones are ignored and the list is not `usable()`.
  void add(Time bound) {
    const Time largest_passing = (bound - 1) >> 1;
    const Time value = largest_passing < 0 ? -largest_passing - 1 : largest_passing;
    std::size_t place = 0;
    while (place < size_ && values_[place] < value) ++place;
    if (!usable() || (place < size_ && values_[place] == value)) return;
    for (std::size_t k = size_++; k > place; --k) values_[k] = values_[k - 1];
    values_[place] = value;
  }

  /// Call once, after the last `add`.
  void index() {
    beyond_ = size_ == 0 ? 0 : values_[size_ - 1] + 1;
    values_[size_] = end_of_time;
    while (static_cast<std::uint64_t>(beyond_ >> shift_) >= first_bands_.size()) ++shift_;
    std::uint8_t band = 0;
    for (std::size_t bucket = 0; bucket < first_bands_.size(); ++bucket) {
      while (values_[band] < static_cast<Time>(bucket) << shift_) ++band;
      first_bands_[bucket] = band;
    }
  }

  [[nodiscard]] bool usable() const { return size_ <= most; }
  [[nodiscard]] Time operator[](std::size_t band) const { return values_[band]; }

  /// How many of them `value`, which is not negative, exceeds.
  [[nodiscard]] std::size_t band(Time value) const {
    std::size_t exceeded = first_bands_[static_cast<std::size_t>(lesser(value, beyond_) >> shift_)];
    exceeded += value > values_[exceeded] ? 1U : 0U;
    while (value > values_[exceeded]) ++exceeded;
    return exceeded;
  }

 private:
  std::array<Time, most + 2> values_{};
  std::size_t size_ = 0;
  std::array<std::uint8_t, 64> first_bands_{};  // For evenly spaced buckets of values.
  unsigned shift_ = 0;
  Time beyond_ = 0;
};

/// Converts between an engine's reach-set and its region.
class Regions {
 public:
  [[gnu::cold]] explicit Regions(const FlatTables& flat) {
    // A difference is the age that the older clock had when the younger was reset.
    for (const auto& test : flat.tests) {
      ages_.add(test.bound);
      if (test.left != 0 && test.right != 0) differences_.add(test.bound);
    }
    for (const auto& limit : flat.limits) {
      if (limit.lower != ClockLimits::no_lower) ages_.add(limit.lower);
      if (limit.upper != ClockLimits::no_upper) ages_.add(limit.upper);
    }
    ages_.add(raw::at_most(flat.scalars.largest_constant));
    ages_.index();
    differences_.index();
  }

  [[nodiscard]] const Thresholds& ages() const { return ages_; }

  /// False if the reach-set is too large or too uncertain to have a region.
  [[gnu::noinline]] bool split(const HeapEngine& engine, Words& region,
                               Registers& registers) const {
    const Progress& progress = engine.progress;
    if (progress.in_zones || progress.size > HeapStore::Scratch::crowd) return false;
    const Time old = engine.tables().largest_constant + 1;
    const std::size_t stride = HeapEngine::Exact{engine.tables()}.stride();
    const Time* const end = engine.store.states() + progress.size * stride;
    registers.count = 0;
    for (const Time* state = engine.store.states(); state != end; state += stride) {
      for (std::size_t x = 1; x <= location_of(engine.tables(), state).clocks; ++x) {
        if (state[x] != old && !registers.insert(progress.now - state[x])) return false;
      }
    }
    region.clear();
    append(region, {progress.settled, progress.size});
    for (const Time* state = engine.store.states(); state != end; state += stride) {
      region.push_back(state[0]);
      for (std::size_t x = 1; x <= location_of(engine.tables(), state).clocks; ++x) {
        const std::size_t place = registers.find(progress.now - state[x]);
        region.push_back(state[x] == old ? -1 : static_cast<Time>(place));
      }
    }
    append_bands(registers, progress.now, region);
    return true;
  }

  /// Gives `engine` the reach-set that `region` has at its `now()`.
  [[gnu::noinline]] static void join(Interner::Key region, const Registers& registers,
                                     HeapEngine& engine) {
    const Time* word = region.data();
    Progress& progress = engine.progress;
    progress.settled = static_cast<std::uint8_t>(*word++);
    progress.size = static_cast<std::uint32_t>(*word++);
    const std::size_t stride = HeapEngine::Exact{engine.tables()}.stride();
    Time* state = engine.store.edit(progress.size, stride);
    for (std::size_t k = 0; k < progress.size; ++k, state += stride) {
      state[0] = *word++;
      for (std::size_t x = 1; x <= location_of(engine.tables(), state).clocks; ++x, ++word) {
        state[x] = *word < 0 ? engine.tables().largest_constant + 1
                             : progress.now - registers.instants[static_cast<std::size_t>(*word)];
      }
    }
  }

 private:
  void append_bands(const Registers& registers, Time now, Words& region) const {
    for (std::size_t i = 0; i < registers.count; ++i) {
      region.push_back(static_cast<Time>(ages_.band(now - registers.instants[i])));
      for (std::size_t j = 0; j < i; ++j) {
        const Time difference = registers.instants[j] - registers.instants[i];
        region.push_back(static_cast<Time>(differences_.band(difference)));
      }
    }
  }

  Thresholds ages_;
  Thresholds differences_;
};

}  // namespace timon::detail
