#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <utility>

#include "timon/core/detail/invariant.hpp"
#include "timon/evaluate/detail/direct/evaluation.hpp"
#include "timon/evaluate/detail/direct/repetition.hpp"
#include "timon/evaluate/detail/engine/monitor_engine.hpp"
#include "timon/signals/detail/batch.hpp"

namespace timon::detail {

/// The memory for four pending events: their stamps, and for each node a bit in the proved set and
/// one in its copy for retirement. Four events make that a whole number of bytes.
inline std::size_t bytes_for_four_events(const direct::Program& program) {
  return 4 * sizeof(direct::Stamps::Stamp) + program.nodes.size();
}

/// The direct engine on the heap, with short cuts for events that repeat. It trusts that events are
/// of the formula's alphabet.
class DirectEngine : public direct::Evaluation<direct::Storage::heap> {
  using Propagation = direct::Propagation<direct::Storage::heap>;

 public:
  /// Holding more than `max_bytes` for pending events ends monitoring with `Errc::capacity`.
  DirectEngine(std::shared_ptr<const direct::Program> program, Time ticks_per_second,
               std::size_t max_bytes)
      : Evaluation{program.get()},
        owner_{std::move(program)},
        ticks_per_second_{ticks_per_second},
        max_bytes_{max_bytes} {
    reset(0);
  }

  [[nodiscard]] const State& state() const { return state_; }
  /// For loading a snapshot. The next event then takes no short cut.
  State& state() {
    steady_until_ = -1;
    return state_;
  }
  [[nodiscard]] Time ticks_per_second() const { return ticks_per_second_; }
  /// The shortest silence that gives a verdict. It is tried on a copy, so this costs time in
  /// proportion to what is pending.
  [[nodiscard]] std::optional<Silence> deadline() const {
    if (state_.proofs.timers.earliest() >= direct::Timers::waiting) return std::nullopt;
    return DirectEngine{program_, state_}.fall_silent();
  }

  void reset(Time instant) {
    steady_until_ = -1;
    start(instant, direct::PositionSets::word_bits);
  }

  Outcome exact(const Event* event, Time instant) {
    if (event == nullptr) return take(nullptr, instant, instant);
    const auto names = direct::Names::of(*event);
    return take(&names, instant, instant);
  }

  /// Whether an exact event without further names only continues the last one, as most samples of
  /// a signal do: the gates read the same, and no window ends in between.
  [[nodiscard, gnu::always_inline]] bool repeats(const direct::Names& names, Time instant) const {
    return instant <= steady_until_ && instant >= state_.now &&
           direct::PositionSets::is_inside_word(state_.proofs.stamps.size()) &&
           state_.gates.repeats(*program_, names);
  }

  /// Takes an event that `repeats`.
  [[gnu::always_inline]] Verdict repeat(Time instant) {
    TIMON_ASSERT(!finished() && state_.now <= instant && instant <= steady_until_);
    direct::Proofs& proofs = state_.proofs;
    const direct::Position at = proofs.stamps.size();
    proofs.stamps.append_exact(instant);
    proofs.silence = direct::moment_of(instant);
    if (!repetition_.is_passive() || !state_.gates.stay(instant)) return propagate_repeat(instant);
    for (const Id node : repetition_.nodes()) proofs.sets.add_inside_word(node, at);
    state_.now = instant;
    return Verdict::inconclusive;
  }

  /// Whether a repetition of the last event is known to be passive: it proves some nodes at its own
  /// position, and nothing else. See `Repetition`.
  [[nodiscard]] bool is_passive() const { return repetition_.is_passive() && steady_until_ >= 0; }

  /// The last instant up to which any number of its repetitions are passive; negative for none.
  [[nodiscard]] Time passive_until() const {
    return is_passive() ? lesser(steady_until_, state_.gates.steady_until()) : -1;
  }

  /// Takes the leading `events` that are passive repetitions of the last, and returns how many. It
  /// needs `is_passive()`.
  [[gnu::always_inline]] std::size_t repeat_passively(Batch events) {
    TIMON_ASSERT(!finished() && is_passive());
    direct::Proofs& proofs = state_.proofs;
    const direct::Position first = proofs.stamps.size();
    const std::size_t most = lesser(events.size(), proofs.sets.capacity() - first);
    const std::size_t taken =
        state_.gates.stay_through(*program_, events.first(most), steady_until_);
    if (taken == 0) return 0;
    proofs.stamps.append_exact(events.first(taken));
    for (const Id node : repetition_.nodes()) proofs.sets.add_all(node, {first, first + taken});
    state_.now = events[taken - 1].instant;
    proofs.silence = direct::moment_of(state_.now);
    return taken;
  }

