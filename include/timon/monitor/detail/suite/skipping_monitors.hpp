#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "timon/monitor/detail/suite/run.hpp"
#include "timon/monitor/detail/suite/stutter.hpp"
#include "timon/monitor/detail/suite/timer_queue.hpp"
#include "timon/monitor/property_monitor.hpp"

namespace timon::detail {

/// Steps one monitor for each requirement. Among several, one need not take every input at once:
///
/// - It *sleeps* through time advances and its idle event while those would only let its time pass.
/// - It *rests* on any other event that keeps coming, as the samples of signals do, until
///   `repetition_horizon`. The direct engine then catches up in one batch when it wakes.
///
/// No verdict can fall in either state, so each still falls at its input.
class SkippingMonitors : public SuitePart {
 public:
  using SuitePart::SuitePart;

  void start() {
    slots_.reserve(suite_.requirements.size());
    for (const SuiteEntry& named : suite_.requirements) {
      const Id id = count(slots_);
      slots_.push_back({{}, Monitor{named.property, named.observation}, id});
      awake_.push_back(id);
      detail::begin(run(slots_.back()));
    }
  }

  /// Must follow an assignment.
  void relink() {
    for (Slot& slot : slots_) timers_.relink(slot);
  }

  /// The whole step of a suite with one requirement, which never sleeps.
  [[gnu::always_inline]] void step_only(const Step& input) {
    detail::step(run(slots_.front()), input);
  }

  /// The router holds the event, if `is_event`.
  [[gnu::always_inline]] void step(const Step& input, bool is_event) {
    const bool is_exact = input.earliest == input.latest;
    if (is_event && (std::exchange(has_dozed_, false) || !suite_.router.repeats() || !is_exact))
      wake_for_change(is_exact);
    if (deferred_.size() == most_deferred) [[unlikely]]
      catch_up();
    while (Slot* const due = timers_.due(input.latest)) wake(*due);
    if (is_event && deferring_ != 0) deferred_.push_back({input.latest, input.line});
    if (is_event) {
      ++events_;
      latest_ = greater(latest_, input.latest);
    }
    if (!awake_.empty()) step_awake(input, is_event);
    if (is_event && slots_.size() > 1) note_last_event(input);
  }

  /// Afterwards a caller may step the monitors itself, through `run`.
  void wake_all() {
    for (Slot& slot : slots_) {
      wake(slot);
      slot.repeats = 0;
    }
  }
  Run run(Id id) { return run(slots_[id]); }

  /// Wakes those that owe their engines events. What reads the monitors needs this first.
  [[gnu::noinline]] void catch_up() {
    std::erase_if(resting_, [&](Id id) {
      if (slots_[id].defers) wake(slots_[id]);
      return !is_still_resting(slots_[id]);
    });
  }

 protected:
  struct Slot : Timer {
    Monitor<Property> monitor;
    Id id;
    bool asleep = false;
    std::uint64_t events_seen = 0;
    History history{};
    Event last{};               ///< With propositions, the last event that it took,
    std::uint32_t repeats = 0;  ///< and how often that was the same as the one before.
    bool rests = false;         ///< It is `asleep` on `last`.
    bool defers = false;        ///< It also owes the events from `first_deferred` on.
    bool is_listed = false;     ///< In `resting_`.
    std::size_t first_deferred = 0;
  };

  struct Deferred {
    Time instant;
    std::uint64_t line;
  };
  static constexpr std::size_t most_deferred = 256;

  [[gnu::noinline]] void step_awake(const Step& input, bool is_event) {
    if (awake_.size() > 1) std::ranges::sort(awake_);
    std::size_t still_awake = 0;
    for (const Id id : awake_) {
      if (!suite_.scoreboard.is_open(id)) continue;
      Slot& slot = slots_[id];
      const Event* const event = is_event ? suite_.router.event_for(id) : nullptr;
      detail::step(run(slot), input.with(event, suite_.router.further(id)));
      if (slots_.size() == 1 || !drop_off(slot, event)) awake_[still_awake++] = id;
    }
    awake_.erase(awake_.begin() + static_cast<std::ptrdiff_t>(still_awake), awake_.end());
  }

  /// After `event`, or a time advance for null. True if it sleeps or rests.
  bool drop_off(Slot& slot, const Event* event) {
    const PropertyEngine& engine = MonitorAccess::engine(slot.monitor);
    const bool is_concerned = suite_.router.concerns(slot.id);
    // After a new event of its own it only asks the cache, as working it out costs several steps.
    if (!is_concerned || *event != slot.last) {
      const Event* const idle = suite_.router.idle_event(slot.id);
      Time horizon = engine.automata().known_stutter_horizon(idle);
      if (horizon < 0 && !is_concerned && !engine.finished() && !is_partial(engine.observation()))
        horizon = stutter_horizon(engine, idle);
      if (horizon >= 0 && horizon >= engine.now()) {
        if (is_concerned) slot.last = *event;
        has_dozed_ |= is_concerned;
        return fall_asleep(slot, horizon);
      }
    }
    return event != nullptr && come_to_rest(slot, *event);
  }

  [[gnu::noinline]] void wake_for_change(bool is_exact) {
    for (const Id id : suite_.router.concerned()) {
      if (!slots_[id].rests) wake(slots_[id]);
    }
    std::erase_if(resting_, [&](Id id) {
      if (slots_[id].rests && (!is_exact || *suite_.router.event_for(id) != slots_[id].last))
        wake(slots_[id]);
      return !is_still_resting(slots_[id]);
    });
  }

  static bool is_still_resting(Slot& slot) { return slot.is_listed = slot.rests; }

