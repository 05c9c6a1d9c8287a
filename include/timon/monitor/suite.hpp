#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/monitor/detail/suite/suite_core.hpp"
#include "timon/monitor/finding.hpp"

namespace timon {
namespace detail {
struct SuiteAccess;
}

/// Monitors named requirements on one trace, each with its own alphabet. docs/harness.md has the
/// rules for restarts and keys.
///
/// An event is a set of the suite's names. For a requirement over letters it is a time advance
/// unless it holds one of them; for one over propositions it is always an event.
///
/// An input that is refused changes nothing, unless `error()` then says that monitoring has
/// ended. Inputs return the verdict on the whole suite. A suite that was moved from can only be
/// assigned to. It serves one thread at a time, even when const.
///
/// A copy goes on as its source would, and shares only what is immutable, so it may serve another
/// thread. It has copies of the callbacks, which hear only of what comes later. A copy of the suite
/// of a `Checker` or `Session` reports to nobody until `set_callbacks`. A callback must not copy
/// or reset its suite.
class Suite {
 public:
  /// Bit i stands for `names()[i]`, as in `TraceInput::holds`.
  using Names = std::span<const std::uint64_t>;

  Suite(const Suite& other);
  Suite(Suite&& other) noexcept = default;
  Suite& operator=(const Suite& other);
  Suite& operator=(Suite&& other) noexcept = default;
  ~Suite() = default;

  /// Makes it as `make_suite` gave it, but for the callbacks, which stay as they are. They hear
  /// again of the verdicts that need no input. Values that are still open are dropped, so call
  /// `flush_values` first if you want them.
  void reset();

  /// Replaces both callbacks. `on_value` must be given exactly if `make_suite` had one; otherwise
  /// this gives an error and changes nothing.
  [[nodiscard]] Error set_callbacks(FindingCallback callback, ValueCallback on_value = {});

  /// The letters and propositions of all requirements.
  [[nodiscard]] std::span<const std::string> names() const { return core_->context.router.names(); }

  /// The event in which just these hold.
  [[nodiscard]] Result<std::vector<std::uint64_t>> event(
      std::initializer_list<std::string_view> holding) const {
    std::vector<std::uint64_t> bits(detail::greater<std::size_t>((names().size() + 63) / 64, 2));
    for (const std::string_view name : holding) {
      const auto number = core_->context.router.find(name);
      if (!number) {
        return detail::fail(Errc::foreign_event,
                            {"no requirement uses '", detail::excerpt(name), "'; the names are ",
                             detail::list_names(names())});
      }
      bits[*number / 64] |= std::uint64_t{1} << (*number % 64);
    }
    return bits;
  }

  template <Quantity T>
  Outcome observe(Names event, T instant, const Origin& origin = {}) {
    return observe(event, Between<T>{instant, instant}, origin);
  }

  template <Quantity T>
  [[gnu::always_inline]] Outcome observe(Names event, Between<T> interval,
                                         const Origin& origin = {}) {
    const detail::Ticks from = ticks(interval.earliest);
    const detail::Ticks to = ticks(interval.latest);
    if (from.error != Errc::none) return from.error;
    return to.error == Errc::none ? core_->observe(event, from.count, to.count, origin) : to.error;
  }

  /// The event that the values of the signals make, as with `Monitor::sample`. Requirements that
  /// calculate, and the robustness of comparisons, need this in place of `observe`.
  template <Quantity T>
  Outcome sample(std::initializer_list<NamedValue> values, T instant, const Origin& origin = {}) {
    return sample(std::span{values.begin(), values.size()}, Between<T>{instant, instant}, origin);
  }

  template <SampleValues Values, Quantity T>
  Outcome sample(const Values& values, T instant, const Origin& origin = {}) {
    return sample(values, Between<T>{instant, instant}, origin);
  }

  template <SampleValues Values, Quantity T>
  [[gnu::always_inline]] Outcome sample(const Values& values, Between<T> interval,
                                        const Origin& origin = {}) {
    const detail::Ticks from = ticks(interval.earliest);
    const detail::Ticks to = ticks(interval.latest);
    if (from.error != Errc::none) return from.error;
    return to.error == Errc::none ? core_->sample(values, from.count, to.count, origin) : to.error;
  }

  /// The run is over, so no further event happens at the instant of the last input. With held
  /// values, only this lets the last row count. A requirement that it decides is not restarted.
  Outcome finish(const Origin& origin = {}) { return core_->close(origin); }

  /// Lets time pass, for every key.
  template <Quantity T>
  Outcome advance(T instant, const Origin& origin = {}) {
    const detail::Ticks at = ticks(instant);
    return at.error == Errc::none ? core_->take(nullptr, at.count, at.count, origin) : at.error;
  }

