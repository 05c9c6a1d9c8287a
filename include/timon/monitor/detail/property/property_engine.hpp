#pragma once

#include <concepts>
#include <cstddef>
#include <utility>

#include "timon/monitor/detail/cache/step_cache.hpp"
#include "timon/monitor/detail/engine/partial_observation.hpp"
#include "timon/monitor/property.hpp"

namespace timon::detail {

/// Runs the engine for a `Property`: behind the step cache, or behind an `Observation`.
class PropertyEngine {
 public:
  explicit PropertyEngine(const Property& property, bool latency = false)
      : engine_{HeapStore{compiled(property).tables, compiled(property).options.max_states,
                          latency}},
        cache_{compiled(property).regions, compiled(property).tables},
        alphabet_{tables().alphabet},
        property_{property} {
    reset(0);
  }

  // A template, so that programs without an `Observation` do not compile its code.
  template <std::same_as<Observation> O>
  PropertyEngine(const Property& property, const O& observation)
      : PropertyEngine{property, observation.latency.has_value()} {
    observation_ = observation;
    refusal_ = check_observation(observation, tables());
    if (is_partial(observation)) partial_ = {&start_partial, &partial_step};
    reset(0);
  }

  template <std::same_as<Tba> T>
  PropertyEngine(const T& automaton, const T& complement)
      : PropertyEngine{compile(automaton, complement), Refusable{}} {}

  [[nodiscard]] const Property& property() const { return property_; }
  [[nodiscard]] const Observation& observation() const { return observation_; }
  [[nodiscard]] const WideTables& tables() const { return engine_.tables(); }
  [[nodiscard]] Time now() const { return engine_.now(); }
  [[nodiscard]] Verdict verdict() const { return engine_.verdict(); }
  [[nodiscard]] Errc failure() const { return engine_.failure(); }
  [[nodiscard]] bool finished() const { return engine_.finished(); }
  [[nodiscard]] Outcome outcome() const { return engine_.outcome(); }

  /// The engine, with its states up to date.
  [[nodiscard]] const HeapEngine& current() const {
    if (cache_.active()) cache_.unload(engine_);
    return engine_;
  }

  /// The engine, for the caller to change.
  HeapEngine& take_over() {
    if (cache_.active()) cache_.unload(engine_);
    cache_.leave();
    return engine_;
  }

  /// No event can be stamped earlier, because of the least latency.
  Time& first_stamp() { return first_stamp_; }
  [[nodiscard]] Time first_stamp() const { return first_stamp_; }

  /// As a bound on stamps, which jitter may delay. Hidden events may make the true one later.
  [[nodiscard]] Time max_delay(unsigned sides = both_sides) const {
    const Time bound = current().max_delay(sides);
    return bound == no_deadline<Time> ? bound : bound + 2 * observation_.jitter;
  }

  [[gnu::noinline]] void reset(Time start) {
    cache_.leave();
    engine_.reset(start);
    if (refusal_ != Errc::none) engine_.progress = {.failure = refusal_};
    if (engine_.finished() || partial_.start == nullptr) return;
    first_stamp_ = start + (observation_.latency ? observation_.latency->earliest : 0);
    partial_.start(engine_, observation_);
  }

  [[gnu::always_inline]] Outcome exact(const Event* event, Time instant) {
    if (instant >= now() && (event == nullptr || EventAccess::alphabet(*event) == alphabet_) &&
        (cache_.stays_in_region(instant)
             ? event == nullptr || cache_.step_within_region(column(event), instant)
             : cache_.step_across_regions(column(event), instant))) [[likely]] {
      engine_.progress.now = instant;
      return Verdict::inconclusive;
    }
    return event == nullptr ? learn(nullptr, instant) : learn_event(*event, instant);
  }

  Outcome uncertain(const Event& event, Time earliest, Time latest) {
    if (partial_.step != nullptr) return observe_partially(&event, earliest, latest);
    if (earliest == latest) return exact(&event, latest);
    return take_over().uncertain(event, earliest, latest);
  }

 private:
  struct Refusable {};
  struct Partial {
    decltype(&start_partial) start = nullptr;
    decltype(&partial_step) step = nullptr;
  };

  /// A refused property is replaced by one that is never stepped.
  PropertyEngine(const Result<Property>& property, Refusable /*tag*/)
      : PropertyEngine{property ? *property : placeholder()} {
    refusal_ = property.error().code;
    reset(0);
  }

  static Property placeholder() {
    Tba anything;
    const auto only = anything.location("only").initial().accepting();
    anything.edge(only, only).on("any");
    return compile(anything).value();
  }

  static const Compiled& compiled(const Property& property) {
    return PropertyAccess::compiled(property);
  }

  /// The cache is only used where the column is the whole event.
  static std::size_t column(const Event* event) {
    return event == nullptr ? StepCache::tick : static_cast<std::size_t>(EventAccess::low(*event));
  }

  Outcome observe_partially(const Event* event, Time earliest, Time latest) {
    return partial_.step(engine_, observation_, first_stamp_, event, earliest, latest);
  }

  /// By value, so that callers need not keep the event in memory.
  [[gnu::noinline]] Outcome learn_event(Event event, Time instant) {
    return learn(&event, instant);
  }

  /// Has the engine take the step, and the cache record it.
  [[gnu::noinline]] Outcome learn(const Event* event, Time instant) {
    if (partial_.step != nullptr) return observe_partially(event, instant, instant);
    const bool known = cache_.active();
    const bool within_region = cache_.stays_in_region(instant);
    const StepCache::Place from = cache_.place();
    const Outcome result = take_over().exact(event, instant);
    if (result == Verdict::inconclusive && cache_.load(engine_) && known) {
      cache_.learn(from, within_region, column(event), instant);
    }
    return result;
  }

  mutable HeapEngine engine_;
  StepCache cache_;
  std::uint32_t alphabet_;
  Errc refusal_ = Errc::none;
  Partial partial_;
  Time first_stamp_ = 0;
  Observation observation_;
  Property property_;
};

}  // namespace timon::detail
