#pragma once

#include <concepts>
#include <cstddef>
#include <deque>
#include <optional>
#include <utility>

#include "timon/evaluate/detail/held/held_run.hpp"

namespace timon::detail {

/// Works out the value of one formula at each instant of a trace of held values, and reports the
/// changes in order. The roots of its program prove the formula and its negation.
class HeldValues {
  using Cell = monotone::Cell;

 public:
  HeldValues(const monotone::SharedProgram& program, std::size_t names, std::size_t max_bytes)
      : run_{program, names}, max_bytes_{max_bytes} {}

  [[nodiscard]] const held::HeldRun& run() const { return run_; }
  /// The first cell whose value is not reported yet.
  [[nodiscard]] Cell unread() const { return unread_; }
  /// Whether the value that was last reported is true.
  [[nodiscard]] bool was_true() const { return last_ && *last_ == true; }
  /// Goes on from a snapshot. Instants before its last long pause are then reported wrongly, and
  /// the last value may be reported again unless it `was_true`.
  void restore(held::HeldRun run, Cell unread, bool was_true = false) {
    if (was_true) last_.emplace(true);
    run_ = std::move(run);
    unread_ = unread;
  }

  [[nodiscard]] bool has_row(const direct::Names& names) const {
    return run_.started && run_.has_row(names);
  }

  /// Takes a row, or for null a time advance. With `closes`, the last row then counts at its own
  /// instant.
  Errc take(const direct::Names* names, Time instant, bool closes = false) {
    if (run_.started) {
      monotone::CellClock& clock = run_.clock;
      run_.extend(clock.cell_of(instant) + (closes ? 1 : 0));
      if (instant - clock.instant > clock.longest_pause()) pauses_.push_back({clock, instant});
      clock.move_to(instant);
    }
    if (names != nullptr) run_.set_row(*names, instant);
    const Cell before = unread_;
    const Errc error = run_.trim_if_due(unread_, max_bytes_);
    for (std::size_t k = 0; unread_ != before && k < pauses_.size(); ++k)
      pauses_[k].start.cell -= before - unread_;
    return error;
  }

  /// As `EventValues::report`, but only where the value changes.
  void report(bool to_the_end, std::invocable<Time, std::optional<bool>> auto emit) {
    while (unread_ < run_.cells.known()) {
      Cell end = run_.cells.known();
      std::optional<bool> value;
      for (const bool truth : {true, false}) {
        const held::RunSet& proved = run_.cells.root(truth ? 0 : 1);
        const std::size_t place = proved.place_of(unread_);
        if (place == proved.runs.size()) continue;
        if (proved.runs[place].from <= unread_) value = truth;
        end = lesser(end, value == truth ? proved.runs[place].to + 1 : proved.runs[place].from);
      }
      if (!value && !to_the_end) return;
      if (!last_ || *last_ != value) emit(instant_of(unread_), value);
      last_.emplace(value);
      unread_ = end;
      while (!pauses_.empty() && pauses_.front().start.cell_of(pauses_.front().end) <= unread_)
        pauses_.pop_front();
    }
  }

  void rebase(Time shift) {
    run_.clock.instant -= shift;
    const auto move = [shift](Time& instant) {
      instant = greater(instant, shift - last_instant) - shift;
    };
    for (Pause& pause : pauses_) {
      move(pause.start.instant);
      move(pause.end);
    }
  }

 private:
  /// A pause between rows that the clock has cut short, kept to turn cells back into instants.
  struct Pause {
    monotone::CellClock start;
    Time end;
  };

  /// No pause that is kept has ended by `cell`.
  [[nodiscard]] Time instant_of(Cell cell) const {
    const monotone::CellClock& next = pauses_.empty() ? run_.clock : pauses_.front().start;
    if (cell > next.cell && !pauses_.empty()) return next.instant_of(cell, pauses_.front().end);
    return next.instant - next.cell / monotone::cells_per_tick + cell / monotone::cells_per_tick;
  }

  held::HeldRun run_;
  std::size_t max_bytes_;
  Cell unread_ = 0;
  std::optional<std::optional<bool>> last_;
  std::deque<Pause> pauses_;
};

}  // namespace timon::detail
