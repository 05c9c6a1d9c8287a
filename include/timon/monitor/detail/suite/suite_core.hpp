#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/core/detail/impl.hpp"
#include "timon/core/detail/invariant.hpp"
#include "timon/monitor/detail/suite/batched_monitors.hpp"
#include "timon/monitor/detail/suite/coverage_meter.hpp"
#include "timon/monitor/detail/suite/keyed_monitors.hpp"
#include "timon/monitor/detail/suite/margins.hpp"
#include "timon/monitor/detail/suite/unkeyed_monitors.hpp"
#include "timon/monitor/detail/suite/values.hpp"

namespace timon::detail {

/// Keeps the clock of a suite, checks each input before any monitor sees it, and hands it to all
/// parts that want it.
///
/// Copies and resets rest on assignment. So each member is a value or a `SuitePart`, and what it
/// points to is immutable and shared, unless `assign` relinks it.
class SuiteCore {
 public:
  SuiteContext context;
  UnkeyedMonitors unkeyed{context};
  KeyedMonitors keyed{context};
  Values values{context};
  Margins margins{context};
  CoverageMeter coverage{context};

  SuiteCore(std::vector<SuiteEntry> requirements, const SuiteOptions& options,
            SuiteCallbacks callbacks);

  SuiteCore(const SuiteCore& other) : context{other.context} { assign(other); }
  ~SuiteCore() = default;

  /// Takes all that `other` has, in the memory that it has itself. Both stem from one `make_suite`.
  void assign(const SuiteCore& other);

  /// Tells the callback of the verdicts that need no input. It has taken none.
  void announce_at_start();

  [[nodiscard]] bool finished() const {
    return context.scoreboard.finished() &&
           ((!values.wanted() && !margins.wanted()) || context.scoreboard.failure() != Errc::none);
  }
  [[nodiscard]] Time now() const { return now_; }
  [[nodiscard]] Time first_stamp() const { return first_stamp_; }

  /// No further event is stamped `now()`.
  [[nodiscard]] bool is_closed() const { return closed_at_ == now_; }
  /// The longest time from one input to the next.
  [[nodiscard]] Time longest_pause() const { return longest_pause_; }

  /// Not with keys.
  void restore(Time now, Time first_stamp, bool closed, std::uint64_t inputs,
               std::vector<RequirementState> states);

  [[gnu::always_inline]] Outcome observe(std::span<const std::uint64_t> holds, Time earliest,
                                         Time latest, const Origin& origin) {
    if (holds.size() != 2 || holds[1] != 0 || holds[0] >= shortcut_below_ || earliest != latest ||
        earliest < now_ || earliest > last_instant || context.scoreboard.finished()) {
      return needs_numbers_ && !finished() ? refuse_names()
                                           : take(&holds, earliest, latest, origin);
    }
    std::uint64_t low = holds[0];
    if ((alphabet_ & 1U) != 0) {
      if (low == 0 || (low & (low - 1)) != 0) return take(&holds, earliest, latest, origin);
      low = static_cast<std::uint64_t>(std::countr_zero(low));
    }
    const Event event = EventAccess::make(alphabet_, low);
    step_only(holds[0], accept(earliest, earliest, origin).with(&event));
    return context.scoreboard.outcome();
  }

  template <SampleValues V>
  [[gnu::always_inline]] Outcome sample(const V& row, Time earliest, Time latest,
                                        const Origin& origin) {
    if (finished()) return context.scoreboard.outcome();
    Sampler& sampler = context.sampling.sampler;
    return sampler.load(row) ? take_sample(earliest, latest, origin) : sampler.refusal().code;
  }

  /// The sampler has been loaded.
  Outcome take_sample(Time earliest, Time latest, const Origin& origin);

  Outcome close(const Origin& origin);

  /// Whether it would refuse no event of a `Batch` that has only its names.
  [[nodiscard]] bool takes_batches() const {
    return takes_any_event_ && !context.options.by_key && first_stamp_ <= now_ && !is_closed() &&
           !finished();
  }

  /// The events are on consecutive lines, and there are from 1 to `batch_capacity`. Returns how
  /// many it took before it `finished`.
  std::size_t observe_batch(Batch events, std::uint64_t first_line);

