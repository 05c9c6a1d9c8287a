#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <type_traits>

#include "timon/core/time.hpp"
#include "timon/core/verdict.hpp"
#include "timon/monitor/detail/engine/periodic.hpp"
#include "timon/monitor/detail/engine/stamps_in_ticks.hpp"

namespace timon {

/// What `timon gen` writes for a spec as a whole. Programs use its types `Inputs`, `Requirement`
/// and `Letter`; its other members are for `SpecMonitor`.
template <class S>
concept StaticSpec =
    requires(S& spec, const typename S::Inputs& inputs, typename S::Truths& truths) {
      requires std::is_enum_v<typename S::Requirement>;
      { S::size } -> std::convertible_to<std::size_t>;
      { spec.read(inputs, truths) } -> std::same_as<Errc>;
    };

/// The answer of a `SpecMonitor` to an input.
template <StaticSpec Spec>
class [[nodiscard]] Failures {
 public:
  constexpr Failures() = default;
  /// The same requirements, for an input that was refused.
  constexpr Failures(const Failures& failed, Errc refusal)
      : words_{failed.words_}, error_{refusal} {}

  /// The input was taken, and no requirement has failed.
  [[nodiscard]] constexpr bool none() const {
    std::uint32_t any = 0;
    for (const std::uint32_t word : words_) any |= word;
    return any == 0 && error_ == Errc::none;
  }

  /// Why the input was refused, or `Errc::none`.
  [[nodiscard]] constexpr Errc error() const { return error_; }

  /// Whether it has failed, at this input or since it last started: it is violated, its assumption
  /// is, or its monitor has run out of memory.
  [[nodiscard]] constexpr bool contains(typename Spec::Requirement requirement) const {
    const auto index = static_cast<std::size_t>(requirement);
    return index < Spec::size && (words_[index / 32] >> index % 32 & 1U) != 0;
  }

 private:
  template <StaticSpec>
  friend class SpecMonitor;

  constexpr void note(std::size_t index, Outcome outcome) {
    if (outcome != Verdict::inconclusive && outcome != Verdict::satisfied) [[unlikely]]
      words_[index / 32] |= std::uint32_t{1} << index % 32;
  }

  std::array<std::uint32_t, (Spec::size + 31) / 32> words_{};
  Errc error_ = Errc::none;
};

/// How one requirement of a `SpecMonitor` stands. Later releases may add members at the end.
struct SpecStanding {
  Verdict verdict = Verdict::inconclusive;
  Errc error = Errc::none;  ///< What has ended its monitoring.
  /// How often the condition of `G (condition -> ...)` has held, up to the verdict. Empty if the
  /// requirement has another form, or the condition looks ahead.
  std::optional<std::uint64_t> triggers{};
  /// The last such instant. After a violation it is that of a trigger which is to blame, for
  /// responses and with counters. Its low 32 bits are the reading of a wrapping counter.
  std::optional<Time> triggered_at{};
};

/// Monitors all requirements of a spec, without a heap. It is trivially copyable, and can be
/// `constinit`. An input that is refused changes nothing. With a period, that sample is then
/// still due: give it again with other values, or `reset`.
template <StaticSpec Spec>
class SpecMonitor {
 public:
  using Inputs = typename Spec::Inputs;
  using Requirement = typename Spec::Requirement;
  /// The requirements are numbered from 0, in the order of the spec.
  static constexpr std::size_t size = Spec::size;

  constexpr SpecMonitor() { start(0); }

  /// As the spec writes it; empty for no requirement.
  [[nodiscard]] static constexpr const char* name(Requirement requirement) {
    const auto index = static_cast<std::size_t>(requirement);
    return index < size ? Spec::names[index] : "";
  }

  /// One sample, for every requirement.
  template <Instant T>
  constexpr Failures<Spec> step(const Inputs& inputs, T stamp) {
    const detail::Ticks at = checked(stamp, true);
    if (at.error != Errc::none) return {failed_, at.error};
    return take(inputs, at.count);
  }

