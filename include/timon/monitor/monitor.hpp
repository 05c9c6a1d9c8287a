#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <span>
#include <string_view>
#include <type_traits>

#include "timon/core/time.hpp"
#include "timon/core/verdict.hpp"
#include "timon/evaluate/detail/direct/names.hpp"
#include "timon/monitor/detail/engine/engine.hpp"
#include "timon/monitor/detail/engine/event_by_name.hpp"
#include "timon/monitor/detail/engine/fixed_store.hpp"
#include "timon/monitor/detail/engine/no_engine.hpp"
#include "timon/monitor/detail/engine/periodic.hpp"
#include "timon/monitor/detail/engine/stamps_in_ticks.hpp"
#include "timon/signals/event.hpp"
#include "timon/signals/value.hpp"

namespace timon {

struct Options;

/// A type that carries all about a property as constants: what `timon gen` writes and
/// `static_property` makes.
template <class P>
concept StaticProperty = detail::StaticAutomata<P> || requires {
  typename std::remove_cv_t<decltype(P::tables)>::template Engine<P>;
};

namespace detail {

/// Names, as `type`, what steps a static property once its stamps are checked.
template <StaticProperty P>
struct InnerEngineOf {
  using type = typename std::remove_cv_t<decltype(P::tables)>::template Engine<P>;
};

template <StaticProperty P>
  requires StaticAutomata<P>
struct InnerEngineOf<P> {
  using type = Engine<FixedStore<P>>;
};

/// Names, as `type`, what steps the properties of type `P`.
template <class P>
struct EngineOf;

template <StaticProperty P>
struct EngineOf<P> : InnerEngineOf<P> {};

template <StaticProperty P>
  requires(P::period_ > 0)
struct EngineOf<P> {
  using type = Periodic<typename InnerEngineOf<P>::type, P::period_>;
};

/// The number of names of a generated property; 0 for any other.
template <class P>
inline constexpr std::size_t names_of = 0;

template <class P>
  requires requires { P::event_names; }
inline constexpr std::size_t names_of<P> = std::extent_v<decltype(P::event_names)>;

struct MonitorAccess {
  static constexpr auto& engine(auto& monitor) { return monitor.engine_; }
};

/// `event`, or at compile time a copy: there GCC cannot tell every event's address from null.
constexpr const Event& addressable(const Event& event, Event&& copy = {}) {
  return std::is_constant_evaluated() ? copy = event : event;
}

}  // namespace detail

/// A `Property`, a `StaticProperty`, or a model of `TimedAutomaton`.
template <class P>
concept Monitorable = detail::MonitorEngine<typename detail::EngineOf<P>::type>;

namespace detail {

/// `EngineOf<P>`, or one error that says why there is none.
template <class P>
struct CheckedEngineOf {
  // For the bare concept, GCC would add a second error.
  static_assert(std::bool_constant<Monitorable<P>>::value,
                "Monitor<P> needs a generated or static property, a Property "
                "(timon/monitor/property_monitor.hpp) or a timed automaton "
                "(timon/monitor/automaton_monitor.hpp)");
  using type = NoEngine;
};

template <Monitorable P>
struct CheckedEngineOf<P> : EngineOf<P> {};

}  // namespace detail

/// Follows one trace, and gives the verdict at the first input that decides it.
///
/// An input that is refused changes nothing, except that `Errc::capacity` ends monitoring. After
/// a verdict, inputs are ignored. A monitor is a value: a copy goes on from the same state. Any
/// number of threads can share a property, but a monitor serves one at a time, even when const.
///
/// `Automaton` must be `Monitorable`.
template <class Automaton>
class Monitor {
  using Engine = typename detail::CheckedEngineOf<Automaton>::type;
  using Model = std::type_identity_t<Automaton>;  // The deduction guides choose it.

 public:
  constexpr explicit Monitor(const Automaton& /*property*/ = {})
    requires StaticProperty<Automaton>
  {
    engine_.reset(0);
  }

