#pragma once

#include <optional>
#include <string_view>
#include <utility>

#include "timon/monitor/detail/engine/event_by_name.hpp"
#include "timon/monitor/detail/engine/partial_observation.hpp"
#include "timon/monitor/detail/property/automata_engine.hpp"
#include "timon/monitor/detail/property/sampling.hpp"
#include "timon/monitor/property.hpp"

namespace timon::detail {

/// The automata for a monitor with latency or hidden events, which only they can follow.
[[gnu::cold]] inline Result<SharedAutomata> automata_for_partial(const Compiled& compiled) {
  if (compiled.held)
    return fail(
        Errc::unsupported,
        {"Semantics::held needs exact stamps, so it takes no latency, jitter or hidden events"});
  if (compiled.options.engine != EngineChoice::direct) return compiled.automata();
  return fail(Errc::unsupported,
              {"latency and hidden events need automata; leave out EngineChoice::direct"});
}

/// The automata of a `Property`, stepped as an `Observation` says. It is the base of `ModelEngine`,
/// which has nothing else, and of `PropertyEngine`, which adds the engines for formulas.
class ObservedAutomata {
 public:
  [[nodiscard]] const Property& property() const { return property_; }
  [[nodiscard]] const Compiled& compiled() const { return PropertyAccess::compiled(property_); }
  [[nodiscard]] const Observation& observation() const { return observation_; }
  /// Up to date unless an engine for formulas leads.
  [[nodiscard]] const AutomataEngine& automata() const { return automata_; }
  /// No event can be stamped earlier, because of the least latency.
  [[nodiscard]] Time first_stamp() const { return first_stamp_; }
  [[nodiscard]] Time ticks_per_second() const { return compiled().ticks_per_second; }

  /// Keeps the message for an unknown name in `sampling.refusal`.
  [[gnu::noinline]] NamedEvent event_by_name(std::string_view name) {
    const Result<Event> event = property_.event(name);
    if (event) return {*event};
    sampling.refusal = event.error();
    return {.error = event.error().code};
  }

  /// An engine that would step `automata` for this monitor.
  [[nodiscard, gnu::cold, gnu::noinline]] AutomataEngine engine_for(SharedAutomata automata) const {
    if (!automata) return {};
    return {std::move(automata), compiled().options.max_states, observation_.latency.has_value(),
            caching_ && partial_.step == nullptr};
  }

 protected:
  explicit ObservedAutomata(const Property& property)
      : property_{property}, usual_{compiled().ready} {}

  /// A refused property is replaced by one that is never stepped.
  explicit ObservedAutomata(const Result<Property>& property)
      : ObservedAutomata{property ? *property : placeholder()} {
    refusal_ = property.error().code;
    sampling.refusal = property.error();
  }

  /// Comes before the first run. Only a program that calls it compiles the partial steps.
  void set_observation(const Observation& observation) {
    if (refusal_ != Errc::none) return;
    observation_ = compiled().with_losses(observation);
    refusal_ = check_observation(observation,
                                 [&](const Event& event) { return compiled().is_event(event); });
    if (!is_partial(observation)) return;
    partial_ = partial_steps;
    const auto automata = automata_for_partial(compiled());
    if (automata) usual_ = *automata;
    if ((needs_automata(observation) || compiled().held) && refusal_ == Errc::none)
      refusal_ = automata.error().code;
  }

  /// Makes `automata_` an engine for `automata`, unless it is one.
  void use_automata(const SharedAutomata& automata) {
    if (!automata_.steps(automata.get())) replace_engine(automata);
  }

  /// Starts a run. If the automata are to lead it, `apply_observation` must follow.
  void reset_automata(Time start) {
    first_stamp_ = start + (observation_.latency ? observation_.latency->earliest : 0);
    use_automata(usual_);
    if (usual_) automata_.reset(start);
    if (refusal_ != Errc::none) automata_.take_over().progress = {.failure = refusal_};
  }
  void apply_observation() {
    if (partial_.start != nullptr) partial_.start(automata_.take_over(), observation_);
  }

  /// These work out a step that the step cache has not taken.
  Outcome step_automata(const Event* event, Time instant) {
    return partial_.step != nullptr ? step_partially(event, instant, instant)
                                    : automata_.compute(event, instant);
  }
  Outcome step_automata(const Event* event, Time earliest, Time latest) {
    if (partial_.step != nullptr) return step_partially(event, earliest, latest);
    return earliest == latest ? automata_.compute(event, latest)
                              : automata_.uncertain(*event, earliest, latest);
  }

  /// `silence` in stamps, which jitter may delay.
  [[nodiscard]] std::optional<Silence> delayed(std::optional<Silence> silence) const {
    if (silence) silence->instant += observation_.jitter;
    return silence;
  }

  /// Whether `deadline` passes as soon as it is known that no further event happens at `now`.
  static bool passes_with(const std::optional<Silence>& deadline, Time now) {
    return deadline && deadline->passed && deadline->last_tick_before() <= now;
  }

  AutomataEngine automata_;
  Property property_;
  SharedAutomata usual_;  // Those with which a run starts; null if it starts without.
  Observation observation_ = compiled().with_losses({});
  PartialSteps partial_ =
      compiled().has_losses() ? ChannelAccess::steps(*compiled().options.channel) : PartialSteps{};
  Time first_stamp_ = 0;
  Errc refusal_ = Errc::none;
  bool caching_ = true;

 public:
  Sampling sampling{};  ///< For a monitor of its own. A suite samples for all of its monitors.

 private:
  [[gnu::cold, gnu::noinline]] void replace_engine(const SharedAutomata& automata) {
    automata_ = engine_for(automata);
  }

  Outcome step_partially(const Event* event, Time earliest, Time latest) {
    return partial_.step(automata_.take_over(), observation_, first_stamp_, event, earliest,
                         latest);
  }

  [[gnu::cold]] static Property placeholder() {
    Tba anything;
    const auto only = anything.location("only").initial().accepting();
    anything.edge(only, only).on("any");
    return compile(anything).value();
  }
};

}  // namespace timon::detail