  /// No further sample came before `stamp`. With a period, it only tells whether one is overdue.
  template <Instant T>
  constexpr Failures<Spec> advance(T stamp) {
    const detail::Ticks at = checked(stamp, false);
    if (at.error != Errc::none) return {failed_, at.error};
    clock_.take(at.count, false);
    if constexpr (Spec::period == 0) {
      Spec::each(spec_, [&](std::size_t index, auto& watch) {
        failed_.note(index, watch.advance(at.count));
      });
    }
    return failed_;
  }

  /// Forgets the trace and the triggers.
  template <Instant T = Time>
  constexpr Failures<Spec> reset(T stamp = {}) {
    const detail::Ticks at = detail::start_of(stamp, tick_rate<T>());
    if (at.error != Errc::none) return {failed_, at.error};
    start(at.count);
    return failed_;
  }

  /// Lets one requirement take the next sample for the first of its trace. It keeps its triggers.
  constexpr void restart(Requirement requirement) {
    failed_ = {};
    Spec::each(spec_, [&](std::size_t index, auto& watch) {
      if (index == static_cast<std::size_t>(requirement)) watch.restart(clock_.now());
      failed_.note(index, watch.outcome());
    });
  }

  /// The instant of the last input, or with a period of the last sample.
  [[nodiscard]] constexpr Time now() const { return clock_.now(); }
  [[nodiscard]] constexpr Failures<Spec> failures() const { return failed_; }

  [[nodiscard]] constexpr SpecStanding standing(Requirement requirement) const {
    SpecStanding found{.error = Errc::bad_input};
    Spec::each(spec_, [&](std::size_t index, const auto& watch) {
      if (index == static_cast<std::size_t>(requirement))
        found =
            standing_of(watch.outcome(), watch.has_trigger, watch.triggers(), watch.triggered_at());
    });
    return found;
  }

  /// The last instant at which silence decides no requirement; empty if it never does. With a
  /// period, it is the instant at which the next sample is due.
  [[nodiscard]] constexpr std::optional<Time> deadline() const {
    std::optional<Time> first = clock_.due();
    if constexpr (Spec::period == 0) {
      Spec::each(spec_, [&](std::size_t /*index*/, const auto& watch) {
        const std::optional<Time> own = watch.deadline();
        if (own && (!first || *own < *first)) first = own;
      });
    }
    return first;
  }

 private:
  template <Instant T>
  static constexpr Time tick_rate() {
    static_assert(!Duration<T> || Spec::ticks_per_second != 0,
                  "this spec has no time unit: pass ticks, or give its bounds units");
    return Spec::ticks_per_second;
  }

  template <Instant T>
  [[nodiscard]] constexpr detail::Ticks checked(T stamp, bool is_sample) const {
    const detail::Ticks at =
        detail::instant_of(stamp, clock_.now(), clock_.is_set(), tick_rate<T>());
    return {at.count, at.error != Errc::none ? at.error : clock_.refusal(at.count, is_sample)};
  }

  [[gnu::noinline]] static constexpr SpecStanding standing_of(Outcome outcome, bool has_trigger,
                                                              std::uint64_t triggers,
                                                              Time instant) {
    return {outcome.verdict(), outcome.error(),
            has_trigger ? std::optional{triggers} : std::nullopt,
            triggers != 0 ? std::optional{instant} : std::nullopt};
  }

  constexpr void start(Time instant) {
    clock_.reset(instant);
    spec_.memory = {};
    failed_ = {};
    Spec::each(spec_, [&](std::size_t index, auto& watch) {
      watch.reset(instant);
      failed_.note(index, watch.outcome());
    });
  }

  /// All its calls are inlined, so that propositions go from the comparisons to the counters in
  /// registers.
  [[gnu::flatten]] constexpr Failures<Spec> take(const Inputs& inputs, Time instant) {
    typename Spec::Truths truths{};
    if (const Errc error = spec_.read(inputs, truths); error != Errc::none) return {failed_, error};
    clock_.take(instant, true);
    spec_.each_event(truths, [&](std::size_t index, auto& watch, const auto& names) {
      failed_.note(index, watch.sample(names, instant));
    });
    return failed_;
  }

  detail::SampleClock<Spec::period> clock_;
  Spec spec_{};
  Failures<Spec> failed_;
};

}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