  /// `Monitor<Property>` takes a property, which it keeps alive, and optionally an `Observation`;
  /// or a `Tba` and its complement.
  ///
  /// The monitor of a timed automaton takes it and optionally its complement, as `compile` does.
  /// `Options` may follow, and after them an `Observation`.
  ///
  /// If automata are refused, `error()` has the code and `refusal(monitor)` the message.
  template <class First, class... Rest>
    requires(!StaticProperty<Automaton> && !std::same_as<First, Monitor> &&
             std::constructible_from<Engine, const First&, const Rest&...>)
  explicit Monitor(const First& first, const Rest&... rest) : engine_{first, rest...} {}

  // These two let `Options` be written as a braced list.
  template <class... Rest>
    requires(!StaticProperty<Automaton> &&
             std::constructible_from<Engine, const Model&, const Options&, const Rest&...>)
  Monitor(const Model& automaton, const Options& options, const Rest&... rest)
      : engine_{automaton, options, rest...} {}
  template <class Complement, class... Rest>
    requires(!StaticProperty<Automaton> &&
             std::constructible_from<Engine, const Model&, const Complement&, const Options&,
                                     const Rest&...>)
  Monitor(const Model& automaton, const Complement& complement, const Options& options,
          const Rest&... rest)
      : engine_{automaton, complement, options, rest...} {}

  template <Instant T>
  [[gnu::always_inline]] constexpr Outcome observe(const Event& event, T instant) {
    const detail::Ticks at = ticks(instant);
    return at.error == Errc::none ? engine_.exact(&detail::addressable(event), at.count) : at.error;
  }

  /// Intervals may overlap; events happened in the order in which they are observed.
  template <Instant T>
  [[gnu::always_inline]] constexpr Outcome observe(const Event& event, Between<T> interval) {
    static_assert(
        requires { engine_.uncertain(event, 0, 0); },
        "this property has no room for uncertain stamps: give it a zone capacity");
    const detail::Ticks from = ticks(interval.earliest);
    detail::Ticks to = ticks(interval.latest);
    if constexpr (std::same_as<T, Wrapping>) {
      to.count =
          from.count + static_cast<std::int32_t>(interval.latest.ticks - interval.earliest.ticks);
    }
    if (from.error != Errc::none) return from.error;
    if (to.error != Errc::none) return to.error;
    return engine_.uncertain(detail::addressable(event), from.count, to.count);
  }

  /// The letter `name`, or the event in which just that proposition holds. An unknown name is
  /// `Errc::foreign_event`. Each call searches the alphabet, so an `Event` is faster.
  template <std::convertible_to<std::string_view> Name, Instant T>
  constexpr Outcome observe(const Name& name, T instant) {
    return observe_name(name, instant);
  }
  template <std::convertible_to<std::string_view> Name, Instant T>
  constexpr Outcome observe(const Name& name, Between<T> interval) {
    return observe_name(name, interval);
  }

  /// For a `Property` with more propositions than an `Event` holds: bit i of the words says whether
  /// name i of its alphabet holds.
  template <std::convertible_to<std::span<const std::uint64_t>> Words, Quantity T>
    requires(!StaticProperty<Automaton>)
  Outcome observe(const Words& holds, Between<T> interval) {
    const detail::Ticks from = ticks(interval.earliest);
    const detail::Ticks to = ticks(interval.latest);
    if (from.error != Errc::none) return from.error;
    return to.error == Errc::none ? take_words(engine_, holds, from.count, to.count) : to.error;
  }
  template <std::convertible_to<std::span<const std::uint64_t>> Words, Quantity T>
    requires(!StaticProperty<Automaton>)
  Outcome observe(const Words& holds, T instant) {
    return observe(holds, Between<T>{instant, instant});
  }

  /// The same for a generated property with that many.
  template <std::convertible_to<std::span<const std::uint64_t>> Words, Instant T>
    requires(detail::names_of<Automaton> > 128)
  Outcome observe(const Words& holds, T instant) {
    const std::span<const std::uint64_t> words = holds;
    const detail::Ticks at = ticks(instant);
    if (64 * words.size() < detail::names_of<Automaton>) return Errc::foreign_event;
    return at.error == Errc::none
               ? engine_.take(detail::direct::Names{words[0], words[1], &words[2]}, at.count)
               : at.error;
  }

