#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "timon/monitor/finding.hpp"

namespace timon::detail {

/// Keeps what short ticks decided when a trace is read again with longer ones. Those make stamps
/// between two ticks uncertain, so they can miss a verdict, but they cannot contradict one.
class EarlierVerdicts {
 public:
  /// `before` is what stood when reading began again, and `again` what does after as many inputs.
  void record(std::span<const Standing> before, std::span<const Standing> again) {
    earlier_.clear();
    for (std::size_t k = 0; k < again.size(); ++k) {
      earlier_.push_back({before[k].verdict, before[k].inputs,
                          before[k].violations - lesser(before[k].violations, again[k].violations),
                          before[k].verdict != again[k].verdict});
    }
  }

  /// Whether the present monitors have missed the verdict on that requirement.
  [[nodiscard]] bool is_missed(std::size_t requirement) const {
    return requirement < earlier_.size() && earlier_[requirement].is_missed;
  }

  /// Whether they have missed anything, so that they cannot stand for the run.
  [[nodiscard]] bool is_any_missed() const {
    return std::ranges::any_of(
        earlier_, [](const Earlier& one) { return one.is_missed || one.missed_violations != 0; });
  }

  /// Adds them to the present `standings`. Unless the suite `restarts`, a violation that it finds
  /// late is the one that it missed.
  void complete(std::span<Standing> standings, bool restarts) const {
    for (std::size_t k = 0; k < earlier_.size(); ++k) {
      Standing& standing = standings[k];
      const Earlier& one = earlier_[k];
      standing.violations = restarts ? standing.violations + one.missed_violations
                                     : greater(standing.violations, one.missed_violations);
      if (one.verdict == Verdict::inconclusive) continue;
      standing.verdict = one.verdict;
      standing.inputs = one.inputs;
    }
  }

 private:
  struct Earlier {
    Verdict verdict = Verdict::inconclusive;
    std::uint64_t inputs = 0;
    std::uint64_t missed_violations = 0;
    bool is_missed = false;
  };

  std::vector<Earlier> earlier_;
};

}  // namespace timon::detail
