#pragma once

#include <concepts>
#include <memory>
#include <optional>
#include <utility>

#include "timon/monitor/detail/engine/partial_observation.hpp"
#include "timon/monitor/detail/property/automata_engine.hpp"
#include "timon/monitor/property.hpp"

namespace timon::detail {

/// The engine of every monitor of a `Property`, alone or in a suite.
class PropertyEngine {
 public:
  /// All that tells one run from another, for many runs that take turns on one engine.
  using Parked = StoredReachSet;
  struct Shared {};

  explicit PropertyEngine(const Property& property) : PropertyEngine{property, false, true} {}
  /// For `park` and `resume`.
  PropertyEngine(const Property& property, Shared /*tag*/)
      : PropertyEngine{property, false, false} {}

  // A template, so that programs without an `Observation` do not compile its code.
  template <std::same_as<Observation> O>
  PropertyEngine(const Property& property, const O& observation)
      : PropertyEngine{property, observation.latency.has_value(), true} {
    observation_ = observation;
    refusal_ = check_observation(observation,
                                 [&](const Event& event) { return compiled().is_event(event); });
    if (is_partial(observation)) partial_ = {&start_partial, &partial_step};
    reset(0);
  }

  template <std::same_as<Tba> T>
  PropertyEngine(const T& automaton, const T& complement)
      : PropertyEngine{compile(automaton, complement), Refusable{}} {}

  [[nodiscard]] const Property& property() const { return property_; }
  [[nodiscard]] const Compiled& compiled() const { return PropertyAccess::compiled(property_); }
  [[nodiscard]] const Observation& observation() const { return observation_; }
  [[nodiscard]] const AutomataEngine& automata() const { return automata_; }
  [[nodiscard]] Time ticks_per_second() const { return compiled().ticks_per_second; }
  [[nodiscard]] Time now() const { return automata_.now(); }
  [[nodiscard]] Verdict verdict() const { return automata_.verdict(); }
  [[nodiscard]] Errc failure() const { return automata_.failure(); }
  [[nodiscard]] bool finished() const { return automata_.finished(); }
  [[nodiscard]] Outcome outcome() const { return automata_.outcome(); }
  /// No event can be stamped earlier, because of the least latency.
  [[nodiscard]] Time first_stamp() const { return first_stamp_; }

  /// In stamps, which jitter may delay. Hidden events may make the true one later.
  [[nodiscard]] std::optional<Silence> deadline() const { return delayed(automata_.deadline()); }

  /// After a verdict: the silence that would have been enough for it, if some would.
  [[nodiscard]] std::optional<Silence> deciding_silence() const {
    const HeapEngine& engine = automata_.current();
    const Time delay =
        greater(verdict() == Verdict::satisfied ? 0 : engine.max_delay(positive_side),
                verdict() == Verdict::violated ? 0 : engine.max_delay(negative_side));
    if (delay == no_deadline<Time>) return std::nullopt;
    return delayed(Silence::outlasting(now(), delay));
  }

  [[gnu::noinline]] void reset(Time start) {
    if (&automata_.automata() != compiled().automata.get())
      automata_ = engine_for(compiled().automata);
    automata_.reset(start);
    if (refusal_ != Errc::none) automata_.take_over().progress = {.failure = refusal_};
    if (finished() || partial_.start == nullptr) return;
    first_stamp_ = start + (observation_.latency ? observation_.latency->earliest : 0);
    partial_.start(automata_.take_over(), observation_);
  }

  [[gnu::always_inline]] Outcome exact(const Event* event, Time instant) {
    if (automata_.look_up(event, instant) != CachedStep::unknown) [[likely]]
      return Verdict::inconclusive;
    return event == nullptr ? compute(nullptr, instant) : compute_event(*event, instant);
  }

  Outcome uncertain(const Event& event, Time earliest, Time latest) {
    if (partial_.step != nullptr) return observe_partially(&event, earliest, latest);
    return automata_.uncertain(event, earliest, latest);
  }

  /// `shift` is not later than `now()`.
  void rebase(Time shift) {
    automata_.take_over().progress.now -= shift;
    first_stamp_ = greater<Time>(first_stamp_ - shift, 0);
  }

  void park(Parked& run) const { automata_.store(run); }
  void resume(const Parked& run) { automata_.restore(run); }

  /// An engine that would step `automata` for this monitor.
  [[nodiscard]] AutomataEngine engine_for(std::shared_ptr<const Automata> automata) const {
    return {std::move(automata), compiled().options.max_states, observation_.latency.has_value(),
            true};
  }
  /// Goes on from a snapshot, whose tables it keeps until the next `reset`.
  void restore(AutomataEngine automata, Time first_stamp) {
    automata_ = std::move(automata);
    first_stamp_ = first_stamp;
  }

 private:
  struct Refusable {};
  struct Partial {
    decltype(&start_partial) start = nullptr;
    decltype(&partial_step) step = nullptr;
  };

  PropertyEngine(const Property& property, bool latency, bool caching)
      : automata_{PropertyAccess::compiled(property).automata,
                  PropertyAccess::compiled(property).options.max_states, latency, caching},
        property_{property} {
    reset(0);
  }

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

  [[nodiscard]] std::optional<Silence> delayed(std::optional<Silence> silence) const {
    if (silence) silence->instant += observation_.jitter;
    return silence;
  }

  Outcome observe_partially(const Event* event, Time earliest, Time latest) {
    return partial_.step(automata_.take_over(), observation_, first_stamp_, event, earliest,
                         latest);
  }

  /// By value, so that callers need not keep the event in memory.
  [[gnu::noinline]] Outcome compute_event(Event event, Time instant) {
    return compute(&event, instant);
  }

  [[gnu::noinline]] Outcome compute(const Event* event, Time instant) {
    if (partial_.step != nullptr) return observe_partially(event, instant, instant);
    return automata_.compute(event, instant);
  }

  AutomataEngine automata_;
  Errc refusal_ = Errc::none;
  Partial partial_;
  Time first_stamp_ = 0;
  Observation observation_;
  Property property_;
};

}  // namespace timon::detail
