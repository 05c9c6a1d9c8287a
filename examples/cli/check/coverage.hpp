#pragma once

#include <string>
#include <vector>

#include "check/clock.hpp"
#include "check/finding_json.hpp"
#include "common/text.hpp"
#include "timon/monitor/finding.hpp"

// What `timon check` says about how much of a requirement the trace has tested.
namespace cli {

/// Such as `triggered once; the closest reply had 2 to spare, for the trigger at 25 (line 3)`.
/// Empty if there is no trigger to count, or a verdict says more.
inline std::string coverage_text(const timon::Standing& standing, const TraceClock& clock) {
  const timon::Coverage& coverage = *standing.coverage;
  if (!coverage.triggers || standing.verdict != timon::Verdict::inconclusive) return {};
  if (*coverage.triggers == 0) return "never triggered";
  std::string text = *coverage.triggers == 1
                         ? "triggered once"
                         : "triggered " + std::to_string(*coverage.triggers) + " times";
  if (!coverage.closest) return text;
  const timon::CloseCall& closest = *coverage.closest;
  const std::string instant = clock.text(closest.trigger);
  text += concat({"; the closest reply had ", clock.span_text(closest.spare), " to spare"});
  if (!instant.empty())
    text += concat(
        {", for ", closest.key.empty() ? "the trigger" : excerpt(closest.key), " at ", instant});
  return closest.line == 0 ? text : concat({text, " (line ", std::to_string(closest.line), ")"});
}

inline std::string vacuity_warning(const timon::Standing& standing) {
  const auto& unseen = standing.coverage->unseen;
  return concat({"warning: '", standing.name, "' was never triggered, so it was not tested",
                 unseen.empty() ? "" : "; never true: " + list_of(unseen)});
}

inline void add_coverage(const timon::Coverage& coverage, const TraceClock& clock,
                         std::vector<json::Member>& members) {
  members.emplace_back("triggers", coverage.triggers ? std::to_string(*coverage.triggers) : "null");
  members.emplace_back("unseen", json::strings(coverage.unseen));
  const auto& closest = coverage.closest;
  members.emplace_back(
      "closest",
      !closest ? "null"
               : json::object(
                     {{"spare", json::string(to_string(clock.timeline.quotient(closest->spare)))},
                      {"time", json::text(clock.text(closest->trigger))},
                      {"line", json::line(closest->line)},
                      {"key", json::text(closest->key)}}));
}

}  // namespace cli
