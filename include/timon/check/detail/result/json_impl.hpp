#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "timon/io/detail/text/json_text.hpp"
#include "timon/signals/detail/doubles.hpp"

// The JSON of a check. docs/command-line.md lists its keys, none of which may ever change.
namespace timon {
namespace detail::json {

inline std::string count(std::uint64_t number) { return digits(number); }
inline std::string line(std::uint64_t number) { return number == 0 ? "null" : count(number); }
/// A string, because JSON has no infinities.
inline std::string number(double value) { return string(ShortestDecimal{value}.text()); }

inline std::string event(const std::optional<CitedEvent>& cited) {
  if (!cited) return "null";
  std::vector<std::string> values;
  for (const auto& [name, value] : cited->values)
    values.push_back(object({{"name", string(name)}, {"value", number(value)}}));
  std::vector<Member> members{{"earliest", text(cited->earliest)},
                              {"latest", text(cited->latest)},
                              {"line", line(cited->line)},
                              {"names", strings(cited->names)},
                              {"several", boolean(cited->several)}};
  if (!values.empty()) members.emplace_back("values", list(values));
  return object(members);
}

inline std::string reason(const CheckFinding& finding) {
  if (finding.reason.empty()) return "null";
  std::vector<std::string> obligations;
  for (const CitedObligation& obligation : finding.obligations) {
    obligations.push_back(object({{"formula", text(obligation.formula)},
                                  {"location", text(obligation.location)},
                                  {"event", event(obligation.event)},
                                  {"from", text(obligation.from)},
                                  {"until", text(obligation.until)},
                                  {"offender", event(obligation.offender)}}));
  }
  return object({{"text", text(finding.reason)},
                 {"broken", boolean(finding.broken)},
                 {"obligations", list(obligations)}});
}

inline std::string closest(const std::optional<ClosestReply>& reply) {
  if (!reply) return "null";
  return object({{"spare", string(reply->spare)},
                 {"time", text(reply->time)},
                 {"line", line(reply->line)},
                 {"key", text(reply->key)}});
}

inline std::string spans(const std::optional<std::vector<LatencySpan>>& all) {
  if (!all) return "null";
  std::vector<std::string> parts;
  for (const LatencySpan& span : *all) {
    parts.push_back(object({{"least", text(span.least)},
                            {"most", text(span.most)},
                            {"least_included", boolean(span.least_included)},
                            {"most_included", boolean(span.most_included)}}));
  }
  return list(parts);
}

/// `finding` and `open` are JSON already.
inline std::string requirement(const RequirementResult& one, const std::string& finding,
                               const std::vector<std::string>& open) {
  std::vector<Member> members{{"name", string(one.name)},
                              {"verdict", text(describe(one.verdict))},
                              {"inputs", count(one.inputs)},
                              {"violations", count(one.violations)},
                              {"finding", finding.empty() ? "null" : finding},
                              {"open", list(open)},
                              {"guarantee", text(describe(one.guarantee))},
                              {"triggers", one.triggers ? count(*one.triggers) : "null"},
                              {"unseen", strings(one.unseen)},
                              {"closest", closest(one.closest)}};
  if (!one.without_value.empty()) members.emplace_back("without_value", strings(one.without_value));
  if (one.instances) members.emplace_back("instances", count(*one.instances));
  if (one.robustness) {
    members.emplace_back("robustness", object({{"least", number(one.robustness->least)},
                                               {"most", number(one.robustness->most)}}));
  }
  if (one.latencies) {
    members.emplace_back("latencies", object({{"satisfaction", spans(one.latencies->satisfaction)},
                                              {"violation", spans(one.latencies->violation)}}));
  }
  return object(members);
}

}  // namespace detail::json

TIMON_IMPL std::string to_json(const CheckFinding& finding) {
  namespace json = detail::json;
  return json::object({{"name", json::string(finding.name)},
                       {"key", json::text(finding.key)},
                       {"verdict", json::text(describe(finding.verdict))},
                       {"time", json::text(finding.time)},
                       {"line", json::line(finding.line)},
                       {"reason", json::reason(finding)}});
}

TIMON_IMPL std::string to_json(const CheckResult& result) {
  namespace json = detail::json;
  std::map<std::size_t, std::string> first;
  std::map<std::size_t, std::vector<std::string>> open;
  for (const CheckFinding& finding : result.findings) {
    if (!first.contains(finding.requirement)) first[finding.requirement] = to_json(finding);
  }
  for (const CheckFinding& finding : result.open)
    open[finding.requirement].push_back(to_json(finding));
  std::vector<std::string> requirements;
  for (std::size_t k = 0; k < result.requirements.size(); ++k)
    requirements.push_back(json::requirement(result.requirements[k], first[k], open[k]));
  return json::object({{"verdict", json::text(describe(result.verdict))},
                       {"inputs", json::count(result.inputs)},
                       {"violations", json::count(result.violations)},
                       {"requirements", json::list(requirements)}});
}

}  // namespace timon
