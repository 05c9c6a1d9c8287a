#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>

#include "timon/core/vector.hpp"
#include "timon/monitor/detail/cache/region.hpp"

namespace timon::detail {

enum class CachedStep : std::uint8_t {
  unknown,  ///< The cache did nothing; the engine must take the step.
  stutter,  ///< If changes are told: the reach-set is what a tick would have left.
  change,
};

/// Remembers what the engine did to each region, so that the next time a step is a table look-up.
/// It decides nothing itself: an unknown step, and every verdict, goes to the engine.
///
/// Why a remembered step is right: region.hpp shows that the engine's step depends only on the
/// region, the event's column, the band that each register's age has reached at the event, and
/// whether the event shares the instant of the newest register. A step is stored under exactly
/// these, as the new region and the source of each new register. The bands of the new differences
/// follow too, because a new difference is an old one or an age at the event.
///
/// With `G (a -> F[0,30] b)` and a request at 100, the region is "waiting, register 0 at most 30
/// old". Up to the *horizon* 130 no age leaves its band, so `moves_` needs only the column: `b`
/// leads to "idle" without registers. Beyond it, the bands are looked up in `crossings_`.
///
/// While the cache is `active()` it holds the reach-set, and the engine's states are stale.
class StepCache {
 public:
  /// In place of a column.
  static constexpr std::size_t tick = dynamic;

  /// A position in the cache.
  struct Place {
    std::uint32_t row = 0;  ///< The region's first entry in `moves_`.
    Registers registers{};
  };

  /// Where a step that is to be learnt began.
  struct Origin {
    Place place;
    bool cached = false;
    bool within_region = false;
  };

  /// `regions` must outlive the cache. Unless it is `wanted`, it never becomes active.
  StepCache(const Regions& regions, const WideTables& tables, bool wanted) : regions_{&regions} {
    while ((Id{1} << row_bits_) < 2 * tables.columns) ++row_bits_;
    usable_ = wanted && regions.ages().usable() && tables.columns <= max_columns &&
              tables.decisions == nullptr;
  }

  /// It never becomes active.
  StepCache() = default;

  /// The same number for the same region while the cache is active, if no clock is running there.
  [[nodiscard]] std::optional<std::uint32_t> region_without_clocks() const {
    return reaches_[place_.row >> row_bits_][0] == unbounded ? std::optional{place_.row}
                                                             : std::nullopt;
  }
  [[nodiscard]] bool active() const { return horizon_ >= 0; }
  [[nodiscard]] Origin origin(Time instant) const {
    return {place_, active(), instant <= horizon_};
  }
  /// From now on a step to another region counts as a change even if it moves no register, which is
  /// slower. The cache is not active.
  void tell_changes() {
    if (!std::exchange(tells_changes_, true) && !moves_.empty()) forget();
  }
  void leave() { horizon_ = -1; }

  /// Takes the event in `column`, or a `tick`.
  [[gnu::always_inline]] CachedStep step(std::size_t column, Time instant) {
    if (instant > horizon_) [[unlikely]]
      return cross(column, instant) ? CachedStep::change : CachedStep::unknown;
    if (column == tick) return CachedStep::stutter;
    const Move move = moves_[entry(place_, column, instant)];
    if (move.sources == unmoved) [[likely]] {
      place_.row = move.row;
      return CachedStep::stutter;
    }
    const bool known = width_ == 1 ? apply<1>(move, instant) : apply<dynamic>(move, instant);
    return known ? CachedStep::change : CachedStep::unknown;
  }

  void unload(HeapEngine& engine) const {
    Regions::join(known_[place_.row >> row_bits_], place_.registers, engine);
  }

  /// Takes over the engine's reach-set if it can. Then the cache is `active()`.
  [[gnu::noinline]] bool load(const HeapEngine& engine) {
    leave();
    if (!usable_ || pause_ > 0) {
      pause_ -= pause_ > 0 ? 1 : 0;
      return false;
    }
    if (known_.bytes() + moves_.size() * sizeof(Move) + crossings_.size() * sizeof(Crossing) >
        max_bytes) {
      forget();
      return false;
    }
    if (!regions_->split(engine, region_, place_.registers)) return false;
    const Id id = known_.intern(region_);
    if (id == reaches_.size()) add_region(engine.now());
    place_.row = id << row_bits_;
    set_horizon<dynamic>();
    return true;
  }

