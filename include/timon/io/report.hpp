#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <cstddef>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "timon/io/detail/report/remarks.hpp"
#include "timon/logic/reason.hpp"
#include "timon/monitor/suite.hpp"

namespace timon {

/// Collects the findings of one suite, and writes them for people or for CI. It keeps the first
/// five of each requirement, and draws them while its pictures stay within 1.6 MB.
///
/// With `SuiteOptions::pictures` these show every event. Otherwise, and for a key, they show the
/// last 40 of the monitor's log.
class Report {
 public:
  explicit Report(std::string title) : title_{std::move(title)} {}

  /// What the numbers count that a `TimeSpelling` writes, such as `ms`; it may be empty. Until this
  /// is called, times are in ticks. `ticks_per_unit` is positive.
  void set_time_unit(std::string unit, Time ticks_per_unit) {
    unit_ = std::move(unit);
    ticks_per_unit_ = ticks_per_unit;
  }

  /// Give it what the suite's callback gets, and at the end what `Suite::for_each_open` shows.
  void add(const Finding& finding, const TimeSpelling& spelling = {}) {
    add(finding, spelling, has_room_for(finding) ? explain(finding, spelling) : Reason{});
  }

  /// The same, for a caller that has `explain(finding, spelling)` already.
  void add(const Finding& finding, const TimeSpelling& spelling, const Reason& reason);

  /// At the end: adds the time that each requirement had to spare and, with
  /// `SuiteOptions::pictures`, draws its whole run and the delays of its replies.
  void add_run(const Suite& suite, const TimeSpelling& spelling = {});

  /// One page that needs no other file and no script.
  [[nodiscard]] std::string html(const Suite& suite) const {
    return html(suite.standings(), suite.verdict(), suite.inputs());
  }

  /// The same for results that the caller has put together, with a standing for each requirement.
  [[nodiscard]] std::string html(const std::vector<Standing>& standings, Verdict verdict,
                                 std::uint64_t inputs) const;

  /// A test case for each requirement. It fails if that is violated, is an error outside the
  /// assumption, and is skipped if it `is_vacuous` or had no input.
  [[nodiscard]] std::string junit(const Suite& suite) const { return junit(suite.standings()); }

  [[nodiscard]] std::string junit(const std::vector<Standing>& standings) const;

 private:
  static constexpr std::size_t most_remarks = 5;

  [[nodiscard]] bool has_room_for(const Finding& finding) const {
    if (finding.verdict == Verdict::satisfied && !finding.key.empty()) return false;
    return finding.requirement >= remarks_.size() ||
           remarks_[finding.requirement].findings.size() < most_remarks;
  }

  [[nodiscard]] std::vector<detail::Remarks> remarks_for(const std::vector<Standing>& all) const {
    std::vector<detail::Remarks> remarks = remarks_;
    remarks.resize(all.size());
    return remarks;
  }

  std::string title_;
  std::string unit_ = "ticks";
  Time ticks_per_unit_ = 1;
  std::vector<detail::Remarks> remarks_;
  std::size_t picture_bytes_ = 0;  // Those of findings.
};

}  // namespace timon

#if TIMON_HAS_DEFINITIONS
#include "timon/io/detail/report/report_impl.hpp"
#endif

#include "timon/core/detail/restore_macros.inc"
