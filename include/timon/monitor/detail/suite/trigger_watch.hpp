#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/evaluate/detail/direct/gates.hpp"
#include "timon/monitor/detail/property/trigger.hpp"
#include "timon/monitor/detail/suite/tally.hpp"

namespace timon::detail {

/// Counts the triggers of one requirement on one trace of events, and times their replies.
class TriggerWatch {
 public:
  struct Waiting {
    Time instant = 0;
    std::uint64_t line = 0;
  };

  direct::Gates gates;
  /// The triggers without a reply, from `first_waiting` on. Those that have reached their windows
  /// will all get the same one, so the oldest of them stands for the others.
  std::vector<Waiting> waiting;
  std::size_t first_waiting = 0;

  /// `trigger` must outlive this.
  explicit TriggerWatch(const Trigger& trigger) : trigger_{&trigger} {
    gates.reset(*trigger.gates);
  }

  /// Whether the last event, if it came again, would change nothing at all.
  [[nodiscard]] bool is_at_rest() const { return quiet_until_ == end_of_time && !is_trigger_; }
  /// Whether it is as good as a new one.
  [[nodiscard]] bool is_fresh() const {
    return trigger_->settles_after == 0 && first_waiting == waiting.size();
  }

  /// For an uncertain stamp, the caller has cleared `tally.is_exact`.
  [[gnu::always_inline]] void step(const direct::Names& names, Between<Time> stamp,
                                   const Origin& origin, Tally& tally) {
    const bool repeats =
        repeats_ != 0 && names.further == nullptr && gates.repeats(*trigger_->gates, names);
    if (!repeats || stamp.latest > quiet_until_) take(names, repeats, stamp, origin, tally);
    tally.triggers += is_trigger_ ? 1U : 0U;
  }

  /// For an event that is the last one again. False if it needs `step`, as gates may change.
  [[gnu::always_inline]] bool repeat(Between<Time> stamp, std::uint64_t line, Tally& tally) {
    if (repeats_ <= trigger_->settles_after || stamp.earliest != stamp.latest) return false;
    if (stamp.latest > quiet_until_)
      time_replies(gates[trigger_->reply], stamp.latest, {.line = line}, tally);
    tally.triggers += is_trigger_ ? 1U : 0U;
    return true;
  }

  /// The events are on consecutive lines, and there is at least one.
  [[gnu::always_inline]] void step(Batch events, std::uint64_t first_line, Tally& tally) {
    std::size_t k = 0;
    if (can_use_table()) {
      k = events.size() - 1;  // The last brings the gates up to date.
      step_by_table(events.first(k), first_line, tally);
    }
    while (k < events.size()) {
      step({events[k].names}, {events[k].instant, events[k].instant}, {.line = first_line + k},
           tally);
      k = take_repeats(events, k + 1, first_line, tally);
    }
  }

  void rebase(Time shift) {
    for (direct::Goals& goals : gates.goals) goals.rebase(shift);
    for (Waiting& trigger : waiting) trigger.instant = direct::shifted(trigger.instant, shift);
    repeats_ = 0;
  }

 private:
  /// A trigger with a table has only temporal gates that never lose a goal. Once each has one, no
  /// later event changes it, so the gates may miss the events that the table takes.
  [[nodiscard]] bool can_use_table() const {
    if (trigger_->truth_table.empty()) return false;
    const direct::Program& program = *trigger_->gates;
    for (std::size_t k = 0; k < program.timed_gates.size(); ++k) {
      if (program.gates[program.timed_gates[k]].is_temporal() && gates.goals[k].groups().empty())
        return false;
    }
    return true;
  }

  [[gnu::always_inline]] void step_by_table(Batch events, std::uint64_t line, Tally& tally) {
    const std::uint8_t* const table = trigger_->truth_table.data();
    const std::uint64_t read = trigger_->gates->read_names[0];
    std::uint64_t triggers = 0;
    if (trigger_->reply == no_id) {
      for (const PlainEvent& event : events) triggers += table[event.names & read];
    } else {
      // No gate is still settling, so `time_replies` may treat every event as a repeated one.
      repeats_ = trigger_->settles_after + 1;
      unsigned last = ~0U;
      for (const PlainEvent& event : events) {
        const unsigned values = table[event.names & read];
        if (std::exchange(last, values) != values || event.instant > quiet_until_) {
          is_trigger_ = (values & Trigger::condition_bit) != 0;
          time_replies((values & Trigger::reply_bit) != 0, event.instant, {.line = line}, tally);
        }
        triggers += values & Trigger::condition_bit;
        ++line;
      }
    }
    tally.triggers += triggers;
    repeats_ = 0;
  }