  /// Records that the event in `column`, or a `tick`, led from `from` to the current place.
  [[gnu::noinline]] void learn(const Origin& origin, std::size_t column, Time instant) {
    if (!origin.cached) return;
    const Place& from = origin.place;
    if (origin.within_region) {
      if (column != tick) moves_[entry(from, column, instant)] = move_from(from);
      return;
    }
    if (4 * ++crossing_count_ > crossings_.size()) {
      for (const Crossing& known :
           std::exchange(crossings_, Vector<Crossing>(2 * crossings_.size()))) {
        if (known.move.sources != unknown) crossings_[slot_of(known.key)] = known;
      }
    }
    const std::uint64_t fresh = key<dynamic>(from, column, instant);
    crossings_[slot_of(fresh)] = {fresh, move_from(from)};
  }

 private:
  static constexpr Id max_columns = 256;
  static constexpr std::size_t max_bytes = 1U << 20U;
  static constexpr std::uint64_t unbounded = std::uint64_t{1} << 63U;

  // `Move::sources` has four bits for each of eight places. Those of register k name the old
  // register whose instant it gets, or `current_instant`. Place 6 belongs to no register; it marks
  // a change that the others do not show. Place 7 always holds 7, so no move is `unknown`.
  static constexpr unsigned source_bits = 4;
  static constexpr std::uint32_t unknown = 0;
  static constexpr std::uint32_t unmoved = 0x76543210;
  static constexpr std::uint32_t current_instant = 7;
  static constexpr std::uint32_t changed = 1U << (source_bits * max_registers);

  // The key of a crossing is an index of `moves_`, and above it the band of each register.
  static constexpr unsigned index_bits = 22;
  static constexpr unsigned band_bits = 7;
  static_assert(max_bytes < 1U << index_bits && Thresholds::most < 1U << band_bits &&
                index_bits + band_bits * max_registers <= 64);

  struct Move {
    std::uint32_t row = 0;
    std::uint32_t sources = unknown;
  };
  struct Crossing {
    std::uint64_t key = 0;
    Move move{};
  };
  /// For each register of a region, the greatest age that is still in its band.
  using Reach = std::array<std::uint64_t, max_registers>;

  static std::uint32_t source_of(Move move, std::size_t k) {
    return move.sources >> source_bits * k & 7U;
  }

  /// An event at the instant of the newest register resets clocks to that register.
  static std::size_t entry(const Place& from, std::size_t column, Time instant) {
    // Only the row depends on the step before, so adding it last saves a cycle between steps. The
    // change of width keeps the compiler from reordering the sum.
    const std::uint32_t offset =
        2 * static_cast<std::uint32_t>(column) + (instant == from.registers.instants[0] ? 1U : 0U);
    return std::size_t{from.row} + offset;
  }

  template <std::size_t Width>
  [[nodiscard]] std::size_t width() const {
    return Width == dynamic ? width_ : Width;
  }

  template <std::size_t Width>
  [[gnu::always_inline]] bool apply(Move move, Time instant) {
    if (move.sources == unknown) return false;
    auto& instants = place_.registers.instants;
    if constexpr (Width == 1) {
      // A branch, so that the next step need not wait for this look-up to read the register.
      if (source_of(move, 0) == current_instant) instants[0] = instant;
    } else {
      auto before = instants;
      before[current_instant] = instant;
      for (std::size_t k = 0; k < width_; ++k) instants[k] = before[source_of(move, k)];
    }
    place_.row = move.row;
    set_horizon<Width>();
    return true;
  }

  /// A step after some age has left its band. False if it is not known.
  [[gnu::always_inline]] bool cross(std::size_t column, Time instant) {
    if (!active() || instant > last_instant) return false;
    if (width_ != 1) return cross_with_many_registers(column, instant);
    return apply<1>(crossings_[slot_of(key<1>(place_, column, instant))].move, instant);
  }

  [[gnu::noinline]] bool cross_with_many_registers(std::size_t column, Time instant) {
    return apply<dynamic>(crossings_[slot_of(key<dynamic>(place_, column, instant))].move, instant);
  }

