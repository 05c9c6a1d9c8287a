#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>

#include "timon/core/detail/impl.hpp"
#include "timon/core/detail/invariant.hpp"
#include "timon/core/vector.hpp"
#include "timon/monitor/detail/cache/age_box.hpp"
#include "timon/signals/detail/batch.hpp"

namespace timon::detail {

/// Remembers what the engine did to each shape, so that the next time a step is a table look-up. It
/// decides nothing itself: an unknown step, and every verdict, goes to the engine.
///
/// A step is stored under its shape and column as a `Move`: the new shape, the source of each new
/// register, and the box of ages for which `AgeBoxSearch` shows that the engine does the same.
///
/// With `G (a -> F[0,30] b)` and a request at 100, the shape is "waiting since register 0". The
/// move for `b` leads to "idle", and holds for the ages from 0 to 30.
///
/// Most pairs of shape and column only ever need one move. Which one that is decides no branch, so
/// random events take no longer than regular ones.
///
/// While the cache is `active()` it holds the reach-set, and the engine's states are stale.
class StepCache {
 public:
  /// A position in the cache.
  struct Place {
    std::uint32_t row = 0;  ///< The shape's first entry in `first_moves_`.
    Registers registers{};  ///< Their count is that of the shape only after `load`.
  };

  /// `shapes` and `tables` must outlive the cache. Unless it is `wanted`, it never becomes active.
  StepCache(const Shapes& shapes, const WideTables& tables, bool wanted)
      : advance_column_{tables.columns},
        shapes_{&shapes},
        tables_{&tables},
        usable_{wanted && tables.columns <= max_columns && tables.decisions == nullptr} {}

  /// It never becomes active.
  StepCache() = default;

  /// The column that stands for a time advance.
  [[nodiscard]] std::uint32_t advance_column() const { return advance_column_; }
  [[nodiscard]] bool active() const { return horizon_ >= 0; }
  /// Empty unless it is active.
  [[nodiscard]] std::optional<Place> place() const {
    return active() ? std::optional{place_} : std::nullopt;
  }
  void leave() { narrow_horizon_ = horizon_ = -1; }

  /// What a step did.
  struct Effect {
    bool stutters = false;  ///< The reach-set is what a time advance would have left.
    /// The same number for the same shape while the cache is active, if no clock is running there.
    Id shape_without_clocks = no_id;
  };

  /// Takes the input in `column`, which is not before the last. Null if the engine must take it.
  [[gnu::always_inline]] const Effect* step(std::uint32_t column, Time instant) {
    if (instant <= narrow_horizon_) [[likely]]
      return step_with<1>(column, instant);
    if (instant > horizon_) [[unlikely]]
      return nullptr;
    return width_ == 2 ? step_with<2>(column, instant) : search(first_move(column).move, instant);
  }

  /// Takes the first `events` for as long as the first move for each fits, and perhaps
  /// `only_stutters`. Returns how many. The cache is active.
  std::size_t step_all(Batch events, std::uint32_t column_mask, bool only_stutters);

  /// The last instant up to which any number of inputs in `column` are known to stutter, from `now`
  /// on. Negative if there is none. The cache is active.
  [[nodiscard]] Time stutter_horizon(std::uint32_t column, Time now) const {
    TIMON_ASSERT(active());
    const Move& move = moves_[first_move(column).move];
    if (!move.effect.stutters) return -1;
    Time horizon = end_of_time;
    for (std::size_t k = 0; k < width_; ++k) {
      const Time reset = place_.registers.instants[k];
      if (!move.ages[k].contains(now - reset)) return -1;
      if (move.ages[k].most() != last_instant)
        horizon = lesser(horizon, reset + move.ages[k].most());
    }
    return horizon;
  }

  void unload(HeapEngine& engine) const {
    TIMON_ASSERT(active());
    Shapes::join(known_[shape_of(place_)], place_.registers, engine);
  }

  /// Takes over the engine's reach-set if it can. Then the cache is `active()`.
  bool load(const HeapEngine& engine);

