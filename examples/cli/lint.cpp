#include <string>
#include <vector>

#include "commands.hpp"
#include "common/console.hpp"
#include "common/flags.hpp"
#include "common/properties.hpp"
#include "common/text.hpp"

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
       {"guarantee", json::text(describe(report.guarantee))}});
}

std::string as_text(const timon::SpecEntry& source, const timon::LintReport& report) {
  std::string text = source.place.empty() ? "" : source.name + "\n";
  const auto row = [&](std::string_view key, std::string_view value) {
    text += concat({key, ":", std::string(20 - key.size(), ' '), value, "\n"});
  };
  if (source.formula) row("reading", to_string(*source.formula));
  row("satisfiable",
      !report.satisfiability_known ? "unknown" : (report.satisfiable ? "yes" : "no"));
  row("valid", !report.valid ? "unknown" : (*report.valid ? "yes" : "no"));
  const auto impossible = impossible_verdicts(report);
  row("impossible verdicts", impossible.empty() ? "none proved" : joined(impossible, ", "));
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

}  // namespace

int lint(const PropertyArguments& property, bool json) {
  const auto sources = read_sources(property);
  if (!sources) return report(sources.error());
  std::vector<std::string> parts;
  for (const timon::SpecEntry& source : sources->requirements) {
    auto result = timon::lint(source, sources->options);
    if (!result) return report(result.error());
    for (std::string& warning : result->warnings) warning = with_flags(warning);
    parts.push_back((json ? as_json : as_text)(source, *result));
  }
  std::string text = joined(parts, json ? ", " : "\n");
  if (json && !property.spec.empty()) text = R"({"requirements": [)" + text + "]}";
  return finish(json ? text + "\n" : text);
}

}  // namespace cli