  template <std::size_t Width>
  [[gnu::always_inline]] void set_horizon() {
    const Reach& reach = reaches_[place_.row >> row_bits_];
    auto horizon = static_cast<std::uint64_t>(last_instant);
    for (std::size_t k = 0; k < width<Width>(); ++k) {
      horizon =
          lesser(horizon, static_cast<std::uint64_t>(place_.registers.instants[k]) + reach[k]);
    }
    horizon_ = static_cast<Time>(horizon);
  }

  [[nodiscard]] std::size_t count_of(std::uint32_t row) const {
    const Reach& reach = reaches_[row >> row_bits_];
    std::size_t count = 0;
    while (count < max_registers && reach[count] != unbounded) ++count;
    return count;
  }

  /// The region, the input, and the band that each age has reached. No crossing ends at the instant
  /// of a register, so ticks can have the entry for that.
  template <std::size_t Width>
  [[nodiscard]] std::uint64_t key(const Place& from, std::size_t column, Time instant) const {
    const Reach& reach = reaches_[from.row >> row_bits_];
    std::uint64_t bits = from.row + (column == tick ? 1 : 2 * column);
    for (std::size_t k = 0; k < width<Width>() && (k == 0 || reach[k] != unbounded); ++k) {
      bits |= std::uint64_t{regions_->ages().band(instant - from.registers.instants[k])}
              << (index_bits + band_bits * k);
    }
    return bits;
  }

  [[nodiscard]] std::size_t slot_of(std::uint64_t key) const {
    for (auto at = static_cast<std::size_t>(key * 0x9E3779B97F4A7C15ULL >> 44U);; ++at) {
      const std::size_t slot = at & (crossings_.size() - 1);
      if (crossings_[slot].key == key || crossings_[slot].move.sources == unknown) return slot;
    }
  }

  [[nodiscard]] Move move_from(Place from) const {
    from.registers.count = count_of(from.row);
    std::uint32_t sources = unmoved;
    for (std::size_t k = 0; k < place_.registers.count; ++k) {
      std::size_t source = from.registers.find(place_.registers.instants[k]);
      if (source == from.registers.count) source = current_instant;
      sources ^= static_cast<std::uint32_t>((k ^ source) << source_bits * k);
    }
    // Dropping a register moves the horizon, so it must not look like no change.
    const bool told = tells_changes_ && place_.row != from.row;
    if (told || place_.registers.count != from.registers.count) sources ^= changed;
    return {place_.row, sources};
  }

  void add_region(Time now) {
    Reach& reach = reaches_.push_back({});
    reach.fill(unbounded);
    for (std::size_t k = 0; k < place_.registers.count; ++k) {
      const Thresholds& ages = regions_->ages();
      reach[k] = static_cast<std::uint64_t>(ages[ages.band(now - place_.registers.instants[k])]);
    }
    width_ = greater(width_, place_.registers.count);
    moves_.resize(reaches_.size() << row_bits_);
    if (crossings_.empty()) crossings_.resize(64);
  }

  /// A trace that fills the cache may never repeat itself, so the cache pauses for longer each
  /// time.
  [[gnu::cold]] void forget() {
    known_ = {};
    reaches_.clear();
    moves_.clear();
    crossings_.clear();
    crossing_count_ = 0;
    pause_ = next_pause_;
    next_pause_ = lesser<std::uint32_t>(2 * next_pause_, 1U << 28U);
  }

  Time horizon_ = -1;  // The last instant up to which no age passes a threshold.
  Place place_;
  std::size_t width_ = 1;  // The most registers of any region.
  Id row_bits_ = 0;
  Vector<Move> moves_;
  Vector<Reach> reaches_;
  Vector<Crossing> crossings_;  // Open addressing, by `key`.
  const Regions* regions_ = nullptr;

  Interner known_;
  Words region_;
  std::size_t crossing_count_ = 0;
  std::uint32_t pause_ = 64;  // Steps to sit out; a short-lived monitor builds no cache.
  std::uint32_t next_pause_ = 1U << 14U;
  bool usable_ = false;
  bool tells_changes_ = false;
};

}  // namespace timon::detail
