#pragma once

#include <optional>

#include "timon/core/detail/invariant.hpp"
#include "timon/evaluate/detail/engine/monitor_engine.hpp"

// Inputs that keep a period.
namespace timon::detail {

/// Checks the stamps of a trace. With a `Period` above 0, the first event may come at any instant,
/// and each other exactly one period after the last.
template <Time Period>
class SampleClock {
 public:
  [[nodiscard]] constexpr Time now() const { return now_; }
  [[nodiscard]] constexpr bool is_set() const { return has_input_ || now_ != 0; }
  /// When the next sample is due; empty before the first.
  [[nodiscard]] constexpr std::optional<Time> due() const {
    return has_sample_ ? std::optional{now_ + Period} : std::nullopt;
  }

  constexpr void reset(Time start) {
    now_ = start;
    has_input_ = has_sample_ = false;
  }

  [[nodiscard]] constexpr Errc refusal(Time instant, bool is_event) const {
    if (const Errc error = check_stamp(now_, instant, instant, 0); error != Errc::none)
      return error;
    const bool is_off = is_event ? instant != now_ + Period : instant > now_ + Period;
    return has_sample_ && is_off ? Errc::off_period : Errc::none;
  }

  /// For an input that was taken. Between samples that keep a period, advances do not count.
  constexpr void take(Time instant, bool is_event) {
    TIMON_ASSERT(refusal(instant, is_event) == Errc::none);
    if (is_event || !has_sample_) now_ = instant;
    has_input_ = true;
    has_sample_ = Period != 0 && (has_sample_ || is_event);
  }

 private:
  Time now_ = 0;
  bool has_input_ = false;
  bool has_sample_ = false;
};

/// Gives an engine only the events that keep the period. A time advance then only finds out whether
/// a sample is overdue, and the deadline is that of the next sample.
template <UnclockedEngine Inner, Time Period>
class Periodic {
 public:
  [[nodiscard]] constexpr Time ticks_per_second() const { return inner_.ticks_per_second(); }
  [[nodiscard]] constexpr Time now() const { return clock_.now(); }
  [[nodiscard]] constexpr Verdict verdict() const { return inner_.verdict(); }
  [[nodiscard]] constexpr Errc failure() const { return inner_.failure(); }
  [[nodiscard]] constexpr bool finished() const { return inner_.finished(); }
  [[nodiscard]] constexpr Outcome outcome() const { return inner_.outcome(); }
  [[nodiscard]] constexpr std::optional<Silence> deadline() const {
    const std::optional<Time> due = clock_.due();
    return due ? std::optional{Silence{*due, true}} : std::nullopt;
  }

  constexpr void reset(Time start) {
    clock_.reset(start);
    inner_.reset(start);
  }

  constexpr Outcome exact(const Event* event, Time instant) {
    if (finished()) return outcome();
    if (const Errc error = clock_.refusal(instant, event != nullptr); error != Errc::none)
      return error;
    if (event != nullptr) return noted(inner_.exact(event, instant), instant);
    clock_.take(instant, false);
    return Verdict::inconclusive;
  }

  /// For an engine that also takes events as bits.
  template <class Bits>
    requires requires(Inner& inner, const Bits& bits) { inner.take(bits, Time{}); }
  constexpr Outcome take(const Bits& bits, Time instant) {
    if (finished()) return outcome();
    const Errc error = clock_.refusal(instant, true);
    return error != Errc::none ? error : noted(inner_.take(bits, instant), instant);
  }

 private:
  constexpr Outcome noted(Outcome result, Time instant) {
    if (result.ok()) clock_.take(instant, true);
    return result;
  }

  SampleClock<Period> clock_;
  Inner inner_{};
};

}  // namespace timon::detail
