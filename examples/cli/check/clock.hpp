#pragma once

#include <string>

#include "common/resolution.hpp"
#include "timon/io/timeline.hpp"

namespace cli {

/// The timeline of a trace, and how its stamps are written.
struct TraceClock {
  timon::Timeline timeline;
  timon::TraceInput like{};  ///< Has a stamp of the trace's kind.

  /// Until a stamp says what it counts, times are in the unit of the bounds, or in seconds.
  explicit TraceClock(const Resolution& resolution)
      : timeline{resolution.reads_numbers ? resolution.ticks_per_unit
                                          : resolution.ticks_per_second} {}

  [[nodiscard]] std::string text(timon::Time instant) const {
    return timeline.text_of(instant, like);
  }
};

}  // namespace cli
