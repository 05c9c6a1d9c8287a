#pragma once

#include <cstddef>
#include <optional>

#include "timon/core/detail/invariant.hpp"
#include "timon/core/verdict.hpp"
#include "timon/evaluate/detail/direct/retirement.hpp"
#include "timon/evaluate/detail/engine/monitor_engine.hpp"

namespace timon::detail::direct {

/// Evaluates a formula on the trace itself, in three values: all of the direct engine that is the
/// same on the heap and in an arena.
template <Home H>
class Evaluation {
 public:
  /// All that changes from input to input.
  struct State {
    BasicProofs<H> proofs;
    BasicGates<H> gates;
    Time now = 0;
    Verdict verdict = Verdict::inconclusive;
    Errc failure = Errc::none;
    std::optional<Silence> deciding_silence;
    Position unread = 1;  ///< The first event whose observed value nobody has taken.
  };

  [[nodiscard]] const BasicProgram<H>& program() const { return *program_; }
  [[nodiscard]] Time now() const { return state_.now; }
  [[nodiscard]] Verdict verdict() const { return state_.verdict; }
  [[nodiscard]] Errc failure() const { return state_.failure; }
  [[nodiscard]] bool finished() const {
    return state_.verdict != Verdict::inconclusive || state_.failure != Errc::none;
  }
  [[nodiscard]] Outcome outcome() const {
    return state_.failure != Errc::none ? Outcome{state_.failure} : Outcome{state_.verdict};
  }

  /// No tick up to this one changes anything. It is quick, and never later than the deadline.
  [[nodiscard]] Time quiet_until() const {
    const Moment next = state_.proofs.timers.earliest();
    return next >= Timers::waiting ? end_of_time : last_tick_within(next);
  }

  /// Lets silence last for ever, and returns how much of it gave the verdict.
  std::optional<Silence> fall_silent() {
    if (!finished()) fire_timers(Timers::waiting);
    return state_.deciding_silence;
  }

 protected:
  /// `program` must outlive this.
  constexpr explicit Evaluation(const BasicProgram<H>* program) : program_{program} {}

  /// Starts with room for so many `positions`.
  [[gnu::noinline]] void start(Time instant, std::size_t positions) {
    BasicProofs<H>& proofs = state_.proofs;
    proofs.stamps.rearrange(positions, 0);
    proofs.stamps.clear();
    proofs.sets.assign(program_->nodes.size(), positions);
    proofs.nodes.assign(program_->nodes.size(), {});
    for (const Gate& gate : program_->top) {
      if (gate.op == Gate::Op::atom) proofs.nodes[gate.left].watched = 1;
    }
    proofs.timers.assign(program_->timers.size());
    proofs.silence = moment_of(instant);
    proofs.rules.clear();
    proofs.premises.clear();
    proofs.holds_first_event = true;
    state_.gates.reset(*program_);
    state_.now = instant;
    state_.failure = Errc::none;
    state_.deciding_silence.reset();
    state_.unread = 1;
    knows_inputs_ = false;
    judge();
  }

  /// Lets silence reach `instant`. True if that gives a verdict.
  [[gnu::always_inline]] bool pass_time(Time instant) {
    TIMON_ASSERT(!finished() && instant >= state_.now);
    const Moment moment = moment_of(instant);
    if (state_.proofs.timers.earliest() < moment && fire_timers(moment)) return true;
    state_.proofs.silence = moment;
    return false;
  }

  /// Takes an event that silence has reached, and for which there is room. Returns whether the true
  /// inputs may have changed.
  [[gnu::always_inline]] bool take_event(const Names& names, Between<Time> stamp,
                                         bool follows_exact) {
    TIMON_ASSERT(!finished() && stamp.earliest <= stamp.latest);
    TIMON_ASSERT(state_.proofs.silence == moment_of(stamp.earliest));
    Propagation<H> propagation{*program_, state_.proofs};
    const bool changed = state_.gates.step(*program_, names, stamp) || !knows_inputs_;
    if (changed) {
      propagation.read_inputs(state_.gates);
      knows_inputs_ = true;
    }
    propagation.take_event(stamp, follows_exact);
    return changed;
  }

  /// True if there is a verdict.
  [[gnu::always_inline]] bool decides() {
    TIMON_ASSERT(state_.verdict == Verdict::inconclusive);  // A verdict never changes.
    return state_.proofs.watched_is_proved && judge();
  }

  const BasicProgram<H>* program_;
  State state_;
  Retirement<H> retirement_;
  Array<H, bool> top_;

 private:
  /// Windows end one by one, so that a verdict falls at the very first that decides. True if one
  /// did.
  bool fire_timers(Moment until) {
    BasicProofs<H>& proofs = state_.proofs;
    for (Moment due = proofs.timers.earliest(); due < until; due = proofs.timers.earliest()) {
      Propagation<H>{*program_, proofs}.fire_timer();
      if (decides()) {
        state_.deciding_silence = silence_past(due);
        return true;
      }
    }
    return false;
  }

  [[gnu::noinline]] bool judge() {
    Propagation<H>{*program_, state_.proofs}.apply_rules();
    top_.resize(program_->top.size());
    const auto holds = [&](Id node) { return state_.proofs.nodes[node].holds_at_first; };
    for (Id id = 0; id < top_.size(); ++id)
      top_[id] = boolean_value(program_->top[id], top_.data(), holds);
    state_.verdict = top_[program_->violated]    ? Verdict::violated
                     : top_[program_->satisfied] ? Verdict::satisfied
                                                 : Verdict::inconclusive;
    return state_.verdict != Verdict::inconclusive;
  }

  bool knows_inputs_ = false;  // `Proofs::true_inputs` is up to date with the gates.
};

}  // namespace timon::detail::direct
