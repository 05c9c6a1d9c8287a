#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "timon/monitor/detail/suite/routing.hpp"
#include "timon/monitor/detail/suite/scoreboard.hpp"
#include "timon/monitor/detail/suite/stutter.hpp"
#include "timon/monitor/detail/suite/timer_queue.hpp"
#include "timon/monitor/property_monitor.hpp"

namespace timon::detail {

/// All that a suite knows about one requirement.
struct RequirementState {
  Monitor<Property> monitor;
  std::uint64_t inputs = 0;  ///< As in `Standing`.
  std::uint64_t violations = 0;
  std::vector<LogEntry> log{};
};

/// One monitor for each requirement. It sleeps through inputs that would only let its time pass.
class Watchers {
 public:
  /// Both must outlive this.
  Watchers(Referee& referee, Router& router) : referee_{referee}, router_{router} {}

  void start() {
    watchers_.reserve(referee_.requirements().size());
    for (const SuiteEntry& named : referee_.requirements()) {
      const Id id = count(watchers_);
      watchers_.push_back({{}, Monitor{named.property, named.observation}, id});
      awake_.push_back(id);
      referee_.begin(run(watchers_.back()));
    }
  }

  /// The whole step of a suite with one requirement, which never sleeps.
  [[gnu::always_inline]] void step_only(const Step& input) {
    referee_.step(run(watchers_.front()), input);
  }

  /// The router holds the event, if `is_event`.
  void step(const Step& input, bool is_event) {
    for (const Id id : router_.concerned()) wake(watchers_[id]);
    while (Watcher* const due = timers_.due(input.latest)) wake(*due);
    if (awake_.size() > 1) std::ranges::sort(awake_);
    if (is_event) {
      ++events_;
      latest_ = greater(latest_, input.latest);
    }
    std::size_t still_awake = 0;
    for (const Id id : awake_) {
      if (!referee_.is_open(id) || referee_.failure() != Errc::none) continue;
      referee_.step(run(watchers_[id]), input.with(is_event ? router_.event_for(id) : nullptr));
      if (router_.concerns(id) || !fall_asleep(watchers_[id])) awake_[still_awake++] = id;
    }
    awake_.resize(still_awake);
  }

  void rebase(Time now, Time shift) {
    for (Watcher& watcher : watchers_) {
      wake(watcher);
      PropertyEngine& engine = MonitorAccess::engine(watcher.monitor);
      engine.exact(nullptr, now);
      if (!timon::rebase(watcher.monitor, shift).ok()) referee_.fail(Errc::time_backwards);
      watcher.history.rebase(shift);
    }
    latest_ = greater(latest_, now) - shift;
  }

  void show_open(Time now, const FindingCallback& visit) {
    for (Watcher& watcher : watchers_) {
      if (!referee_.is_open(watcher.id)) continue;
      wake(watcher);
      referee_.show(run(watcher), now, visit);
    }
  }

  [[nodiscard]] Monitor<Property> monitor(Id id, Time now) const {
    Monitor<Property> copy = watchers_[id].monitor;
    if (watchers_[id].asleep) copy.advance(now);
    return copy;
  }

  [[nodiscard]] RequirementState state(Id id, Time now) const {
    const Standing standing = referee_.standing(id);
    RequirementState result{monitor(id, now), standing.inputs, standing.violations};
    if (!referee_.is_open(id) || referee_.options().history == 0) return result;
    const auto entries = watchers_[id].history.entries();
    result.log.assign(entries.begin(), entries.end());
    if (const auto idle = idle_events(watchers_[id])) result.log.push_back(*idle);
    return result;
  }

  /// `states` has one for each requirement.
  void restore(std::vector<RequirementState> states) {
    awake_.clear();
    latest_ = 0;
    for (Watcher& watcher : watchers_) {
      RequirementState& saved = states[watcher.id];
      watcher.monitor = std::move(saved.monitor);
      watcher.history.clear();
      for (const LogEntry& entry : saved.log) referee_.log_entry(run(watcher), entry);
      referee_.restore(watcher.id, watcher.monitor.verdict(), saved.inputs, saved.violations);
      rouse(watcher);
    }
  }

 private:
  struct Watcher : Timer {
    Monitor<Property> monitor;
    Id id;
    bool asleep = false;
    std::uint64_t events_seen = 0;
    History history{};
  };

  static Run<PropertyEngine> run(Watcher& watcher) {
    return {watcher.id, {}, MonitorAccess::engine(watcher.monitor), watcher.history};
  }

  bool fall_asleep(Watcher& watcher) {
    const PropertyEngine& engine = MonitorAccess::engine(watcher.monitor);
    if (watchers_.size() == 1 || engine.finished() || is_partial(engine.observation()))
      return false;
    const Time horizon = stutter_horizon(engine.current(), router_.idle_event(watcher.id));
    if (horizon < engine.now()) return false;
    watcher.events_seen = events_;
    timers_.set(watcher, horizon);
    return watcher.asleep = true;
  }

  void wake(Watcher& watcher) {
    if (!watcher.asleep) return;
    if (const auto idle = idle_events(watcher)) referee_.log_entry(run(watcher), *idle);
    rouse(watcher);
  }

  void rouse(Watcher& watcher) {
    watcher.asleep = false;
    timers_.set(watcher, end_of_time);
    awake_.push_back(watcher.id);
  }

  /// Those that it has slept through. None of them lies beyond the horizon. With letters, all may
  /// have been ticks.
  [[nodiscard]] std::optional<LogEntry> idle_events(const Watcher& watcher) const {
    if (!watcher.asleep || watcher.events_seen == events_ ||
        router_.idle_event(watcher.id) == nullptr) {
      return std::nullopt;
    }
    const PropertyEngine& engine = MonitorAccess::engine(watcher.monitor);
    const bool letters = engine.property().alphabet().exclusive();
    return LogEntry{.earliest = engine.now(),
                    .latest = lesser(latest_, watcher.quiet_until),
                    .extent = letters ? Extent::any_number : Extent::one_or_more};
  }

  Referee& referee_;
  Router& router_;
  std::vector<Watcher> watchers_;
  std::vector<Id> awake_;
  TimerQueue<Watcher> timers_;
  std::uint64_t events_ = 0;
  Time latest_ = 0;  // No event so far is later.
};

}  // namespace timon::detail
