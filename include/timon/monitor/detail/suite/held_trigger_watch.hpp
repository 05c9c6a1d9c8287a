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

  /// A row like the last is left out, as it only lets time pass.
  void step(const direct::Names& names, Time instant, Tally& tally) {
    if (!values_.has_row(names)) count(values_.take(&names, instant), tally);
  }
  void catch_up(Time now, bool closed, Tally& tally) {
    count(values_.take(nullptr, now, closed), tally);
  }
  void rebase(Time shift) { values_.rebase(shift); }

 private:
  void count(Errc error, Tally& tally) {
    tally.is_complete &= error == Errc::none;
    values_.report(false, [&](Time /*instant*/, std::optional<bool> value) {
      tally.triggers += value == true ? 1U : 0U;
    });
  }

  HeldValues values_;
};

}  // namespace timon::detail
