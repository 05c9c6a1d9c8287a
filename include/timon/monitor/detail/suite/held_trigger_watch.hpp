#pragma once

#include <optional>

#include "timon/evaluate/detail/held/held_values.hpp"
#include "timon/monitor/detail/property/compiled.hpp"
#include "timon/monitor/detail/suite/tally.hpp"

namespace timon::detail {

/// Counts the stretches of time in which a condition on held values holds.
class HeldTriggerWatch {
 public:
  HeldTriggerWatch(const Trigger& trigger, const Compiled& compiled)
      : values_{trigger.held, compiled.alphabet.names().size(), compiled.max_pending_bytes()} {}

  /// For snapshots.
  HeldValues& values() { return values_; }
  [[nodiscard]] const HeldValues& values() const { return values_; }

  /// A row like the last is left out, as it only lets time pass.
  void step(const direct::Names& names, Time instant, Tally& tally) {
    if (!values_.has_row(names)) count(values_.take(&names, instant), tally);
  }
  void advance(Time now, Tally& tally) { count(values_.take(nullptr, now), tally); }

  /// For the end of the trace: also counts the stretches that follow one whose value is unknown.
  void conclude(Time now, bool closed, Tally& tally) {
    count(values_.take(nullptr, now, closed), tally, true);
  }

  void rebase(Time shift) { values_.rebase(shift); }

 private:
  void count(Errc error, Tally& tally, bool to_the_end = false) {
    tally.is_complete &= error == Errc::none;
    values_.report(to_the_end, [&](Time /*instant*/, std::optional<bool> value) {
      tally.triggers += value == true ? 1U : 0U;
    });
  }

  HeldValues values_;
};

}  // namespace timon::detail