  /// Unless the property is static: the event that the values of its signals make, as in
  /// `sample({{"speed", 131.5}, {"brake", false}}, now)`. Every signal and proposition needs a
  /// value; other names are ignored. `refusal(monitor)` tells more of `Errc::bad_value` and
  /// `Errc::not_a_number`.
  template <Quantity T>
    requires(!StaticProperty<Automaton>)
  Outcome sample(std::initializer_list<NamedValue> values, T instant) {
    return sample(std::span{values.begin(), values.size()}, Between<T>{instant, instant});
  }
  template <SampleValues Values, Quantity T>
    requires(!StaticProperty<Automaton>)
  Outcome sample(const Values& values, T instant) {
    return sample(values, Between<T>{instant, instant});
  }
  template <SampleValues Values, Quantity T>
    requires(!StaticProperty<Automaton>)
  Outcome sample(const Values& values, Between<T> interval) {
    const detail::Ticks from = ticks(interval.earliest);
    const detail::Ticks to = ticks(interval.latest);
    if (from.error != Errc::none) return from.error;
    return to.error == Errc::none ? take_sample(engine_, values, from.count, to.count) : to.error;
  }

  /// Unless the property is static: the run is over, so no further event happens at the instant of
  /// the last input. With held values, only this lets the last row count.
  Outcome finish()
    requires(!StaticProperty<Automaton>)
  {
    return engine_.close();
  }

  /// A time advance: no further event happened before `instant`. One may still happen at it.
  template <Instant T>
  [[gnu::always_inline]] constexpr Outcome advance(T instant) {
    const detail::Ticks at = ticks(instant);
    return at.error == Errc::none ? engine_.exact(nullptr, at.count) : at.error;
  }

  /// Forgets the trace. The clocks of an automaton start again at `start`.
  template <Instant T = Time>
  constexpr Outcome reset(T start = {}) {
    const detail::Ticks at = detail::start_of(start, tick_rate<T>());
    if (at.error != Errc::none) return at.error;
    restart(at.count);
    return engine_.outcome();
  }

  [[nodiscard]] constexpr Verdict verdict() const { return engine_.verdict(); }

  /// The error that ended monitoring, or `Errc::none`.
  [[nodiscard]] constexpr Errc error() const { return engine_.failure(); }

  /// The last instant at which silence leaves the verdict open: `advance` to any later one decides
  /// it. Empty if silence decides nothing. Its low 32 bits are the reading of a wrapping counter.
  /// With a period, it is the instant at which the next sample is due.
  [[nodiscard]] constexpr std::optional<Time> deadline() const {
    if (engine_.finished()) return std::nullopt;
    const std::optional<detail::Silence> silence = engine_.deadline();
    return silence ? std::optional{silence->last_tick_before()} : std::nullopt;
  }

 private:
  friend detail::MonitorAccess;

  constexpr Outcome observe_name(std::string_view name, auto stamp) {
    if (engine_.finished()) return engine_.outcome();
    detail::NamedEvent named;
    if constexpr (StaticProperty<Automaton>) {
      named = detail::event_by_name<Automaton>(name);
    } else {
      named = engine_.event_by_name(name);
    }
    return named.error == Errc::none ? observe(named.event, stamp) : named.error;
  }

  constexpr void restart(Time start) {
    // A copy of a small monitor takes less flash than the code that works out its first states.
    if constexpr (requires { engine_.progress; } && sizeof(Engine) <= 256) {
      constexpr Monitor fresh;
      engine_ = fresh.engine_;
      engine_.progress.now = start;
    } else {
      engine_.reset(start);
    }
  }

  template <Instant T>
  [[nodiscard]] constexpr detail::Ticks ticks(T instant) const {
    const Time now = std::same_as<T, Wrapping> ? engine_.now() : 0;
    return detail::instant_of(instant, now, now != 0, tick_rate<T>());
  }

  /// As far as stamps of this type need it.
  template <Instant T>
  [[nodiscard]] constexpr Time tick_rate() const {
    if constexpr (Duration<T>) {
      if constexpr (StaticProperty<Automaton>) {
        static_assert(Automaton::tables.ticks_per_second != 0,
                      "this property has no time unit: pass ticks, or give its bounds units");
      }
      return engine_.ticks_per_second();
    } else {
      return 0;
    }
  }

  Engine engine_{};
};

template <StaticProperty P>
Monitor(P) -> Monitor<P>;

}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