  /// Takes an event, or for null a time advance. A stamp that is refused changes nothing.
  [[gnu::noinline]] Outcome take(const direct::Names* names, Time earliest, Time latest) {
    if (finished()) return outcome();
    if (const Errc error = check_stamp(state_.now, earliest, latest, max_span<Time>);
        error != Errc::none)
      return error;
    earliest = greater(earliest, state_.now);
    const bool follows_exact = std::exchange(steady_until_, -1) >= 0;
    if (pass_time(earliest)) return state_.verdict;
    if (names != nullptr) {
      if (state_.proofs.stamps.full() && !retire_or_grow()) [[unlikely]]
        return state_.failure = Errc::capacity;
      if (take_event(*names, {earliest, latest}, follows_exact)) repetition_.forget();
      if (decides()) [[unlikely]]
        return state_.verdict;
      if (earliest == latest && names->further == nullptr) expect_repeats();
    }
    state_.now = earliest;
    return Verdict::inconclusive;
  }

  /// Subtracts `shift`, which is not later than `now()`, from every instant that is held.
  [[gnu::cold]] void rebase(Time shift) {
    steady_until_ = -1;
    direct::Proofs& proofs = state_.proofs;
    proofs.stamps.rebase(shift);
    for (direct::Goals& goals : state_.gates.goals) goals.rebase(shift);
    for (Id timer = 0; timer < program_->timers.size(); ++timer) {
      const direct::Moment due = proofs.timers[timer];
      if (due < direct::Timers::waiting) proofs.timers.set(timer, due - direct::moment_of(shift));
    }
    proofs.silence -= direct::moment_of(shift);
    state_.now -= shift;
  }

  /// For each node, the first position whose windows have not all ended.
  const Vector<direct::Position>& frontiers() {
    return retirement_.frontiers(*program_, state_.proofs);
  }

 private:
  /// Below this capacity, retiring would cost more than the steps in between.
  static constexpr std::size_t usual_capacity = 2048;

  /// A copy on which `deadline` lets silence pass. It does not own the program.
  DirectEngine(const direct::Program* program, const State& state) : Evaluation{program} {
    state_ = state;
  }

  [[nodiscard]] std::size_t bytes_for(std::size_t events) const {
    return events / 4 * bytes_for_four_events(*program_);
  }

  [[gnu::always_inline]] void expect_repeats() {
    steady_until_ = lesser(quiet_until(), last_instant);
  }

  [[gnu::noinline]] Verdict propagate_repeat(Time instant) {
    Propagation propagation{*program_, state_.proofs};
    const bool changed = state_.gates.repeat(*program_, instant);
    if (changed) {
      propagation.read_inputs(state_.gates);
      repetition_.forget();
    } else if (!repetition_.is_known()) {
      repetition_.work_out(*program_, state_.proofs);
    }
    propagation.take_repeat();
    if (decides()) [[unlikely]] {
      steady_until_ = -1;
      return state_.verdict;
    }
    expect_repeats();
    state_.now = instant;
    return Verdict::inconclusive;
  }

  /// Frees a position for the next event: retires old ones, and doubles the capacity unless that
  /// freed half of it. False if the memory limit forbids growth and less than an eighth was freed,
  /// as retiring again so soon would make steps slow.
  [[gnu::noinline]] bool retire_or_grow() {
    direct::Proofs& proofs = state_.proofs;
    TIMON_ASSERT(proofs.stamps.full());
    const std::size_t capacity = proofs.sets.capacity();
    const std::size_t goals = state_.gates.bytes();
    const bool can_grow = goals <= max_bytes_ && bytes_for(capacity) <= (max_bytes_ - goals) / 2;
    const direct::Position shift = capacity < usual_capacity && can_grow
                                       ? 0
                                       : retirement_.prepare(*program_, proofs, state_.unread);
    retirement_.rearrange(proofs, can_grow && 2 * shift < capacity ? 2 * capacity : capacity,
                          shift);
    state_.unread -= lesser(shift, state_.unread - 1);
    return goals <= max_bytes_ && (can_grow || 8 * shift >= capacity);
  }

  std::shared_ptr<const direct::Program> owner_;
  Time ticks_per_second_ = 0;
  std::size_t max_bytes_ = 0;
  Time steady_until_ = -1;  // The last event was exact, and up to then no timer is due.
  direct::Repetition repetition_;
};

static_assert(MonitorEngine<DirectEngine>);

}  // namespace timon::detail