  /// Records that the input in `column` led from `from` to the place that was just loaded.
  void learn(const Place& from, std::uint32_t column, Time instant);

 private:
  static constexpr Id max_columns = 256;
  static constexpr std::size_t max_bytes = 1U << 20U;
  static constexpr std::uint8_t current_instant = max_registers;
  static constexpr Id unknown = 0;  // A move whose box is empty.

  /// The row stands beside the move, because it is all that the next step has to wait for.
  struct Link {
    std::uint32_t row = 0;
    Id move = unknown;
  };

  struct Move {
    Effect effect{};
    /// All ones or 0: whether register 0 gets the current instant, whether it gets register 1, and
    /// whether that gets register 0. They tell `sources` again for up to two registers.
    Time renewal = 0;
    Time promotion = 0;
    Time demotion = 0;
    AgeBox ages{};
    /// For each register, the old one whose instant it gets, or `current_instant`.
    std::array<std::uint8_t, max_registers> sources{};
    Link link{};        ///< To itself.
    Id next = unknown;  ///< For the same shape and column, and other ages.
  };

  [[nodiscard]] Id shape_of(const Place& place) const { return place.row / (advance_column_ + 1); }

  /// The row is loaded by itself, in its own width. Processors then hand it on from the step before
  /// without going through memory, which saves a quarter of a step.
  [[nodiscard, gnu::always_inline]] Link first_move(std::uint32_t column) const {
    TIMON_ASSERT(column <= advance_column_);
    return first_moves_[std::size_t{place_.row} + column];
  }

  template <std::size_t Width>
  [[gnu::always_inline]] const Effect* step_with(std::uint32_t column, Time instant) {
    const Link first = first_move(column);
    const Move& move = moves_[first.move];
    if (!apply<Width>(move, instant, place_.registers.instants[0], place_.registers.instants[1]))
        [[unlikely]]
      return search(first.move, instant);
    place_.row = first.row;
    return &move.effect;
  }

  /// For one or two registers. False, with nothing changed, if their ages do not fit.
  template <std::size_t Width>
  [[gnu::always_inline]] static bool apply(const Move& move, Time instant, Time& newest,
                                           Time& second) {
    const Time age = instant - newest;
    if (!move.ages[0].contains(age)) [[unlikely]]
      return false;
    Time shift = age & move.renewal;
    if constexpr (Width == 2) {
      if (!move.ages[1].contains(instant - second)) [[unlikely]]
        return false;
      const Time difference = newest - second;
      shift -= difference & move.promotion;
      second += difference & move.demotion;
    }
    newest += shift;
    return true;
  }

  template <std::size_t Width>
  std::size_t step_all_with(Batch events, std::uint32_t column_mask, bool only_stutters);

  /// `apply` for any number of registers.
  inline bool apply_any(const Move& move, Time instant);

  /// Tries the moves from `first` on.
  const Effect* search(Id first, Time instant);

  [[nodiscard]] Move move_from(Place from, std::uint32_t column, Time instant) const;

  void forget();

  // `last_instant` while it is active, and for the second only if `width_` is 1; otherwise -1. So
  // one comparison tells all that, and that a stamp is in range.
  Time horizon_ = -1;
  Time narrow_horizon_ = -1;
  Vector<Link> first_moves_;
  Vector<Move> moves_;
  std::uint32_t width_ = 1;  // The most registers of any shape.
  std::uint32_t advance_column_ = 0;
  Place place_;

  const Shapes* shapes_ = nullptr;
  const WideTables* tables_ = nullptr;
  Interner known_;
  Vector<std::uint8_t> register_counts_;  // For each shape.
  Words shape_;
  std::uint32_t pause_ = 64;  // Steps before it starts; a short-lived monitor builds no cache.
  std::uint32_t next_pause_ = 1U << 14U;
  bool usable_ = false;
};

}  // namespace timon::detail

#if TIMON_HAS_DEFINITIONS
#include "timon/monitor/detail/cache/step_cache_impl.hpp"
#endif