  /// Takes the events from `k` on that repeat the one before and change no gate. Returns their end.
  [[gnu::always_inline]] std::size_t take_repeats(Batch events, std::size_t k,
                                                  std::uint64_t first_line, Tally& tally) {
    const std::uint64_t read = trigger_->gates->read_names[0];
    const std::uint64_t names = events[k - 1].names;
    const auto is_same = [&] {
      return k < events.size() && ((events[k].names ^ names) & read) == 0;
    };
    while (quiet_until_ < 0 && is_same() &&
           repeat({events[k].instant, events[k].instant}, first_line + k, tally))
      ++k;
    const std::size_t first_quiet = k;
    if (quiet_until_ >= 0) {
      while (is_same() && events[k].instant <= quiet_until_) ++k;
    } else if (trigger_->reply == no_id && repeats_ > 1 && tally.is_exact) {
      while (is_same() && gates.stay(events[k].instant)) ++k;
    }
    tally.triggers += is_trigger_ ? k - first_quiet : 0;
    return k;
  }

  [[gnu::always_inline]] void take(const direct::Names& names, bool repeats, Between<Time> stamp,
                                   const Origin& origin, Tally& tally) {
    const Trigger& trigger = *trigger_;
    if (repeats && tally.is_exact) {
      gates.repeat(*trigger.gates, stamp.latest);
    } else {
      gates.step(*trigger.gates, names, stamp);
    }
    repeats_ = repeats ? repeats_ + 1 : 1;
    is_trigger_ = gates[trigger.condition];
    quiet_until_ = repeats_ > trigger.settles_after ? end_of_time : -1;
    if (trigger.reply != no_id) time_replies(gates[trigger.reply], stamp.latest, origin, tally);
  }

  [[gnu::always_inline]] void time_replies(bool is_reply, Time now, const Origin& origin,
                                           Tally& tally) {
    const Trigger& trigger = *trigger_;
    if (is_trigger_ && !trigger.window.strict) add({now, origin.line});
    // While both hold in a row, each event answers itself. That is still the one reply.
    const bool goes_on = std::exchange(was_reply_, is_reply) && is_trigger_ &&
                         !trigger.window.strict && trigger.window.least == 0;
    if (is_reply && first_waiting != waiting.size()) answer(now, origin.key, !goes_on, tally);
    if (is_trigger_ && trigger.window.strict) add({now, origin.line});
    // From 0, the oldest trigger stands for all others at once, until it misses its deadline.
    const bool waits = first_waiting != waiting.size();
    const bool is_quiet = repeats_ > trigger.settles_after && (!is_reply || !waits) &&
                          (!is_trigger_ || trigger.window.least == 0);
    quiet_until_ = is_quiet ? end_of_time : -1;
    if (is_quiet && is_trigger_ && waits)
      quiet_until_ = waiting[first_waiting].instant + trigger.window.most;
  }

  [[gnu::always_inline]] void add(Waiting fresh) {
    drop_missed(fresh.instant);
    const Time least = trigger_->window.least;
    while (waiting.size() - first_waiting >= 2 &&
           fresh.instant - waiting[first_waiting + 1].instant >= least) {
      waiting[first_waiting + 1] = waiting[first_waiting];
      ++first_waiting;
    }
    if (least == 0 && first_waiting != waiting.size()) return;
    if (2 * first_waiting >= waiting.size()) {
      waiting.erase(waiting.begin(), waiting.begin() + static_cast<std::ptrdiff_t>(first_waiting));
      first_waiting = 0;
    }
    Waiting& added = waiting.emplace_back();
    added.instant = fresh.instant;
    added.line = fresh.line;
  }

  /// A missed deadline is a violation, after which a monitor forgets what is pending.
  [[gnu::always_inline]] void drop_missed(Time now) {
    if (first_waiting != waiting.size() &&
        waiting[first_waiting].instant < now - trigger_->window.most)
      first_waiting = waiting.size();
  }

  [[gnu::always_inline]] void answer(Time now, std::string_view key, bool is_new, Tally& tally) {
    drop_missed(now);
    const direct::Distances& window = trigger_->window;
    for (; first_waiting != waiting.size() && now - waiting[first_waiting].instant >= window.least;
         ++first_waiting) {
      const Waiting& oldest = waiting[first_waiting];
      const Time spare = window.most + (window.open ? 1 : 0) - (now - oldest.instant);
      if (!tally.delays.empty() && std::exchange(is_new, false))
        tally.count_delay(now - oldest.instant, spare);
      if (spare < tally.closest.spare) tally.set_closest(spare, oldest.instant, {key, oldest.line});
    }
  }

  const Trigger* trigger_;
  std::size_t repeats_ = 0;  // How many events in a row the gates have read as the last.
  bool is_trigger_ = false;
  bool was_reply_ = false;
  Time quiet_until_ = -1;  // Up to then, that event again would change only the count.
};

}  // namespace timon::detail
