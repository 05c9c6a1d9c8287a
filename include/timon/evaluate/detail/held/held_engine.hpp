#pragma once

#include <cstddef>
#include <optional>

#include "timon/core/detail/invariant.hpp"
#include "timon/evaluate/detail/engine/monitor_engine.hpp"
#include "timon/evaluate/detail/held/held_run.hpp"

namespace timon::detail {

/// The verdict on a trace of held values, by three-valued evaluation in dense time. A row counts
/// only once it has lasted, if only for an instant, so every verdict falls as time passes.
class HeldEngine {
  using Cell = monotone::Cell;

 public:
  /// What a snapshot needs besides the run.
  struct Progress {
    Time now = 0;
    bool closed = false;  ///< No further row has the stamp `now`.
    Verdict verdict = Verdict::inconclusive;
    Errc failure = Errc::none;
    std::optional<Silence> deciding_silence{};
  };

  HeldEngine(const monotone::SharedProgram& program, std::size_t names, std::size_t max_bytes,
             Time start)
      : run_{program, names}, progress_{start, false, proved()}, max_bytes_{max_bytes} {}

  [[nodiscard]] const held::HeldRun& run() const { return run_; }
  held::HeldRun& run() { return run_; }
  [[nodiscard]] const Progress& progress() const { return progress_; }
  Progress& progress() { return progress_; }

  [[nodiscard]] Time now() const { return progress_.now; }
  [[nodiscard]] Verdict verdict() const { return progress_.verdict; }
  [[nodiscard]] Errc failure() const { return progress_.failure; }
  [[nodiscard]] bool finished() const {
    return verdict() != Verdict::inconclusive || failure() != Errc::none;
  }
  [[nodiscard]] Outcome outcome() const {
    return failure() != Errc::none ? Outcome{failure()} : Outcome{verdict()};
  }

  [[nodiscard, gnu::noinline]] std::optional<Silence> deadline() const {
    if (!run_.started || finished()) return std::nullopt;
    // By then every window of the past and the present has seen only the last row.
    const Cell until = run_.clock.cell + monotone::cells_per_tick * run_.clock.longest_pause();
    return decides(until) ? std::optional{shortest_silence(until)} : std::nullopt;
  }

  /// An instant up to which silence gives no verdict, from `now()` to the deadline. Finding the
  /// deadline costs time for every run that is pending. With many, this looks only as far ahead as
  /// the row has lasted, so that asking after every input stays cheap.
  [[nodiscard, gnu::noinline]] Time silent_until() const {
    if (quiet_until_ >= now()) return quiet_until_;
    if (run_.kept_runs > few_runs && !finished()) {
      const Time ahead = now() + lesser(now() - row_from_ + 1, last_instant - now());
      if (!decides(run_.clock.cell_of(ahead))) return ahead;
    }
    return last_before_deadline();
  }

  /// Up to this instant, advances and repetitions of the last row only let time pass. It is
  /// negative until the row has been repeated for a while.
  [[nodiscard]] Time quiet_until() const { return quiet_until_; }

  /// Takes a row, or for null a time advance.
  [[gnu::noinline]] Outcome take(const direct::Names* names, Time earliest, Time latest) {
    if (finished()) return outcome();
    if (const Errc error = check_stamp(now(), earliest, latest, end_of_time); error != Errc::none)
      return error;
    if (earliest != latest) return Errc::unsupported;
    if (names != nullptr && latest == now() && progress_.closed) return Errc::time_backwards;
    const bool repeats = run_.started && (names == nullptr || run_.has_row(*names));
    if (run_.started && (!repeats || latest > quiet_until_) && !move_to(latest, false))
      return outcome();
    progress_.closed &= latest == now();
    progress_.now = latest;
    if (repeats) {
      if (quiet_until_ < 0 && ++repeated_ >= many_repeats + run_.kept_runs)
        quiet_until_ = last_before_deadline();
    } else if (names != nullptr) {
      run_.set_row(*names, latest);
      row_from_ = latest;
      repeated_ = 0;
      quiet_until_ = -1;
    }
    return Verdict::inconclusive;
  }

  /// Lets the last row count at its own instant.
  Outcome close() {
    if (run_.started && !finished() && move_to(now(), true)) progress_.closed = true;
    return outcome();
  }

  /// Subtracts `shift`, which is not later than `now()`, from every instant.
  void rebase(Time shift) {
    if (finished() || (run_.started && !move_to(now(), progress_.closed))) return;
    run_.clock.instant = progress_.now -= shift;
    row_from_ = now();
    repeated_ = 0;
    quiet_until_ = -1;
  }

 private:
  /// Finding the deadline takes about as long as so many steps, and one more for each run that is
  /// pending. It pays only for a row that has been repeated as often.
  static constexpr std::size_t many_repeats = 32;
  static constexpr std::size_t few_runs = 64;

  [[nodiscard]] Verdict proved() const {
    if (!run_.cells.root(1).runs.empty()) return Verdict::violated;
    return run_.cells.root(0).runs.empty() ? Verdict::inconclusive : Verdict::satisfied;
  }

  [[nodiscard]] Time last_before_deadline() const {
    const std::optional<Silence> silence = deadline();
    return silence ? silence->last_tick_before() : end_of_time;
  }

  /// Whether the row would give a verdict if it lasted up to `until`. It changes nothing.
  [[nodiscard]] bool decides(Cell until) const {
    run_.extend(until);
    const bool decided = proved() != Verdict::inconclusive;
    run_.cells.undo();
    return decided;
  }

  /// The row gives a verdict if it lasts up to `until`. This finds the first cell that does.
  [[nodiscard, gnu::noinline]] Silence shortest_silence(Cell until) const {
    for (Cell open = run_.cells.known(); until - open > 1;) {
      const Cell middle = open + (until - open) / 2;
      (decides(middle) ? until : open) = middle;
    }
    const Cell ahead = until - 1 - run_.clock.cell;
    const bool is_at_tick = ahead % monotone::cells_per_tick < 2;
    const Time ticks = ahead / monotone::cells_per_tick + (is_at_tick ? 0 : 1);
    // Nested bounds can reach past the range of `Time`, and so past every stamp.
    return {run_.clock.instant + lesser(ticks, end_of_time - 1 - run_.clock.instant), is_at_tick};
  }

  /// Lets the row last up to `instant`, or `including` it. False if that ends monitoring.
  bool move_to(Time instant, bool including) {
    const Cell until = run_.clock.cell_of(instant) + (including ? 1 : 0);
    if (until <= run_.cells.known()) return true;
    TIMON_ASSERT(!finished() && run_.started && instant >= run_.clock.instant);
    run_.extend(until);
    progress_.verdict = proved();
    if (finished()) [[unlikely]] {
      run_.cells.undo();
      progress_.deciding_silence = shortest_silence(until);
      return false;
    }
    run_.clock.move_to(instant);
    Cell wanted = run_.cells.known();
    progress_.failure = run_.trim_if_due(wanted, max_bytes_);
    return !finished();
  }

  mutable held::HeldRun run_;  // `decides` leaves it as it was.
  Progress progress_;
  std::size_t max_bytes_;
  std::size_t repeated_ = 0;  // Inputs since the row changed.
  Time row_from_ = 0;         // When it changed.
  Time quiet_until_ = -1;
};

}  // namespace timon::detail
