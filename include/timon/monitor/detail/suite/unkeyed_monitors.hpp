#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "timon/monitor/detail/suite/requirement_state.hpp"
#include "timon/monitor/detail/suite/skipping_monitors.hpp"

namespace timon::detail {

/// The monitors of a suite without keys. Besides their steps, it has all that looks at them or
/// replaces them, for which it first brings those up to date that have skipped inputs.
class UnkeyedMonitors : public SkippingMonitors {
 public:
  using SkippingMonitors::SkippingMonitors;

  /// The earliest `Monitor::deadline`, or `end_of_time`.
  Time deadline() {
    catch_up();
    Time earliest = end_of_time;
    for (const Slot& slot : slots_)
      earliest = lesser(earliest, slot.monitor.deadline().value_or(end_of_time));
    return earliest;
  }

  void close(Time now, std::uint64_t line) {
    for (Slot& slot : slots_) {
      if (!suite_.scoreboard.is_open(slot.id)) continue;
      wake(slot);
      detail::close(run(slot), now, line);
    }
  }

  void rebase(Time now, Time shift) {
    for (Slot& slot : slots_) {
      wake(slot);
      PropertyEngine& engine = MonitorAccess::engine(slot.monitor);
      engine.exact(nullptr, now);
      if (!timon::rebase(slot.monitor, shift).ok()) suite_.scoreboard.fail(Errc::time_backwards);
      slot.history.rebase(shift);
    }
    latest_ = greater(latest_, now) - shift;
  }

  void show_open(Time now, bool closed, const FindingCallback& visit) {
    const OpenObligations& obligations = suite_.obligations;
    for (Slot& slot : slots_) {
      if (!suite_.scoreboard.is_open(slot.id) ||
          (obligations.knows(slot.id) && !obligations.is_any_open(slot.id, now, closed)))
        continue;
      wake(slot);
      announce(run(slot), {{now}}, visit);
    }
  }

  void complete(Id id, Standing& standing) const {
    const PropertyEngine& engine = MonitorAccess::engine(slots_[id].monitor);
    standing.guarantee = engine.guarantee();
    standing.most_states = engine.most_states();
  }

  [[nodiscard]] Monitor<Property> monitor(Id id, Time now) const {
    Monitor<Property> copy = slots_[id].monitor;
    if (slots_[id].asleep) copy.advance(now);
    return copy;
  }

  [[nodiscard]] RequirementState state(Id id, Time now) const {
    RequirementState result{monitor(id, now), suite_.scoreboard.inputs(id),
                            suite_.scoreboard[id].violations};
    if (!suite_.scoreboard.is_open(id) || suite_.options.history == 0) return result;
    const auto entries = slots_[id].history.entries();
    result.log.assign(entries.begin(), entries.end());
    for (std::size_t k = 0; k < entries.size(); ++k) {
      for (const std::uint64_t word : slots_[id].history.further(k)) result.further.push_back(word);
    }
    if (const auto idle = idle_events(slots_[id])) result.log.push_back(*idle);
    return result;
  }

  /// `states` has one for each requirement.
  void restore(std::vector<RequirementState> states) {
    awake_.clear();
    latest_ = 0;
    for (Slot& slot : slots_) {
      RequirementState& saved = states[slot.id];
      slot.monitor = std::move(saved.monitor);
      slot.history.clear();
      slot.repeats = 0;
      auto word = saved.further.begin();
      for (const LogEntry& entry : saved.log) {
        if (!log(slot, entry)) break;
        for (std::uint64_t& place : slot.history.newest_further()) place = *word++;
      }
      suite_.scoreboard.restore(slot.id, slot.monitor.verdict(), saved.inputs, saved.violations);
      activate(slot);
    }
  }
};

}  // namespace timon::detail
