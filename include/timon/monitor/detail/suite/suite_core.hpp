#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "timon/monitor/detail/suite/keyed_monitors.hpp"
#include "timon/monitor/detail/suite/unkeyed_monitors.hpp"
#include "timon/monitor/detail/suite/values.hpp"

namespace timon::detail {

/// The clock of a suite. It checks each input before any monitor sees it.
class SuiteCore {
 public:
  SuiteContext context;
  UnkeyedMonitors unkeyed{context};
  KeyedMonitors keyed{context};
  Values values{context};

  [[gnu::cold]] SuiteCore(std::vector<SuiteEntry> requirements, const SuiteOptions& options,
                          FindingCallback callback, ValueCallback on_value)
      : context{options, std::move(requirements), std::move(callback), std::move(on_value)} {
    for (const SuiteEntry& named : context.requirements) {
      context.router.add(named.property);
      const Compiled& compiled = PropertyAccess::compiled(named.property);
      takes_any_event_ &= !named.property.alphabet().exclusive() && compiled.allows_all_events();
      if (const auto& latency = named.observation.latency) {
        first_stamp_ = greater(first_stamp_, latency->earliest);
      }
    }
    if (values.wanted()) values.start();
    if (options.by_key) {
      keyed.start();
    } else {
      unkeyed.start();
      if (context.requirements.size() == 1) prepare_shortcut(context.requirements[0]);
    }
  }

  SuiteCore(const SuiteCore&) = delete;
  SuiteCore& operator=(const SuiteCore&) = delete;
  ~SuiteCore() = default;

  [[nodiscard]] bool finished() const {
    return context.scoreboard.finished() &&
           (!values.wanted() || context.scoreboard.failure() != Errc::none);
  }
  [[nodiscard]] Time now() const { return now_; }
  [[nodiscard]] Time first_stamp() const { return first_stamp_; }

  /// Not with keys.
  void restore(Time now, Time first_stamp, std::uint64_t inputs,
               std::vector<RequirementState> states) {
    now_ = now;
    first_stamp_ = first_stamp;
    context.scoreboard = Scoreboard{states.size(), inputs};
    unkeyed.restore(std::move(states));
  }

  [[gnu::always_inline]] Outcome observe(std::span<const std::uint64_t> holds, Time earliest,
                                         Time latest, const Origin& origin) {
    if (holds.size() != 2 || holds[1] != 0 || holds[0] >= shortcut_below_ || earliest != latest ||
        earliest < now_ || earliest > last_instant || context.scoreboard.finished()) {
      return take(&holds, earliest, latest, origin);
    }
    std::uint64_t low = holds[0];
    if ((alphabet_ & 1U) != 0) {
      if (low == 0 || (low & (low - 1)) != 0) return take(&holds, earliest, latest, origin);
      low = static_cast<std::uint64_t>(std::countr_zero(low));
    }
    const Event event = EventAccess::make(alphabet_, low);
    unkeyed.step_only(accept(earliest, earliest, origin).with(&event));
    return context.scoreboard.outcome();
  }

  /// Whether it would refuse no event of a `Batch` that has only its names.
  [[nodiscard]] bool takes_batches() const {
    return takes_any_event_ && !context.options.by_key && first_stamp_ <= now_ && !finished();
  }

  /// The events are on consecutive lines. Returns how many it took before it `finished`.
  [[gnu::always_inline]] std::size_t observe_batch(Batch events, std::uint64_t first_line) {
    std::size_t taken = 0;
    while (taken < events.size() && !finished()) {
      if (shortcut_below_ != 0) {
        taken += unkeyed.step_only(events.subspan(taken), first_line + taken, now_);
      } else {
        const std::array<std::uint64_t, 2> words{events[taken].names};
        const std::span<const std::uint64_t> holds{words};
        take(&holds, events[taken].instant, events[taken].instant, {.line = first_line + taken});
        ++taken;
      }
    }
    return taken;
  }

  /// A tick if `holds` is null.
  [[gnu::noinline]] Outcome take(const std::span<const std::uint64_t>* holds, Time earliest,
                                 Time latest, const Origin& origin) {
    if (finished()) return context.scoreboard.outcome();
    if (const Errc error = check_stamp(now_, earliest, latest, max_span<Time>); error != Errc::none)
      return error;
    if (holds != nullptr && latest < first_stamp_) return Errc::time_backwards;
    earliest = greater(earliest, now_);
    if (holds == nullptr) {
      context.router.clear();
    } else if (!context.router.route(*holds)) {
      return Errc::foreign_event;
    }
    const Step input = accept(earliest, latest, origin);
    if (values.wanted())
      values.step(input, holds != nullptr, context.options.by_key ? origin.key : "");
    if (context.options.by_key) {
      keyed.advance(input);
      if (holds != nullptr) keyed.observe(input, origin.key);
    } else {
      unkeyed.step(input, holds != nullptr);
    }
    return context.scoreboard.outcome();
  }

  Outcome rebase(Time shift) {
    if (finished()) return context.scoreboard.outcome();
    for (const SuiteEntry& named : context.requirements) {
      if (shift < 0 || shift > greater<Time>(now_ - named.observation.jitter, 0)) {
        return Errc::time_backwards;
      }
    }
    unkeyed.rebase(now_, shift);
    keyed.rebase(now_, shift);
    values.rebase(now_, shift);
    now_ -= shift;
    first_stamp_ = greater<Time>(first_stamp_ - shift, 0);
    return context.scoreboard.outcome();
  }

 private:
  /// The names of a single requirement are those of the suite, so its events need no routing.
  void prepare_shortcut(const SuiteEntry& only) {
    const Compiled& compiled = PropertyAccess::compiled(only.property);
    if (first_stamp_ != 0 || !compiled.allows_all_events() || compiled.further_words() != 0 ||
        values.wanted())
      return;
    alphabet_ = compiled.tag;
    shortcut_below_ = std::uint64_t{1} << lesser<std::size_t>(context.router.names().size(), 63);
  }

  [[gnu::always_inline]] Step accept(Time earliest, Time latest, const Origin& origin) {
    now_ = earliest;
    context.scoreboard.count_inputs(1);
    return {nullptr, earliest, latest,
            origin.line != 0 ? origin.line : context.scoreboard.inputs()};
  }

  Time now_ = 0;
  Time first_stamp_ = 0;  // No event is stamped before the least latency.
  std::uint64_t shortcut_below_ = 0;
  std::uint32_t alphabet_ = 0;
  bool takes_any_event_ = true;
};

}  // namespace timon::detail
