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
template <Storage S>
class Evaluation {
 public:
  /// All that changes from input to input.
  struct State {
    BasicProofs<S> proofs;
    BasicGates<S> gates;
    Time now = 0;
    Verdict verdict = Verdict::inconclusive;
    Errc failure = Errc::none;
    std::optional<Silence> deciding_silence;
    Position unread = 1;  ///< The first event whose observed value nobody has taken.
  };

  [[nodiscard]] const BasicProgram<S>& program() const { return *program_; }
  [[nodiscard]] Time now() const { return state_.now; }
  [[nodiscard]] Verdict verdict() const { return state_.verdict; }
  [[nodiscard]] Errc failure() const { return state_.failure; }
  [[nodiscard]] bool finished() const {
    return state_.verdict != Verdict::inconclusive || state_.failure != Errc::none;
  }
  [[nodiscard]] Outcome outcome() const {
    return state_.failure != Errc::none ? Outcome{state_.failure} : Outcome{state_.verdict};
  }

  /// The last instant to which time can advance without a timer firing. It is found in constant
  /// time,
  /// and is never later than the deadline.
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
  constexpr explicit Evaluation(const BasicProgram<S>* program) : program_{program} {}

  /// Starts a run at `instant`, with a capacity of so many `positions`.
  [[gnu::noinline]] void start(Time instant, std::size_t positions) {
    BasicProofs<S>& proofs = state_.proofs;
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
    update_verdict();
  }

  /// Lets silence reach `instant`. True if that gives a verdict.
  [[gnu::always_inline]] bool pass_time(Time instant) {
    TIMON_ASSERT(!finished() && instant >= state_.now);
    const Moment moment = moment_of(instant);
    if (state_.proofs.timers.earliest() < moment && fire_timers(moment)) return true;
    state_.proofs.silence = moment;
    return false;
  }

  /// Takes an event. Time has passed up to its earliest instant, and a position is free for it.
  /// Returns whether the input nodes that hold may differ from those of the event before.
  [[gnu::always_inline]] bool take_event(const Names& names, Between<Time> stamp,
                                         bool follows_exact) {
    TIMON_ASSERT(!finished() && stamp.earliest <= stamp.latest);
    TIMON_ASSERT(state_.proofs.silence == moment_of(stamp.earliest));
    Propagation<S> propagation{*program_, state_.proofs};
    const bool changed = state_.gates.step(*program_, names, stamp) || !knows_inputs_;
    if (changed) {
      propagation.read_inputs(state_.gates);
      knows_inputs_ = true;
    }
    propagation.take_event(stamp, follows_exact);
    return changed;
  }

  /// Whether what has just been proved gives a verdict. Only a watched position can.
  [[gnu::always_inline]] bool decides() {
    TIMON_ASSERT(state_.verdict == Verdict::inconclusive);  // A verdict never changes.
    return state_.proofs.watched_is_proved && update_verdict();
  }

  const BasicProgram<S>* program_;
  State state_;
  Retirement<S> retirement_;
  Array<S, bool> top_;

 private:
  /// Windows end one by one, so that a verdict falls at the very first that decides. True if one
  /// did.
  bool fire_timers(Moment until) {
    BasicProofs<S>& proofs = state_.proofs;
    for (Moment due = proofs.timers.earliest(); due < until; due = proofs.timers.earliest()) {
      Propagation<S>{*program_, proofs}.fire_timer();
      if (decides()) {
        state_.deciding_silence = silence_past(due);
        return true;
      }
    }
    return false;
  }

  /// Evaluates the top of the program from what is proved at the first event. True for a verdict.
  [[gnu::noinline]] bool update_verdict() {
    Propagation<S>{*program_, state_.proofs}.apply_rules();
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
