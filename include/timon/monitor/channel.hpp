#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <utility>

#include "timon/automaton/tba.hpp"
#include "timon/core/budget.hpp"

namespace timon {

struct Options;

namespace detail {
struct AutomatonPair;
struct ChannelAccess;
struct PartialSteps;
}  // namespace detail

/// How a log can differ from what happened; timon/monitor/channels.hpp makes one.
class Channel {
 public:
  /// Its `error()` tells of a mistake, which `compile` reports too.
  [[nodiscard]] constexpr const Tba& automaton() const { return automaton_; }

 private:
  friend detail::ChannelAccess;
  using Apply = void(detail::AutomatonPair&, const Options&, detail::Budget&);

  constexpr Channel(Tba automaton, Apply* apply, const detail::PartialSteps* steps)
      : automaton_{std::move(automaton)}, apply_{apply}, steps_{steps} {}

  Tba automaton_;
  // A channel brings its code along, so that a program without one does not compile it.
  Apply* apply_;
  const detail::PartialSteps* steps_;
};

namespace detail {

struct ChannelAccess {
  static Channel make(Tba automaton, Channel::Apply* apply, const PartialSteps* steps) {
    return {std::move(automaton), apply, steps};
  }
  /// Makes `pair` read logs instead of runs.
  static constexpr void apply(const Channel& channel, AutomatonPair& pair, const Options& options,
                              Budget& budget) {
    channel.apply_(pair, options, budget);
  }
  static const PartialSteps& steps(const Channel& channel) { return *channel.steps_; }
};

}  // namespace detail
}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
