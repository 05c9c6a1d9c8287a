#pragma once

#include <cstdint>
#include <optional>

#include "timon/monitor/detail/property/observed_automata.hpp"

namespace timon::detail {

/// The engine of a monitor of a timed automaton. It takes the steps that `PropertyEngine` takes for
/// such a property, but lacks the engines for formulas, so a program does not compile those.
class ModelEngine : public ObservedAutomata {
 public:
  // Any `TimedAutomaton` converts to a `Tba`.
  explicit ModelEngine(const Tba& automaton, const Options& options = {})
      : ObservedAutomata{compile(automaton, options)} {
    reset(0);
  }
  ModelEngine(const Tba& automaton, const Tba& complement, const Options& options = {})
      : ObservedAutomata{compile(automaton, complement, options)} {
    reset(0);
  }
  ModelEngine(const Tba& automaton, const Options& options, const Observation& observation)
      : ObservedAutomata{compile(automaton, options)} {
    set_observation(observation);
    reset(0);
  }
  ModelEngine(const Tba& automaton, const Tba& complement, const Options& options,
              const Observation& observation)
      : ObservedAutomata{compile(automaton, complement, options)} {
    set_observation(observation);
    reset(0);
  }

  [[nodiscard]] Time now() const { return automata_.now(); }
  [[nodiscard]] Verdict verdict() const { return automata_.verdict(); }
  [[nodiscard]] Errc failure() const { return automata_.failure(); }
  [[nodiscard]] bool finished() const { return automata_.finished(); }
  [[nodiscard]] Outcome outcome() const { return automata_.outcome(); }
  [[nodiscard]] std::optional<Silence> deadline() const { return delayed(automata_.deadline()); }
  [[nodiscard]] Guarantee guarantee() const {
    return property_.has_complement() ? Guarantee::earliest : Guarantee::informative;
  }

  [[gnu::noinline]] void reset(Time start) {
    sampling.memory.clear();
    reset_automata(start);
    apply_observation();
  }

  /// Declares that no further input has the stamp of the last, which may give a verdict.
  Outcome close() {
    return !finished() && passes_with(deadline(), now()) ? exact(nullptr, now() + 1) : outcome();
  }

  [[gnu::always_inline]] Outcome exact(const Event* event, Time instant) {
    if (automata_.look_up(event, instant) != nullptr) [[likely]]
      return Verdict::inconclusive;
    if (event == nullptr) return take_exact(nullptr, instant);
    return take_event(EventAccess::alphabet(*event), EventAccess::low(*event),
                      EventAccess::high(*event), instant);
  }

  [[gnu::always_inline]] Outcome uncertain(const Event& event, Time earliest, Time latest) {
    if (earliest == latest) return exact(&event, latest);
    if (partial_.step == nullptr && automata_.step_one_clock(event, earliest, latest))
      return Verdict::inconclusive;
    return take(&event, earliest, latest);
  }

  /// Any input. Automata have no more propositions than an `Event` holds.
  [[gnu::noinline]] Outcome take(const Event* event, Time earliest, Time latest,
                                 const std::uint64_t* /*further*/ = nullptr) {
    return step_automata(event, earliest, latest);
  }

  /// Subtracts `shift`, which is not later than `now()`, from every instant of the run.
  void rebase(Time shift) {
    automata_.take_over().progress.now -= shift;
    first_stamp_ = greater<Time>(first_stamp_ - shift, 0);
  }

 private:
  /// Apart from `take`, so that a program with exact stamps does not compile the uncertain steps.
  [[gnu::noinline]] Outcome take_exact(const Event* event, Time instant) {
    return step_automata(event, instant);
  }

  /// The event comes as three numbers, so that the caller can keep it in registers.
  [[gnu::noinline]] Outcome take_event(std::uint32_t alphabet, std::uint64_t low,
                                       std::uint64_t high, Time instant) {
    const Event event = EventAccess::make(alphabet, low, high);
    return step_automata(&event, instant);
  }
};

}  // namespace timon::detail