  /// Until the next call, events only let time pass for these requirements, as they have not
  /// started. With keys, that is so for the key of the event.
  void exclude(std::span<const Id> requirements);

  /// What reads the logs of the monitors needs this first.
  void catch_up() {
    leave_batches();
    unkeyed.catch_up();
  }

  /// A time advance if `holds` is null.
  Outcome take(const std::span<const std::uint64_t>* holds, Time earliest, Time latest,
               const Origin& origin);

  Outcome rebase(Time shift);

 private:
  /// Member by member. It leaves the timers and keys pointing into `other`.
  SuiteCore& operator=(const SuiteCore& other);

  /// The names of a single requirement are those of the suite, so its events need no routing.
  void prepare_shortcut();
  void end_shortcut() {
    shortcut_below_ = 0;
    only_ = nullptr;
  }

  /// Whether events only go to the monitors and the coverage.
  [[nodiscard]] bool is_plain() const {
    return !values.wanted() && !margins.wanted() && !context.options.pictures &&
           !context.options.obligations && !context.router.excludes_any();
  }

  /// Takes an event between two batches as a batch too, so that the logs need not catch up. If it
  /// cannot, it leaves the batches and returns false.
  bool take_between_batches(const std::span<const std::uint64_t>* holds, Between<Time> stamp,
                            const Origin& origin);
  void leave_batches();

  /// Gives an event to what is kept beside the verdicts.
  [[gnu::always_inline]] void measure(std::span<const std::uint64_t> holds, const Step& input,
                                      std::string_view key) {
    if (margins.wanted()) margins.step(holds, input.earliest, context.options.by_key ? key : "");
    if (context.options.pictures) {
      context.record.add(holds, context.sampling.registers,
                         {input.earliest, input.latest, 0, input.line});
    }
    if (coverage.wanted()) coverage.step(holds, input, key);
  }

  /// The router holds the event.
  void watch_obligations(const Step& input, std::string_view key);

  [[gnu::always_inline]] void step_only(std::uint64_t holds, const Step& input) {
    if (coverage.wanted()) coverage.step_only(holds, input);
    unkeyed.step_only(input);
  }

  /// The shortcuts do not look at `closed_at_`, so they end here.
  void mark_closed() {
    closed_at_ = now_;
    end_shortcut();
  }

  [[gnu::cold]] Outcome refuse_names() {
    context.sampling.sampler.refuse(
        {"the requirements need the values of their signals, so give them to sample, not to "
         "observe"});
    return Errc::bad_value;
  }

  /// A batch that is no longer than the longest pause has no longer one.
  void note_pauses(Time last, Batch events) {
    Time longest = longest_pause_;
    if (events.back().instant - last <= longest) return;
    for (const PlainEvent& event : events)
      longest = greater(longest, event.instant - std::exchange(last, event.instant));
    longest_pause_ = longest;
  }

  [[gnu::always_inline]] Step accept(Time earliest, Time latest, const Origin& origin) {
    if (earliest - now_ > longest_pause_ && context.scoreboard.inputs() != 0) [[unlikely]]
      longest_pause_ = earliest - now_;
    now_ = earliest;
    context.scoreboard.count_inputs(1);
    return {nullptr, earliest, latest,
            origin.line != 0 ? origin.line : context.scoreboard.inputs()};
  }

  BatchedMonitors batched_{context, unkeyed, coverage};
  unsigned single_events_ = 0;  // Since the last batch.
  Time now_ = 0;
  Time first_stamp_ = 0;  // No event is stamped before the least latency.
  std::uint64_t shortcut_below_ = 0;
  std::uint32_t alphabet_ = 0;
  const Compiled* only_ = nullptr;  // The same shortcut, for samples.
  Time closed_at_ = -1;
  Time longest_pause_ = 0;
  bool takes_any_event_ = true;
  bool needs_numbers_ = false;
  bool needs_exact_stamps_ = context.options.robustness;
};

}  // namespace timon::detail

#if TIMON_HAS_DEFINITIONS
#include "timon/monitor/detail/suite/suite_core_impl.hpp"
#endif
