#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <utility>

#include "timon/core/detail/boxed.hpp"
#include "timon/core/detail/impl.hpp"
#include "timon/core/detail/invariant.hpp"
#include "timon/monitor/detail/property/observed_automata.hpp"
#include "timon/monitor/detail/property/standby.hpp"
#include "timon/monitor/property.hpp"
#include "timon/signals/detail/batch.hpp"

namespace timon::detail {

/// The engine of every monitor of a `Property`, alone or in a suite. It has the automata or the
/// direct engine take each input, and changes between them:
///
/// - Automata lead while they are fast, and otherwise while they may decide sooner.
/// - The direct engine takes over when they pass their limit or their `StepBudget`, or as soon as
///   they are slow if it is proved to be earliest too.
/// - That proof is for exact stamps, so the automata catch up at the first uncertain one. They also
///   do if the direct engine runs out of memory.
///
/// With held values, a third engine takes all inputs.
class PropertyEngine : public ObservedAutomata {
 public:
  /// All that tells one run from another, for many runs that take turns on one engine.
  struct Parked {
    StoredReachSet reach_set{};
    Mode mode = Mode::automata_alone;
    Boxed<Standby> standby{};
  };
  struct Shared {};

  explicit PropertyEngine(const Property& property) : ObservedAutomata{property} { reset(0); }

  /// An engine on which many runs take turns through `park` and `resume`. It builds the automata if
  /// it can, because a reach-set shows soonest that a run equals a new one and need not be kept.
  PropertyEngine(const Property& property, Shared /*tag*/) : ObservedAutomata{property} {
    caching_ = false;
    if (compiled().options.engine != EngineChoice::direct) {
      if (const auto automata = compiled().automata()) usual_ = *automata;
    }
    reset(0);
  }

  // A template, so that a braced list is not taken for an `Observation`.
  template <std::same_as<Observation> O>
  PropertyEngine(const Property& property, const O& observation) : ObservedAutomata{property} {
    set_observation(observation);
    takes_no_shortcut_ |= observation.jitter != 0;
    reset(0);
  }

  template <std::same_as<Tba> T>
  PropertyEngine(const T& automaton, const T& complement)
      : ObservedAutomata{compile(automaton, complement)} {
    reset(0);
  }

  [[nodiscard]] const Standby& standby() const { return standby_; }
  [[nodiscard]] bool direct_leads() const { return standby_.direct_leads(); }
  /// The largest reach-set so far, in any run.
  [[nodiscard]] std::size_t most_states() const { return most_states_; }

  [[nodiscard]] Time now() const {
    return direct_leads() ? standby_.progress().now : automata_.now();
  }
  [[nodiscard]] Verdict verdict() const {
    return direct_leads() ? standby_.progress().verdict : automata_.verdict();
  }
  [[nodiscard]] Errc failure() const {
    return direct_leads() ? standby_.progress().failure : automata_.failure();
  }
  [[nodiscard]] bool finished() const {
    return verdict() != Verdict::inconclusive || failure() != Errc::none;
  }
  [[nodiscard]] Outcome outcome() const {
    return failure() != Errc::none ? Outcome{failure()} : Outcome{verdict()};
  }
  [[nodiscard]] Guarantee guarantee() const {
    const bool proved =
        !standby_.informative && property_.has_complement() && !compiled().strategy.hides_relations;
    return proved ? Guarantee::earliest : Guarantee::informative;
  }

  /// In stamps, which jitter may delay. Hidden events may make the true one later.
  [[nodiscard]] std::optional<Silence> deadline() const;

  /// After a verdict: the silence that would have been enough for it, if some would.
  [[nodiscard]] std::optional<Silence> deciding_silence() const;

  void reset(Time start);

  /// Starts a new run after a verdict. Unlike `reset` it keeps a guarantee that has weakened, and
  /// the last row of held values. Returns the instant at which the new run starts.
  Time restart(Time start);

  /// Declares that no further input has the stamp of the last, which may give a verdict.
  Outcome close();

  [[gnu::always_inline]] Outcome exact(const Event* event, Time instant) {
    const StepCache::Effect* const effect = automata_.look_up(event, instant);
    if (effect == nullptr) [[unlikely]] {
      if (event == nullptr) return take(nullptr, instant, instant);
      return take_event(EventAccess::alphabet(*event), EventAccess::low(*event),
                        EventAccess::high(*event), instant);
    }
    if (event != nullptr && standby_.mode != Mode::automata_alone) [[unlikely]] {
      ++standby_.events;
      if (!effect->stutters)
        keep_cached(EventAccess::low(*event), EventAccess::high(*event), instant, *effect);
    }
    return Verdict::inconclusive;
  }

  struct BatchOutcome {
    std::size_t open = 0;                  ///< So many events have left the verdict open.
    Outcome next = Verdict::inconclusive;  ///< Of the one after them, if there is one.
  };

  /// Takes events up to the first verdict or error. The property has propositions, and allows every
  /// set of them. The events may be known to be `constant`, all with the same names.
  BatchOutcome take_batch(Batch events, bool constant = false);

