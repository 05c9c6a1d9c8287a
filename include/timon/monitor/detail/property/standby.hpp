#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>

#include "timon/core/detail/impl.hpp"
#include "timon/core/detail/invariant.hpp"
#include "timon/monitor/detail/property/automata_engine.hpp"
#include "timon/monitor/detail/property/backlog.hpp"
#include "timon/monitor/detail/property/compiled.hpp"
#include "timon/monitor/detail/property/packed_events.hpp"
#include "timon/monitor/detail/property/step_budget.hpp"

namespace timon::detail {

// A file that only steps a monitor need not read these. Others include their headers.
class DirectEngine;
class HeldEngine;

/// Which engine takes the inputs, and what the other can do. Snapshots store these numbers.
enum class Mode : std::uint8_t {
  automata_alone = 0,
  /// The same before the first event. If that is uncertain, the direct engine follows after all.
  automata_until_uncertain = 1,
  /// The direct engine follows, to take over if they pass their limit or their `StepBudget`. It
  /// gets only the events that changed the reach-set. That is another trace with the same
  /// satisfying continuations, so any verdict on it is right.
  automata_before_direct = 2,
  /// The same, but the direct engine is proved earliest, so it also takes over if they are slow.
  automata_before_earliest_direct = 3,
  /// The automata are as they were before the backlog, and catch up at the first uncertain stamp.
  direct_before_automata = 4,
  /// The same, but the automata would start anew: the backlog has all events, or all those within
  /// the horizon of the formula.
  direct_before_new_automata = 5,
  direct_alone = 6,
  /// Values are held, and the engine for those takes the place of the direct one.
  held = 7,
};

/// All that a run of a property has besides its reach-sets: the direct engine, and the means to
/// change engines in the middle of a trace. Only one engine leads; the other follows through the
/// backlog, in batches or not at all.
struct Standby {
  static constexpr std::size_t batch = 256;

  Mode mode = Mode::automata_alone;
  bool informative = false;     ///< The verdict is no longer proved to be the earliest.
  bool saw_uncertain = false;   ///< The automata have taken an uncertain stamp.
  Vector<DirectEngine> engine;  ///< The direct one, once it is needed.
  Vector<HeldEngine> held_engine;
  Backlog backlog{};
  std::size_t backlog_limit = batch;  ///< The size at which the engine reviews it.
  Time backlog_shift = 0;    ///< How far the clock of suspended automata is ahead, after a rebase.
  std::uint64_t events = 0;  ///< Taken since `counted_from`, for the rate.
  Time counted_from = 0;
  /// The direct engine leads and may come to run out of memory, so the automata must stay able to
  /// catch up however long the backlog grows.
  bool keeps_long_backlog = false;
  PackedEvents
      long_backlog{};  ///< Then the events that they have missed before those in `backlog`.

  /// The time and outcome of the direct engine, or of that for held values.
  struct Progress {
    Time now;
    Verdict verdict;
    Errc failure;
  };

  Standby();
  Standby(const Standby& other);
  Standby(Standby&& other) noexcept;
  Standby& operator=(const Standby& other);
  Standby& operator=(Standby&& other) noexcept;
  ~Standby();

  [[nodiscard, gnu::pure]] Progress progress() const;
  [[nodiscard]] bool direct_leads() const { return mode >= Mode::direct_before_automata; }
  [[nodiscard]] bool direct_follows() const {
    return mode == Mode::automata_before_direct || mode == Mode::automata_before_earliest_direct;
  }
  [[nodiscard]] bool automata_follow() const { return direct_leads() && mode < Mode::direct_alone; }
  [[nodiscard]] const DirectEngine& direct() const {
    TIMON_ASSERT(!engine.empty());
    return *engine.data();
  }
  DirectEngine& direct() {
    TIMON_ASSERT(!engine.empty());
    return *engine.data();
  }

  [[nodiscard]] bool is_held() const { return mode == Mode::held; }
  [[nodiscard]] const HeldEngine& held() const { return *held_engine.data(); }
  HeldEngine& held() { return *held_engine.data(); }

  /// `start` is the first instant of a run with held values.
  void start_held(const Compiled& compiled, Time start);

  /// The same with the values of the run that has ended, from the instant of its verdict, so that a
  /// row at `now` can make an edge. If they would give a verdict again by `now`, it starts only
  /// there, so that one input reveals one verdict at most. Returns where it starts.
  Time restart_held(const Compiled& compiled, Time now);

  /// Changes to the mode `next` with an empty backlog. The follower must be up to date at `now`.
  void enter(Mode next, Time now) {
    mode = next;
    backlog.clear();
    long_backlog.clear();
    keeps_long_backlog = false;
    backlog_limit = batch;
    backlog_shift = 0;
    events = 0;
    counted_from = now;
  }

  [[nodiscard]] std::size_t missed_events() const { return long_backlog.size() + backlog.size(); }

  /// Visits the events that the follower has missed, oldest first, until `visit` returns false.
  /// Returns whether it never did.
  bool all_missed_events(std::predicate<const Backlog::Input&> auto visit) const {
    return long_backlog.all_of(visit) && std::ranges::all_of(backlog.inputs(), visit);
  }

  /// Gives the direct engine the backlog, and the silence up to `now`.
  void update_direct(const Compiled& compiled, Time now);

  /// Gives `automata` the backlog, and the silence up to `now`. False if they could not take it,
  /// or not within the `budget`, if there is one.
  [[gnu::cold]] bool update_automata(AutomataEngine& automata, std::uint32_t alphabet, Time now,
                                     StepBudget* budget) const {
    const auto take = [&](const Backlog::Input& input) {
      const Event event = EventAccess::make(alphabet, input.low, input.high);
      return automata.exact(&event, input.earliest) == Verdict::inconclusive &&
             (budget == nullptr || budget->pay(automata));
    };
    if (!all_missed_events(take) || now > last_instant - backlog_shift ||
        automata.exact(nullptr, now + backlog_shift) != Verdict::inconclusive)
      return false;
    automata.take_over().progress.now = now;
    return true;
  }

  /// Whether the direct engine would stay well within its memory, even with its windows full at the
  /// rate of events so far. It is a forecast: only then are the automata given up for good.
  [[nodiscard]] bool direct_will_fit(const Compiled& compiled, Time now) const;
};

}  // namespace timon::detail

#if TIMON_HAS_DEFINITIONS
#include "timon/monitor/detail/property/standby_impl.hpp"
#endif
