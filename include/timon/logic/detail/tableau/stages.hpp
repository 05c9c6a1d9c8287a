#pragma once

#include <array>
#include <cstdint>

#include "timon/logic/detail/circuit/lowering.hpp"
#include "timon/logic/detail/tableau/branch.hpp"
#include "timon/logic/detail/tableau/clock_allocation.hpp"

namespace timon::detail {

/// The partial matches of a sequence, followed through one event: for each stage, one clock that
/// runs from the start of a match. Matches at later stages are older.
class Stages {
 public:
  /// `state` is what `commit` returned for the location.
  constexpr Stages(const Resources& own, Time state) : own_{own} {
    for (Id stage = 0; stage < size(); ++stage) {
      origins_[stage] = (state >> stage & 1) != 0 ? clock(stage) : vacant;
    }
  }

  [[nodiscard]] constexpr Id size() const { return own_.capacity; }
  [[nodiscard]] constexpr bool occupied(Id stage) const { return origins_[stage] != vacant; }

  /// Later stages have lower clocks, because values may only move down.
  [[nodiscard]] constexpr std::uint8_t clock(Id stage) const {
    return static_cast<std::uint8_t>(own_.first_clock + size() - 1 - stage);
  }

  /// The stage of the oldest match, or `no_id`.
  [[nodiscard]] constexpr Id oldest() const {
    Id stage = size() - 1;
    while (stage != no_id && !occupied(stage)) --stage;
    return stage;
  }

  /// `demanding` is as for `in_window`.
  constexpr void drop_expired(const Span& span, Branch& branch, bool demanding) {
    for (Id stage = oldest(); stage != no_id; stage = oldest()) {
      if (branch.holds(span.unexpired(clock(stage)), {.if_true = demanding, .lossless = true}))
        return;
      origins_[stage] = vacant;
    }
  }

  enum class Keep : std::uint8_t { oldest, newest };

  /// Moves the match at `stage` on by one, or out after the last stage. Two that meet become one.
  constexpr void promote(Id stage, Keep keep) {
    if (stage + 1 < size()) enter(stage + 1, origins_[stage], keep);
    origins_[stage] = vacant;
  }

  constexpr void start(Keep keep) { enter(0, 0, keep); }

  /// Gives the edge its assignments, and returns the state for its target.
  constexpr Time commit(Branch& branch) const {
    Time state = 0;
    for (Id stage = size(); stage-- > 0;) {
      if (!occupied(stage)) continue;
      state |= Time{1} << stage;
      branch.assign(clock(stage), origins_[stage]);
    }
    return state;
  }

 private:
  static constexpr std::uint8_t vacant = 255;

  constexpr void enter(Id stage, std::uint8_t origin, Keep keep) {
    if (keep == Keep::newest || !occupied(stage)) origins_[stage] = origin;
  }

  const Resources& own_;
  std::array<std::uint8_t, max_sequence_steps> origins_{};
};

}  // namespace timon::detail
