#pragma once

#include "timon/io/detail/report/histogram.hpp"
#include "timon/io/detail/report/html_page.hpp"
#include "timon/io/detail/report/junit_page.hpp"
#include "timon/io/detail/report/picture.hpp"

// What a `Report` draws and writes.
namespace timon {

[[gnu::cold]] TIMON_IMPL void Report::add(const Finding& finding, const TimeSpelling& spelling,
                                          const Reason& reason) {
  constexpr std::size_t most_marks = 10'000;
  const detail::SuiteContext& suite = *detail::Evidence::of(finding).suite;
  if (remarks_.size() <= finding.requirement) remarks_.resize(finding.requirement + 1);
  detail::Remarks& remarks = remarks_[finding.requirement];
  const bool is_violation = finding.verdict == Verdict::violated && finding.line != 0;
  const bool is_open = finding.verdict == Verdict::inconclusive;
  if (is_violation && suite.record.is_kept() && remarks.violations.size() < most_marks)
    remarks.violations.push_back(suite.record.shifted() + static_cast<double>(finding.time));
  if (!has_room_for(finding) || (is_open && reason.text.empty())) return;
  remarks.findings.push_back({to_string(finding, spelling), reason.text, is_violation});

  // Room is kept for the first violation of requirements that fail later.
  const bool is_first = remarks.findings.size() == 1;
  if (!(is_violation || (is_open && is_first)) ||
      picture_bytes_ > (is_violation && is_first ? 750'000U : 400'000U))
    return;
  detail::Plot plot{suite, finding.requirement, finding.time};
  suite.record.is_kept() && finding.key.empty() ? plot.take_record()
                                                : plot.take_events(reason.events);
  remarks.findings.back().picture =
      detail::Picture::of_finding(plot, reason, is_violation, {spelling, unit_, ticks_per_unit_});
  picture_bytes_ += remarks.findings.back().picture.size();
}

[[gnu::cold]] TIMON_IMPL void Report::add_run(const Suite& suite, const TimeSpelling& spelling) {
  const detail::SuiteCore& core = detail::SuiteAccess::core(suite);
  const detail::ReportTimes times{spelling, unit_, ticks_per_unit_};
  const std::vector<Standing> standings = suite.standings();
  remarks_.resize(standings.size());
  std::size_t bytes = picture_bytes_;
  for (const bool violated : {true, false}) {
    for (std::size_t k = 0; k < standings.size(); ++k) {
      if ((standings[k].violations != 0) != violated) continue;
      detail::Remarks& remarks = remarks_[k];
      const bool has_replies = standings[k].coverage && standings[k].coverage->closest;
      if (has_replies) remarks.closest = times.span(standings[k].coverage->closest->spare);
      if (bytes > 1'500'000) continue;
      detail::Plot plot{core.context, k, suite.now()};
      plot.take_record();
      if (plot.moments.empty()) continue;
      std::vector<double> violations = remarks.violations;
      for (double& instant : violations)
        instant -= core.context.record.shifted() + static_cast<double>(suite.now());
      remarks.overview = detail::Picture::of_run(plot, violations, times);
      if (has_replies) {
        const auto& measured = core.coverage.measured[k];
        remarks.histogram = detail::histogram_svg(measured.tally.delays, measured.trigger->window,
                                                  standings[k].violations, times);
      }
      bytes += remarks.overview.size() + remarks.histogram.size();
    }
  }
}

[[gnu::cold]] TIMON_IMPL std::string Report::html(const std::vector<Standing>& standings,
                                                  Verdict verdict, std::uint64_t inputs) const {
  return detail::html_page(title_, verdict, inputs, standings, remarks_for(standings));
}

[[gnu::cold]] TIMON_IMPL std::string Report::junit(const std::vector<Standing>& standings) const {
  return detail::junit_page(title_, standings, remarks_for(standings));
}

}  // namespace timon
