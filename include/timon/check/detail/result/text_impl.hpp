#pragma once

#include <algorithm>
#include <span>
#include <string>
#include <vector>

#include "timon/automaton/alphabet.hpp"
#include "timon/check/detail/result/phrases.hpp"
#include "timon/io/detail/report/remarks.hpp"
#include "timon/io/printable.hpp"
#include "timon/signals/detail/doubles.hpp"

// A check's result for people.
namespace timon {
namespace detail {

// Each of these four has a line of the summary on a requirement, or nothing.

inline std::string latency_remark(const RequirementResult& one) {
  return one.latencies ? latencies_text(*one.latencies) : "";
}

inline std::string coverage_remark(const RequirementResult& one) {
  if (one.is_vacuous && !one.without_value.empty())
    return concat({"not tested; no value of ", list_names(one.without_value)});
  if (!one.triggers || one.verdict != Verdict::inconclusive) return {};
  std::string text = triggers_text(one);
  if (!one.closest) return text;
  const auto& [spare, unit, time, line, key] = *one.closest;
  if (!time.empty())
    text += concat({", for ", key.empty() ? Text{"the trigger"} : excerpt(key), " at ", time});
  if (line != 0) text += concat({" (line ", digits(line), ")"});
  return text;
}

inline std::string robustness_remark(const RequirementResult& one) {
  if (!one.robustness) return {};
  const ShortestDecimal least{one.robustness->least};
  if (one.robustness->least == one.robustness->most) return concat({"robustness ", least.text()});
  return concat(
      {"robustness from ", least.text(), " to ", ShortestDecimal{one.robustness->most}.text()});
}

inline std::string guarantee_remark(const RequirementResult& one) {
  if (one.guarantee == Guarantee::earliest) return {};
  return "guarantee informative; a verdict is right, but may fall later than the earliest input";
}

}  // namespace detail

TIMON_IMPL std::string to_string(const CheckFinding& finding) {
  return printable(finding.headline + (finding.reason.empty() ? "" : ": ") + finding.reason);
}

TIMON_IMPL std::string summary(const CheckResult& result) {
  std::string text;
  for (const CheckFinding& finding : result.open) text += to_string(finding) + "\n";
  for (const auto remark_on : {detail::latency_remark, detail::coverage_remark,
                               detail::robustness_remark, detail::guarantee_remark}) {
    for (const RequirementResult& one : result.requirements) {
      const std::string remark = remark_on(one);
      if (!remark.empty()) text += printable(one.name + ": " + remark) + "\n";
    }
  }
  text += detail::concat(
      {"Verdict: ", describe(result.verdict), " after ", detail::counted(result.inputs, "input")});
  if (result.is_list)
    text += "; requirements: " + detail::tally_text(std::span{result.requirements});
  if (result.kept_going) text += "; " + detail::counted(result.violations, "violation");
  if (result.instances) text += "; " + detail::counted(*result.instances, "instance") + " held";
  return text + "\n";
}

TIMON_IMPL std::string to_string(const CheckResult& result) {
  std::string text;
  for (const CheckFinding& finding : result.findings) text += to_string(finding) + "\n";
  return text + summary(result);
}

}  // namespace timon
