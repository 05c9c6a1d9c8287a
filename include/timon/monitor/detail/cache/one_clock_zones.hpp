#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "timon/core/detail/impl.hpp"
#include "timon/core/detail/invariant.hpp"
#include "timon/core/vector.hpp"
#include "timon/monitor/detail/engine/heap_engine.hpp"

namespace timon::detail {

/// Takes uncertain events for tables with one clock, several times faster than `Engine` and with
/// the very same states as the result. Like the step cache it decides nothing: it leaves a verdict,
/// an error and whatever else is rare to the engine.
///
/// The zone of such a state is three intervals: for the clock, for the global clock, and for their
/// difference. A guard is an interval too, and so is the part of a location that is alive. So each
/// operation on the matrix comes down to a few sums, with no loop and no search through tests.
class OneClockZones {
 public:
  explicit OneClockZones(const FlatTables& flat);

  /// Takes the event in `column`, which is of the alphabet. False, with nothing changed, if the
  /// engine must.
  [[gnu::always_inline]] bool step(HeapEngine& engine, std::uint32_t column, Time earliest,
                                   Time latest) const {
    Progress& progress = engine.progress;
    if (rows_.empty() || !progress.in_zones || engine.finished() || engine.store.latency() ||
        earliest < progress.now || earliest >= latest || latest > last_instant ||
        latest - progress.now > max_span<Time>)
      return false;
    const Time elapsed = earliest - progress.now;
    if (!(progress.size == 1 ? step_in_place(engine, column, elapsed, latest - earliest)
                             : step_each(engine, column, elapsed, latest - earliest)))
      return false;
    progress.now = earliest;
    return true;
  }

 private:
  /// The encoded bounds on some `v` and on `-v`.
  struct Interval {
    Time upper = raw::infinity<Time>;
    Time lower = raw::at_most(Time{0});

    [[nodiscard]] bool empty() const { return raw::contradict(upper, lower); }
    /// Neither is empty.
    [[nodiscard]] bool meets(const Interval& other) const {
      return upper > raw::negate(other.lower) && lower > raw::negate(other.upper);
    }
    friend Interval operator&(const Interval& a, const Interval& b) {
      return {lesser(a.upper, b.upper), lesser(a.lower, b.lower)};
    }
    friend Interval operator-(const Interval& a) { return {a.lower, a.upper}; }
    /// An infinite bound gives one that is only huge, which `&` with a finite one removes.
    friend Interval operator+(const Interval& a, const Interval& b) {
      return {raw::add_finite(a.upper, b.upper), raw::add_finite(a.lower, b.lower)};
    }
    friend bool operator==(const Interval&, const Interval&) = default;
  };

  /// Closed: each interval is as tight as the other two make it.
  struct Zone {
    Interval clock;
    Interval global;
    Interval reset;  ///< The global clock less the clock, which is when that was reset.

    static inline Zone of(const Time* state);
    /// Whether the global clock is beyond `time` throughout. Both count from the engine's `now`.
    [[nodiscard]] bool lies_after(Time time) const { return global.lower + 2 * time <= 0; }
    inline void write(Id location, Time* state) const;
    friend bool operator==(const Zone&, const Zone&) = default;
  };

  struct Edge {
    Interval guard;
    Interval enabling;  ///< The part of the guard from which the edge leads to a live state.
    Id target;
    std::uint8_t side;
    bool resets;
    bool may_settle;
  };

  static constexpr std::size_t stride = 10;

  static Interval interval_of(const FlatTables& flat, tables_v1::Range<Id> tests);

  /// The event lies up to `width` after `now + elapsed`. It leaves `now` to the caller.
  bool step_each(HeapEngine& engine, std::uint32_t column, Time elapsed, Time width) const;
  /// The same for a single state, which most often has a single successor.
  bool step_in_place(HeapEngine& engine, std::uint32_t column, Time elapsed, Time width) const;

  [[nodiscard]] inline std::span<const Edge> edges_of(const Time* state,
                                                      std::uint32_t column) const;

  /// Whether the zone leaves the last reset unbounded, though the clock is not beyond the largest
  /// constant. Only a snapshot holds such a zone, and the sums here would be wrong for it.
  [[nodiscard]] inline bool has_lost_reset(const Zone& zone) const;

  /// `ZoneStates::wait`, for a zone that does not lie wholly after the window.
  [[nodiscard]] inline Zone wait(const Zone& zone, Time elapsed, Time width) const;

  /// `ZoneStates::fire`, for an edge that is enabled.
  static inline Zone fire(const Zone& zone, const Edge& edge);

  /// Adds a state to the first `size` of `states` as `NextStates` does, and returns the new size.
  static inline std::size_t add(const WideTables& tables, Id location, const Zone& zone,
                                Time* states, std::size_t size);
  /// The same for a state that has been written just behind them.
  static std::size_t keep_last_if_maximal(const WideTables& tables, Time* states, std::size_t size);

  Vector<tables_v1::Range<Id>> rows_;  // In `edges_`, as in the tables. Empty if it takes no step.
  Vector<Edge> edges_;
  std::size_t columns_ = 0;
  Time old_ = 0;  // The bound on the negated clock from which on it is beyond the largest constant.
};

}  // namespace timon::detail

#if TIMON_HAS_DEFINITIONS
#include "timon/monitor/detail/cache/one_clock_zones_impl.hpp"
#endif