  [[gnu::always_inline]] Outcome uncertain(const Event& event, Time earliest, Time latest) {
    if (earliest == latest) return exact(&event, latest);
    if (standby_.mode != Mode::automata_alone || partial_.step != nullptr ||
        !automata_.step_one_clock(event, earliest, latest))
      return take(&event, earliest, latest);
    most_states_ = greater(most_states_, automata_.size());
    return Verdict::inconclusive;
  }

  /// Any input. `further` has the propositions of the event from number 128 on, or is null for
  /// none.
  Outcome take(const Event* event, Time earliest, Time latest,
               const std::uint64_t* further = nullptr);

  /// Subtracts `shift`, which is not later than `now()`, from every instant of the run.
  void rebase(Time shift);

  /// Moves the current run into `run`. The engine must not be used until `resume` or `reset`.
  void park(Parked& run) {
    if (usual_) automata_.store(run.reach_set);
    run.mode = standby_.mode;
    if (!run.standby && run.mode > Mode::automata_until_uncertain) run.standby.emplace();
    if (run.standby) std::swap(standby_, *run.standby);
  }
  void resume(Parked& run) {
    if (usual_) automata_.restore(run.reach_set);
    standby_.informative = standby_.saw_uncertain = false;
    if (run.standby) {
      std::swap(standby_, *run.standby);
    } else if (!standby_.engine.empty() || standby_.backlog.size() != 0) {
      standby_ = {};
    }
    standby_.mode = run.mode;
  }

  /// Goes on from a snapshot, whose tables and program it keeps until the next `reset`.
  void restore(AutomataEngine automata, Standby standby, Time first_stamp);

 private:
  /// The most events in the backlog. Beyond that they are packed, or the automata are given up.
  static constexpr std::size_t max_backlog = 32'768;

  Outcome take_held(const Event* event, Time earliest, Time latest, const std::uint64_t* further);

  [[nodiscard]] Mode first_mode() const;

  /// Lets the direct engine lead from `now` on, in `mode`.
  void hand_over(Mode mode, Time now);

  /// Takes an exact event that the step cache does not know. The event comes as three numbers, so
  /// that the caller can keep it in registers.
  Outcome take_event(std::uint32_t alphabet, std::uint64_t low, std::uint64_t high, Time instant);

  /// Gives an exact event to the direct engine, which leads. There is no jitter, and the event is
  /// of the alphabet.
  [[gnu::always_inline]] inline Outcome take_checked(const direct::Names& names, Time instant);

  /// The automata lead. Takes the first `events` for as long as the cache knows their steps, and
  /// returns how many. If the direct engine follows, it takes only those that stutter.
  [[gnu::always_inline]] inline std::size_t take_cached(Batch events, bool constant);

  /// With held values, rows that repeat the last one before its deadline can be skipped. Returns
  /// the first row from `k` on that must be taken, which is the last of such a stretch.
  [[nodiscard]] std::size_t last_quiet_row(Batch events, std::size_t k) const;

  /// Takes the first `events` for as long as they are passive, and returns how many. It leaves to
  /// `take_checked` those for which `keep_for_automata` would shift the stamp or review the
  /// backlog.
  [[gnu::always_inline]] inline std::size_t take_passive(Batch events);

  Outcome take_by_automata(const Event* event, Time earliest, Time latest);

  /// Adds to the backlog an event whose step the automata have worked out, and which left the
  /// verdict open. The first event also settles whether the direct engine follows.
  void keep_computed(const Event* event, Time latest);

  /// The same for an event that the step cache has taken.
  void keep_cached(std::uint64_t low, std::uint64_t high, Time instant, StepCache::Effect effect);

  /// Gives a full backlog to the direct engine, and lets that lead if it is as early and faster. It
  /// is if the reach-set is large, since a step of the automata costs time for each state. It also
  /// is if most events change the reach-set, since it has to take those anyway; but that gains too
  /// little to keep a long backlog for.
  void review_automata(bool many_states);

  [[gnu::always_inline]] inline Outcome take_directly(const Event* event, Time earliest,
                                                      Time latest, const std::uint64_t* further);

  [[gnu::always_inline]] inline void keep_for_automata(const direct::Names& names, Time instant);

  /// The direct engine is proved earliest only for exact stamps. For an uncertain one, this lets
  /// the automata catch up and returns true. If they cannot, it weakens the guarantee.
  bool switch_to_automata_for(Time earliest, Time latest);

  /// Drops the events that suspended automata no longer need. If many are left, it gives up the
  /// automata, unless the direct engine may come to run out of memory; then it packs the events.
  void review_backlog();

  /// Lets the automata lead again. If they cannot, or not within the `budget` if there is one, the
  /// direct engine is alone from now on.
  bool catch_up(StepBudget* budget = nullptr);

  /// The automata have overdrawn their budget, so the direct engine goes on alone if it can.
  void give_up_automata();

  /// The direct engine has no memory left for this event. The automata take it instead and go on
  /// alone, if they can catch up.
  Outcome fall_back(const direct::Names& names, Time earliest, Time latest);

  Standby standby_;
  std::size_t most_states_ = 0;
  StepBudget budget_;  // Runs that take turns share it, so that it bounds their sum.
  bool takes_no_shortcut_ = compiled().held != nullptr;  // Or there is jitter.
};

}  // namespace timon::detail

#if TIMON_HAS_DEFINITIONS
#include "timon/monitor/detail/property/property_engine_impl.hpp"
#endif
