#pragma once

#include <concepts>
#include <cstdint>
#include <optional>

#include "timon/monitor/detail/generated/counter_engine.hpp"
#include "timon/monitor/monitor.hpp"

namespace timon::tables_v2 {

/// The `Condition` of a requirement that has no trigger.
struct NoTrigger {};

/// One requirement of a spec. `Condition` is the network for its trigger. If it is a response,
/// `ReplyWithin` is the longest delay that its window allows, and otherwise negative.
template <StaticProperty P, std::semiregular Condition = NoTrigger, Time ReplyWithin = -1>
class Watch {
 public:
  using Property = P;
  static constexpr bool has_trigger = !std::same_as<Condition, NoTrigger>;

  [[nodiscard]] constexpr Outcome outcome() const { return engine_.outcome(); }
  [[nodiscard]] constexpr std::uint64_t triggers() const { return triggers_; }
  [[nodiscard]] constexpr Time triggered_at() const { return triggered_at_; }
  [[nodiscard]] constexpr std::optional<Time> deadline() const {
    if (engine_.finished()) return std::nullopt;
    const std::optional<detail::Silence> silence = engine_.deadline();
    return silence ? std::optional{silence->last_tick_before()} : std::nullopt;
  }

  /// Forgets the trace, but not its triggers.
  constexpr void restart(Time start) {
    engine_.reset(start);
    condition_ = {};
  }
  constexpr void reset(Time start) {
    restart(start);
    triggers_ = 0;
  }

  /// The stamp is checked already.
  constexpr Outcome sample(const Names& names, Time instant) {
    if (engine_.finished()) return engine_.outcome();
    if constexpr (has_trigger) {
      if (condition_.step(names, instant)) {
        ++triggers_;
        triggered_at_ = instant;
      }
    }
    if constexpr (requires { engine_.sample(names, instant, triggered_at_); }) {
      return engine_.sample(names, instant, triggered_at_);
    } else if constexpr (requires { engine_.take(names, instant); }) {
      return blame(engine_.take(names, instant), instant);
    } else {
      const Event event = detail::EventAccess::make(P::tables.alphabet, names.low, names.high);
      return blame(engine_.exact(&event, instant), instant);
    }
  }

  constexpr Outcome advance(Time instant) {
    return engine_.finished() ? engine_.outcome() : blame(engine_.exact(nullptr, instant), instant);
  }

 private:
  /// A response fails where the window of its oldest unanswered trigger ends, and the engine still
  /// knows that deadline.
  constexpr Outcome blame(Outcome result, [[maybe_unused]] Time instant) {
    if constexpr (ReplyWithin >= 0) {
      const auto silence = result == Verdict::violated ? engine_.deadline() : std::nullopt;
      if (silence && silence->last_tick_before() < instant)
        triggered_at_ = silence->last_tick_before() - ReplyWithin;
    }
    return result;
  }

  std::uint64_t triggers_ = 0;
  Time triggered_at_ = 0;
  typename detail::InnerEngineOf<P>::type engine_{};
  [[no_unique_address]] Condition condition_{};
};

}  // namespace timon::tables_v2
