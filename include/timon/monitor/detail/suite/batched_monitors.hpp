#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "timon/core/detail/impl.hpp"
#include "timon/monitor/detail/suite/coverage_meter.hpp"
#include "timon/monitor/detail/suite/projection.hpp"
#include "timon/monitor/detail/suite/recent_rows.hpp"
#include "timon/monitor/detail/suite/unkeyed_monitors.hpp"

namespace timon::detail {

/// The parts that take batches. An assignment leaves them as they are, as for any `SuitePart`.
class BatchedParts : public SuitePart {
 public:
  /// All three must outlive this.
  BatchedParts(SuiteContext& suite, UnkeyedMonitors& monitors, CoverageMeter& coverage)
      : SuitePart{suite}, monitors_{monitors}, coverage_{coverage} {}
  BatchedParts(const BatchedParts&) = delete;
  BatchedParts& operator=(const BatchedParts& /*other*/) { return *this; }
  ~BatchedParts() = default;

 protected:
  UnkeyedMonitors& monitors_;
  CoverageMeter& coverage_;
};

/// Gives batches of events to the monitors of a suite without keys, over at most 64 propositions.
///
/// Each monitor runs through a whole batch by itself, or up to its verdict. Verdicts are then
/// announced in the order of their events, and of the requirements for one event, so the callback
/// sees what it would if all monitors took one event at a time.
///
/// From the first batch until `leave`, no monitor sleeps, and their logs lack the `RecentRows`.
class BatchedMonitors : public BatchedParts {
 public:
  /// With more, most events concern few of them, and it is faster to let the others sleep.
  static constexpr std::size_t max_requirements = 64;

  using BatchedParts::BatchedParts;

  [[nodiscard]] bool is_active() const { return is_active_; }

  /// The events are on consecutive lines, and there is at least one. Returns how many it took, and
  /// counted, before the suite finished.
  std::size_t take(Batch events, std::uint64_t first_line);

  /// Brings the logs up to date, so that they can be read, or events can go another way.
  void leave();

 private:
  struct Lane {
    Projection projection;
    std::array<PlainEvent, batch_capacity> images{};
    Batch events{};        ///< During `take`, the batch over the requirement's propositions.
    std::size_t stop = 0;  ///< The event that gave a verdict or an error, or the batch's size,
    Outcome outcome = Verdict::inconclusive;  ///< and which.
    std::size_t logged = 0;  ///< So many of the recent rows are of no further use to its log.
  };

  void enter();

  /// Steps a monitor from the event `from` of the batch to its next stop. The batch may be known to
  /// be `constant`.
  void advance(Id id, std::size_t from, bool constant);

  /// Announces the stop of a monitor, and lets it go on if it restarts.
  void conclude(Id id, std::uint64_t first_line);

  /// Gives a log the recent rows before `end`.
  void write_log(Id id, std::size_t end);
  void log(Id id, LogEntry entry);

  /// How many of the recent rows some log might keep one by one.
  [[nodiscard]] std::size_t rows_to_keep();

  /// Gives the logs a digest of all other rows.
  void make_room();

  std::vector<Lane> lanes_;  // From the first batch on, one for each requirement.
  RecentRows recent_;
  std::size_t most_rows_ = 0;
  std::vector<Between<Time>> resets_;
  bool is_active_ = false;
};

}  // namespace timon::detail

#if TIMON_HAS_DEFINITIONS
#include "timon/monitor/detail/suite/batched_monitors_impl.hpp"
#endif