  /// Violated if any requirement is, else outside the assumption if any is, and satisfied if all
  /// are.
  [[nodiscard]] Verdict verdict() const { return core_->context.scoreboard.verdict(); }

  /// Whether further inputs are ignored: all requirements are decided and neither values nor
  /// robustness are wanted, or there is an `error()`.
  [[nodiscard]] bool finished() const { return core_->finished(); }

  /// The error that ended monitoring, or `Errc::none`. `Errc::limit` is about `max_instances`.
  [[nodiscard]] Errc error() const { return core_->context.scoreboard.failure(); }

  /// The last tick at which silence gives no requirement and no key a verdict, as
  /// `Monitor::deadline`. It costs what theirs cost together.
  [[nodiscard]] std::optional<Time> deadline() const;

  /// How many inputs were taken.
  [[nodiscard]] std::uint64_t inputs() const { return core_->context.scoreboard.inputs(); }

  /// The earliest instant of the last input.
  [[nodiscard]] Time now() const { return core_->now(); }

  /// The longest time from one input to the next. Where it exceeds a window, that may hold no
  /// event.
  [[nodiscard]] Time longest_pause() const { return core_->longest_pause(); }

  /// Of a requirement, on the whole trace so far, whatever its verdict and restarts. With keys, it
  /// is the least over those that have come. Empty without `SuiteOptions::robustness`.
  [[nodiscard]] std::optional<Robustness> robustness(std::size_t requirement) const;

  [[nodiscard]] std::vector<Standing> standings() const;

  /// Whether the events so far demand something of a requirement, for any key, that only later
  /// events or time can settle. Empty if that is not known: a formula needs
  /// `SuiteOptions::obligations` from its first input on, and room within `Options::max_pending`.
  [[nodiscard]] std::optional<bool> is_open(std::size_t requirement) const;

  /// Gives `visit` an inconclusive finding for each monitor that still runs, but with
  /// `SuiteOptions::obligations` for none that is known to have nothing open. With keys, it gets
  /// the `most_instances` whose deadlines are nearest.
  void for_each_open(const FindingCallback& visit, std::size_t most_instances = 1000);

  /// At the end of a trace: gives the `ValueCallback` the values of all events that it has not
  /// had yet, the open ones as such.
  void flush_values();

  /// A copy of a requirement's monitor, to inspect. Empty with keys.
  [[nodiscard]] std::optional<Monitor<Property>> monitor(std::size_t requirement) const;

  /// As for a monitor.
  friend Outcome rebase(Suite& suite, Time shift) { return suite.core_->rebase(shift); }
  friend Error refusal(const Suite& suite) {
    return suite.core_->context.sampling.sampler.refusal();
  }

 private:
  friend detail::SuiteAccess;
  explicit Suite(std::unique_ptr<detail::SuiteCore> core);

  [[nodiscard]] bool by_key() const { return core_->context.options.by_key; }

  template <Quantity T>
  [[nodiscard]] detail::Ticks ticks(T instant) const {
    const auto& first = core_->context.requirements.front();
    return detail::to_ticks(instant, Duration<T> ? first.property.ticks_per_second() : 0);
  }

  std::unique_ptr<detail::SuiteCore> core_;
  std::shared_ptr<const detail::SuiteCore> initial_;  // Before any input, and without callbacks.
};

namespace detail {

struct SuiteAccess {
  static Suite wrap(std::unique_ptr<SuiteCore> core) { return Suite{std::move(core)}; }
  static SuiteCore& core(Suite& suite) { return *suite.core_; }
  static SuiteCallbacks& callbacks(Suite& suite) { return suite.core_->context.callbacks; }
  /// One of `Suite::standings`, without its coverage.
  static Standing standing(const Suite& suite, std::size_t requirement);
  /// With all its monitors up to date.
  static const SuiteCore& core(const Suite& suite) {
    suite.core_->catch_up();
    return *suite.core_;
  }
};

}  // namespace detail

/// `callback` gets each verdict as it falls, here already if it needs no input. All properties
/// must have ticks of one length.
///
/// `on_value` gets the values of each requirement and key in order of time, as soon as all earlier
/// ones are known. It must not call the suite, which then takes inputs even after all verdicts.
TIMON_IMPL Result<Suite> make_suite(std::vector<SuiteEntry> requirements,
                                    FindingCallback callback = {}, const SuiteOptions& options = {},
                                    ValueCallback on_value = {});

}  // namespace timon

#if TIMON_HAS_DEFINITIONS
#include "timon/monitor/detail/suite/suite_impl.hpp"
#endif

#include "timon/core/detail/restore_macros.inc"
