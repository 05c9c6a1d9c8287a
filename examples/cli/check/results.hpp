#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "timon/monitor/suite.hpp"

namespace cli {

struct Results {
  std::vector<timon::Standing> standings;
  timon::Verdict verdict = timon::Verdict::inconclusive;
  std::uint64_t inputs = 0;
};

/// Keeps what short ticks decided when a trace is read again with longer ones. Those make stamps
/// between two ticks uncertain, so they can miss a verdict, but they cannot contradict one.
class EarlierResults {
 public:
  /// `before` is what stood when reading began again, and `suite` has now read as far.
  void record(const Results& before, const timon::Suite& suite) {
    const std::vector<timon::Standing> again = suite.standings();
    missed_.assign(again.size(), {});
    for (std::size_t k = 0; k < again.size(); ++k) {
      const timon::Standing& first = before.standings[k];
      missed_[k] = {first.verdict, first.inputs,
                    first.violations - std::min(first.violations, again[k].violations),
                    first.verdict != again[k].verdict};
    }
  }

  /// Whether the suite has missed the verdict on that requirement.
  [[nodiscard]] bool decides(std::size_t requirement) const {
    return requirement < missed_.size() && missed_[requirement].is_missed;
  }

  /// Whether the suite's own results are all that there are.
  [[nodiscard]] bool empty() const {
    return std::ranges::none_of(missed_,
                                [](const Missed& m) { return m.is_missed || m.violations != 0; });
  }

  /// Unless the suite `restarts`, a violation that it finds late is the one that it missed.
  [[nodiscard]] Results with(const timon::Suite& suite, bool restarts) const {
    Results all{suite.standings(), suite.verdict(), suite.inputs()};
    if (missed_.empty()) return all;
    for (std::size_t k = 0; k < missed_.size(); ++k) {
      timon::Standing& standing = all.standings[k];
      const Missed& missed = missed_[k];
      standing.violations = restarts ? standing.violations + missed.violations
                                     : std::max(standing.violations, missed.violations);
      if (missed.verdict == timon::Verdict::inconclusive) continue;
      standing.verdict = missed.verdict;
      standing.inputs = missed.inputs;
    }
    all.verdict = verdict_on(all.standings);
    return all;
  }

 private:
  struct Missed {
    timon::Verdict verdict = timon::Verdict::inconclusive;
    std::uint64_t inputs = 0;
    std::uint64_t violations = 0;
    bool is_missed = false;
  };

  static timon::Verdict verdict_on(const std::vector<timon::Standing>& standings) {
    using timon::Verdict;
    for (const Verdict verdict :
         {Verdict::violated, Verdict::outside_assumption, Verdict::inconclusive}) {
      if (std::ranges::count(standings, verdict, &timon::Standing::verdict) != 0) return verdict;
    }
    return Verdict::satisfied;
  }

  std::vector<Missed> missed_;
};

}  // namespace cli