  /// It tries ever more rarely while that fails. The first few repetitions are never left out, so
  /// short traces keep all their events in reasons.
  bool come_to_rest(Slot& slot, const Event& event) {
    slot.repeats = std::exchange(slot.last, event) == event ? slot.repeats + 1 : 0;
    if (slot.repeats < 8 || !std::has_single_bit(slot.repeats)) return false;
    const PropertyEngine& engine = MonitorAccess::engine(slot.monitor);
    if (engine.finished() || is_partial(engine.observation()) ||
        engine.compiled().alphabet.exclusive() || engine.compiled().further_words() != 0)
      return false;
    const Time horizon = repetition_horizon(engine, event);
    if (horizon <= engine.now()) return false;
    slot.repeats = 7;  // After a timer, it tries again at once.
    slot.events_seen = events_;
    slot.defers = engine.direct_leads() && !engine.standby().is_held();
    slot.first_deferred = deferred_.size();
    deferring_ += slot.defers ? 1 : 0;
    if (!std::exchange(slot.is_listed, true)) resting_.push_back(slot.id);
    timers_.set(slot, horizon);
    return slot.asleep = slot.rests = true;
  }

  /// They are passive, so nothing but a limit can end them.
  [[gnu::noinline]] void take_deferred(Slot& slot) {
    // NOLINTBEGIN(cppcoreguidelines-pro-type-member-init): only what is filled is used.
    std::array<PlainEvent, most_deferred> events;
    std::array<std::uint64_t, most_deferred> lines;
    // NOLINTEND(cppcoreguidelines-pro-type-member-init)
    std::size_t size = 0;
    for (const auto [instant, line] : std::span{deferred_}.subspan(slot.first_deferred)) {
      events[size] = {instant, EventAccess::low(slot.last)};
      lines[size++] = line;
    }
    const Run own = run(slot);
    const Outcome outcome = own.engine.take_batch({events.data(), size}).next;
    TIMON_ASSERT(!outcome.ok() || outcome == Verdict::inconclusive);
    if (!outcome.ok()) suite_.scoreboard.fail(outcome.error());
    for (std::size_t done = 0; done < size && can_log(own);) {
      const std::size_t more = lesser(size - done, slot.history.room());
      slot.history.append({events.data() + done, more}, lines.data() + done);
      done += more;
      if (done == size && !last_numbers_.empty()) log_numbers(own, last_numbers_.data());
    }
  }

  Run run(Slot& slot) {
    return {suite_, slot.id, {}, MonitorAccess::engine(slot.monitor), slot.history};
  }

  /// False if no log is kept.
  bool log(Slot& slot, const LogEntry& entry) {
    const bool kept = can_log(run(slot));
    if (kept) slot.history.append(entry);
    return kept;
  }

  bool fall_asleep(Slot& slot, Time horizon) {
    slot.events_seen = events_;
    slot.repeats = 0;
    timers_.set(slot, horizon);
    return slot.asleep = true;
  }

  void wake(Slot& slot) {
    if (!slot.asleep) return;
    if (slot.defers) take_deferred(slot);
    if (const auto idle = idle_events(slot)) log_idle(slot, *idle);
    if (!slot.rests && slot.events_seen != events_) slot.last = {};
    activate(slot);
  }

  void note_last_event(const Step& input) {
    const double* registers = suite_.sampling.registers;
    if (registers == nullptr) return last_numbers_.clear();
    last_event_ = {.earliest = input.earliest, .latest = input.latest, .line = input.line};
    last_numbers_.resize(suite_.sampling.sampler.register_count());
    for (double& number : last_numbers_) number = *registers++;
  }

  /// The last of the events stands by itself if it has numbers, so that a reason can give them.
  void log_idle(Slot& slot, const LogEntry& idle) {
    const bool has_numbers = !last_numbers_.empty() && slot.history.has_numbers() && idle.exists();
    if (!has_numbers || events_ - slot.events_seen > 1) log(slot, idle);
    if (!has_numbers) return;
    LogEntry last = last_event_;
    last.in_all = last.in_any = idle.in_all;
    if (log(slot, last)) log_numbers(run(slot), last_numbers_.data());
  }

  void activate(Slot& slot) {
    slot.asleep = slot.rests = false;
    if (std::exchange(slot.defers, false) && --deferring_ == 0) deferred_.clear();
    timers_.set(slot, end_of_time);
    awake_.push_back(slot.id);
  }

  /// Those that it has slept through. None of them lies beyond the horizon. With letters, all may
  /// have been time advances.
  [[nodiscard, gnu::always_inline]] std::optional<LogEntry> idle_events(const Slot& slot) const {
    if (!slot.asleep || slot.defers || slot.events_seen == events_ ||
        suite_.router.idle_event(slot.id) == nullptr) {
      return std::nullopt;
    }
    const PropertyEngine& engine = MonitorAccess::engine(slot.monitor);
    const bool letters = suite_.router.has_letters(slot.id);
    const Marks marks = slot.rests ? Marks::of(slot.last) : Marks{};
    return LogEntry{.earliest = engine.now(),
                    .latest = lesser(latest_, slot.quiet_until),
                    .in_all = marks,
                    .in_any = marks,
                    .extent = letters ? Extent::any_number : Extent::one_or_more};
  }

  std::vector<Slot> slots_;
  std::vector<Id> awake_;
  std::vector<Id> resting_;  // And some that have since woken.
  std::vector<Deferred> deferred_;
  std::size_t deferring_ = 0;  // How many slots do.
  bool has_dozed_ = false;     // One fell asleep on an event that wakes it if it comes again.
  TimerQueue<Slot> timers_;
  std::uint64_t events_ = 0;
  Time latest_ = 0;                   // No event so far is later.
  LogEntry last_event_;               // If it had numbers,
  std::vector<double> last_numbers_;  // and its registers.
};

}  // namespace timon::detail
