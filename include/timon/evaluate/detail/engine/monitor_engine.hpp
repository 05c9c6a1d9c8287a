#pragma once

#include <concepts>
#include <optional>

#include "timon/core/time.hpp"
#include "timon/core/verdict.hpp"
#include "timon/signals/event.hpp"
#include "timon/zone/bound.hpp"

// What every engine offers, and the rules for time that they share.
namespace timon::detail {

/// No bound of a property, and no width of an uncertain stamp, is larger. Sums in zones then fit.
template <ZoneNumber Word>
inline constexpr Word max_span = Bound<Word>::max_value / 2;

/// No further event is stamped before `instant`, nor at it if `passed`.
struct Silence {
  Time instant = 0;
  bool passed = false;

  /// The silence that just outlasts `delay` after `now`. A delay is an encoded bound: `2d` allows
  /// less than d ticks, and `2d + 1` up to d.
  static constexpr Silence outlasting(Time now, Time delay) {
    return {now + delay / 2, delay % 2 == 1};
  }
  /// The last instant to which time can advance without establishing this silence.
  [[nodiscard]] constexpr Time last_tick_before() const { return passed ? instant : instant - 1; }
};

/// Why a stamp cannot follow an input at `now`, or `Errc::none`. Only the part of it from `now` on
/// counts towards its width.
constexpr Errc check_stamp(Time now, Time earliest, Time latest, Time max_width) {
  if (earliest > latest) return Errc::empty_interval;
  if (latest < now) return Errc::time_backwards;
  const bool fits = latest <= last_instant &&
                    (earliest == latest || latest - greater(earliest, now) <= max_width);
  return fits ? Errc::none : Errc::overflow;
}

/// Follows one trace for one property, but may leave it to its owner to check the stamps.
///
/// `exact` takes an event, or for null a time advance. A refused input changes nothing, unless
/// `failure()` then tells that monitoring has ended.
template <class E>
concept UnclockedEngine =
    std::copyable<E> && requires(E& engine, const E& seen, const Event* event, Time instant) {
      engine.reset(instant);
      { engine.exact(event, instant) } -> std::same_as<Outcome>;
      { seen.ticks_per_second() } -> std::same_as<Time>;
      { seen.verdict() } -> std::same_as<Verdict>;
      { seen.failure() } -> std::same_as<Errc>;
      { seen.finished() } -> std::same_as<bool>;
      { seen.outcome() } -> std::same_as<Outcome>;
    };

/// One that keeps its own clock. `Monitor` is such an engine with a choice of types for time.
///
/// `now()` is the earliest instant of the last input that left the verdict open, and `deadline()`
/// the shortest silence after it that decides the verdict.
template <class E>
concept MonitorEngine = UnclockedEngine<E> && requires(const E& seen) {
  { seen.now() } -> std::same_as<Time>;
  { seen.deadline() } -> std::same_as<std::optional<Silence>>;
};

}  // namespace timon::detail
