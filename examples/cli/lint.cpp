#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "commands.hpp"
#include "common/console.hpp"
#include "common/flags.hpp"
#include "common/properties.hpp"
#include "common/text.hpp"
#include "timon/check/lint.hpp"

namespace cli {
namespace {

std::vector<std::string> impossible_verdicts(const timon::LintReport& report) {
  std::vector<std::string> verdicts;
  if (report.never_satisfied) verdicts.emplace_back("satisfied");
  if (report.never_violated) verdicts.emplace_back("violated");
  return verdicts;
}

std::string json_size(const timon::LintReport& report, std::size_t side) {
  if (!report.sizes) return "null";
  const timon::AutomatonSize& size = (*report.sizes)[side];
  return json::object({{"locations", std::to_string(size.locations)},
                       {"edges", std::to_string(size.edges)},
                       {"clocks", std::to_string(size.clocks)}});
}

using Status = timon::Witness::Status;

std::string json_witness(const timon::Witness& witness) {
  if (!witness.exists()) return "null";
  return json::object({{"trace", json::string(witness.trace)},
                       {"format", json::string(witness.is_csv ? "csv" : "at")},
                       {"inputs", std::to_string(witness.inputs.size())},
                       {"shortest", json::boolean(witness.status == Status::shortest)}});
}

/// Further lines of `value` are indented like its first.
std::string text_row(std::string_view key, std::string_view value) {
  constexpr std::size_t column = 21;
  std::string text = concat({key, ":", std::string(column - 1 - key.size(), ' ')});
  for (const char c : value) text.append(1, c).append(c == '\n' ? column : 0, ' ');
  return text + "\n";
}

/// The remarks are comments in the format of the trace.
std::string witness_text(const timon::Witness& witness) {
  if (witness.status == Status::none) return "no finite trace";
  if (witness.status == Status::unknown) return "unknown; no trace was found";
  if (witness.inputs.empty()) return "the empty trace";
  const std::string_view remark =
      witness.is_csv ? "\n# not proved shortest" : "  # not proved shortest";
  return concat({trim(witness.trace), witness.status == Status::found ? remark : ""});
}

std::string as_json(const timon::SpecEntry& source, const timon::LintReport& report) {
  return json::object(
      {{"satisfiable", report.satisfiability_known ? json::boolean(report.satisfiable) : "null"},
       {"valid", report.valid ? json::boolean(*report.valid) : "null"},
       {"name", json::string(source.name)},
       {"reading", source.formula ? json::string(to_string(*source.formula)) : "null"},
       {"impossible", json::strings(impossible_verdicts(report))},
       {"positive", json_size(report, 0)},
       {"negative", json_size(report, 1)},
       {"warnings", json::strings(report.warnings)},
       {"guarantee", json::text(describe(report.guarantee))},
       {"satisfying", json_witness(report.satisfying)},
       {"violating", json_witness(report.violating)}});
}

std::string as_text(const timon::SpecEntry& source, const timon::LintReport& report) {
  std::string text = source.place.empty() ? "" : source.name + "\n";
  const auto row = [&](std::string_view key, std::string_view value) {
    text += text_row(key, value);
  };
  if (source.formula) row("reading", to_string(*source.formula));
  row("satisfiable",
      !report.satisfiability_known ? "unknown" : (report.satisfiable ? "yes" : "no"));
  row("valid", !report.valid ? "unknown" : (*report.valid ? "yes" : "no"));
  const auto impossible = impossible_verdicts(report);
  row("impossible verdicts", impossible.empty() ? "none proved" : joined(impossible, ", "));
  row("satisfied by", witness_text(report.satisfying));
  row("violated by", witness_text(report.violating));
  for (std::size_t side = 0; report.sizes && side < 2; ++side) {
    const timon::AutomatonSize& size = (*report.sizes)[side];
    row(side == 0 ? "automaton" : "complement",
        concat({"locations ", std::to_string(size.locations), ", edges ",
                std::to_string(size.edges), ", clocks ", std::to_string(size.clocks)}));
  }
  if (report.guarantee != timon::Guarantee::earliest) {
    row("guarantee", "informative; a verdict may fall later than the earliest input");
  }
  for (const std::string& warning : report.warnings) row("warning", warning);
  return text;
}

std::vector<std::string> names_in(const timon::Conflict& conflict, const timon::Spec& spec) {
  std::vector<std::string> names;
  for (const std::size_t k : conflict.requirements) names.push_back(spec.requirements[k].name);
  return names;
}

std::string spec_json(const timon::Spec& spec, const timon::SpecLint& result,
                      const std::vector<std::string>& requirements) {
  std::vector<std::string> conflicts;
  for (const timon::Conflict& conflict : result.conflicts) {
    conflicts.push_back(json::object(
        {{"requirements", json::strings(names_in(conflict, spec))},
         {"trigger",
          conflict.trigger ? json::string(spec.requirements[*conflict.trigger].name) : "null"},
         {"smallest", json::boolean(conflict.is_smallest)}}));
  }
  return json::object(
      {{"requirements", json::list(requirements)},
       {"consistent", result.consistent ? json::boolean(*result.consistent) : "null"},
       {"conflicts", json::list(conflicts)},
       {"unsettled", json::strings(result.unsettled)}});
}

std::string conflicts_text(const timon::Spec& spec, const timon::SpecLint& result) {
  std::string text =
      text_row("consistent", !result.consistent ? "unknown" : (*result.consistent ? "yes" : "no"));
  for (const timon::Conflict& conflict : result.conflicts) {
    const std::string names = joined(names_in(conflict, spec), ", ");
    const std::string_view remark = conflict.is_smallest ? "" : " (not proved smallest)";
    if (conflict.trigger) {
      text +=
          text_row("vacuous", concat({"the trigger of ", spec.requirements[*conflict.trigger].name,
                                      " occurs in no run that meets ", names, remark}));
    } else {
      text += text_row("conflict",
                       concat({"no run meets ", names.empty() ? "the assumption" : names, remark}));
    }
  }
  for (const std::string& question : result.unsettled) text += text_row("not settled", question);
  return text;
}

}  // namespace

int lint(const PropertyArguments& property, bool json) {
  const auto spec = read_spec(property);
  if (!spec) return report(spec.error());
  auto result = timon::lint(*spec, options_of(property));
  if (!result) return report(result.error());
  for (std::string& question : result->unsettled) question = with_flags(question);
  std::vector<std::string> parts;
  for (timon::LintReport& one : result->requirements) {
    for (std::string& warning : one.warnings) warning = with_flags(warning);
    parts.push_back((json ? as_json : as_text)(spec->requirements[parts.size()], one));
  }
  if (!spec->is_list) return finish(json ? parts[0] + "\n" : parts[0]);
  if (json) return finish(spec_json(*spec, *result, parts) + "\n");
  parts.push_back(conflicts_text(*spec, *result));
  return finish(joined(parts, "\n"));
}

}  // namespace cli
