#pragma once

#include <cstddef>
#include <optional>

#include "timon/evaluate/detail/direct/event_values.hpp"
#include "timon/monitor/detail/property/compiled.hpp"
#include "timon/monitor/detail/suite/tally.hpp"

namespace timon::detail {

/// Counts the events at which a condition is proved that may depend on later events.
class LookAheadWatch {
 public:
  LookAheadWatch(const Trigger& trigger, const Compiled& compiled, Time jitter)
      : values_{trigger.values, jitter, lesser(compiled.max_pending_bytes(), most_bytes)} {}

  /// For snapshots.
  EventValues& values() { return values_; }
  [[nodiscard]] const EventValues& values() const { return values_; }

  [[nodiscard]] bool is_as_new() const { return values_.is_as_new(); }

  void step(const direct::Names& names, Between<Time> stamp, Tally& tally) {
    tally.is_complete &= values_.feed(&names, stamp) == Errc::none;
    count(false, tally);
  }

  /// For the end of the trace: also counts the events that follow one whose value is unknown.
  void conclude(Time now, bool closed, Tally& tally) {
    values_.feed(nullptr, {now, now});
    if (closed) values_.close(now);
    count(true, tally);
  }

  void rebase(Time now, Time shift) { values_.rebase(now, shift); }

 private:
  /// A condition without a deadline holds every event while it waits. Nobody asked for that memory,
  /// so beyond this the count is given up.
  static constexpr std::size_t most_bytes = std::size_t{64} << 20U;

  void count(bool to_the_end, Tally& tally) {
    values_.report(to_the_end, [&](Time /*instant*/, std::optional<bool> value) {
      tally.triggers += value == true ? 1U : 0U;
    });
  }

  EventValues values_;
};

}  // namespace timon::detail
