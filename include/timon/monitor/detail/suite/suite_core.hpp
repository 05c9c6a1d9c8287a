#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "timon/monitor/detail/suite/keyed_monitors.hpp"
#include "timon/monitor/detail/suite/unkeyed_monitors.hpp"

namespace timon::detail {

/// The clock of a suite. It checks each input before any monitor sees it.
class SuiteCore {
 public:
  Referee referee;
  Router router;
  Watchers watchers{referee, router};
  Instances instances{referee, router};

  [[gnu::cold]] SuiteCore(std::vector<SuiteEntry> requirements, const SuiteOptions& options,
                          FindingCallback callback)
      : referee{std::move(requirements), options, std::move(callback)} {
    for (const SuiteEntry& named : referee.requirements()) {
      router.add(named.property);
      if (const auto& latency = named.observation.latency) {
        first_stamp_ = greater(first_stamp_, latency->earliest);
      }
    }
    if (options.by_key) {
      instances.start();
    } else {
      watchers.start();
      if (referee.requirements().size() == 1) prepare_shortcut(referee.requirements()[0]);
    }
  }

  SuiteCore(const SuiteCore&) = delete;
  SuiteCore& operator=(const SuiteCore&) = delete;
  ~SuiteCore() = default;

  [[nodiscard]] Time now() const { return now_; }
  [[nodiscard]] Time first_stamp() const { return first_stamp_; }

  /// Not with keys.
  void restore(Time now, Time first_stamp, std::uint64_t inputs,
               std::vector<RequirementState> states) {
    now_ = now;
    first_stamp_ = first_stamp;
    referee.rewind(inputs);
    watchers.restore(std::move(states));
  }

  [[gnu::always_inline]] Outcome observe(std::span<const std::uint64_t> holds, Time earliest,
                                         Time latest, const Origin& origin) {
    if (holds.size() != 2 || holds[1] != 0 || holds[0] >= shortcut_below_ || earliest != latest ||
        earliest < now_ || earliest > last_instant || referee.finished()) {
      return take(&holds, earliest, latest, origin);
    }
    std::uint64_t low = holds[0];
    if ((alphabet_ & 1U) != 0) {
      if (low == 0 || (low & (low - 1)) != 0) return take(&holds, earliest, latest, origin);
      low = static_cast<std::uint64_t>(std::countr_zero(low));
    }
    const Event event = EventAccess::make(alphabet_, low);
    watchers.step_only(accept(earliest, earliest, origin).with(&event));
    return referee.outcome();
  }

  /// A tick if `holds` is null.
  [[gnu::noinline]] Outcome take(const std::span<const std::uint64_t>* holds, Time earliest,
                                 Time latest, const Origin& origin) {
    if (referee.finished()) return referee.outcome();
    if (earliest > latest) return Errc::empty_interval;
    if (latest < now_ || (holds != nullptr && latest < first_stamp_)) return Errc::time_backwards;
    earliest = greater(earliest, now_);
    if (latest > last_instant || latest - earliest > max_span<Time>) return Errc::overflow;
    if (holds == nullptr) {
      router.clear();
    } else if (!router.route(*holds)) {
      return Errc::foreign_event;
    }
    const Step input = accept(earliest, latest, origin);
    if (referee.options().by_key) {
      instances.advance(input);
      if (holds != nullptr) instances.observe(input, origin.key);
    } else {
      watchers.step(input, holds != nullptr);
    }
    return referee.outcome();
  }

  Outcome rebase(Time shift) {
    if (referee.finished()) return referee.outcome();
    for (const SuiteEntry& named : referee.requirements()) {
      if (shift < 0 || shift > greater<Time>(now_ - named.observation.jitter, 0)) {
        return Errc::time_backwards;
      }
    }
    watchers.rebase(now_, shift);
    instances.rebase(now_, shift);
    now_ -= shift;
    first_stamp_ = greater<Time>(first_stamp_ - shift, 0);
    return referee.outcome();
  }

 private:
  /// The names of a single requirement are those of the suite, so its events need no routing.
  void prepare_shortcut(const SuiteEntry& only) {
    const WideTables& tables = PropertyAccess::compiled(only.property).tables;
    if (first_stamp_ != 0 || (tables.decisions != nullptr && tables.possible != 1)) return;
    alphabet_ = tables.alphabet;
    shortcut_below_ = std::uint64_t{1} << lesser<std::size_t>(router.names().size(), 63);
  }

  [[gnu::always_inline]] Step accept(Time earliest, Time latest, const Origin& origin) {
    now_ = earliest;
    referee.count_input();
    return {nullptr, earliest, latest, origin.line != 0 ? origin.line : referee.inputs()};
  }

  Time now_ = 0;
  Time first_stamp_ = 0;  // No event is stamped before the least latency.
  std::uint64_t shortcut_below_ = 0;
  std::uint32_t alphabet_ = 0;
};

}  // namespace timon::detail
