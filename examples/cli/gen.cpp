#include <string>
#include <vector>

#include "commands.hpp"
#include "common/console.hpp"
#include "common/files.hpp"
#include "common/json.hpp"
#include "common/paths.hpp"
#include "common/properties.hpp"
#include "timon/io/header.hpp"

namespace cli {
namespace {

using timon::Result;

constexpr std::size_t usual_zone_capacity = 4;

Result<timon::Capacity> capacity_of(const GenArguments& arguments, const Resolution& resolution) {
  timon::Capacity capacity{.states = arguments.capacity, .zones = arguments.zone_capacity};
  if (arguments.uncertain && capacity.zones == 0) capacity.zones = usual_zone_capacity;
  if (arguments.min_gap.empty()) return capacity;
  const auto gap = parse_time(arguments.min_gap, "--min-gap");
  if (!gap) return gap.error();
  if (gap->value != timon::Decimal{} &&
      (gap->unit != 0 ? resolution.ticks_per_second == 0 : !resolution.reads_numbers)) {
    return timon::Error{timon::Errc::bad_input,
                        "--min-gap and the bounds must both have a unit, or --time-unit must say "
                        "what a plain number is"};
  }
  const auto ticks = resolution.ticks(*gap);
  if (!ticks) return timon::Error{ticks.error().code, "--min-gap: " + ticks.error().message};
  capacity.min_gap = *ticks;
  return capacity;
}

Result<timon::Header> generate(const Sources& sources, bool is_spec,
                               const GenArguments& arguments) {
  const auto capacity = capacity_of(arguments, sources.resolution);
  if (!capacity) return capacity.error();
  std::vector<timon::NamedProperty> properties;
  for (const Source& source : sources.requirements) {
    const auto built = build(source, sources.options);
    if (!built) return built.error();
    properties.push_back({source.name, *built});
  }
  if (is_spec) return timon::to_header(properties, arguments.name, *capacity);
  return timon::to_header(properties[0].property, arguments.name, *capacity);
}

std::string text_report(const timon::Header& header, const std::string& tick) {
  std::string text;
  for (const auto& type : header.types) {
    text += concat({type.name, "\n", to_string(type.cost, "  ")});
  }
  return tick == "1" ? text : text + "stamps count ticks of " + tick + "\n";
}

std::string json_report(const timon::Header& header, const std::string& tick) {
  std::vector<std::string> monitors;
  for (const auto& [name, cost] : header.types) {
    monitors.push_back(json::object({{"type", json::text(name)},
                                     {"table_bytes", std::to_string(cost.table_bytes)},
                                     {"ram_bytes", std::to_string(cost.ram_bytes)},
                                     {"stack_bytes", std::to_string(cost.stack_bytes)},
                                     {"states", std::to_string(cost.states)},
                                     {"edge_tests", std::to_string(cost.edge_tests)},
                                     {"basis", json::text(describe(cost.basis))}}));
  }
  return json::object({{"tick", json::text(tick)}, {"monitors", json::list(monitors)}}) + "\n";
}

}  // namespace

int gen(PropertyArguments property, const GenArguments& arguments) {
  property.usual_resolution = "1ns";  // As in the library. Editing a bound must not change a tick.
  const auto sources = read_sources(property);
  if (!sources) return report(sources.error());
  const auto header = generate(*sources, !property.spec.empty(), arguments);
  if (!header) return report(header.error());
  if (const auto written = replace_file(arguments.output, header->text); !written) {
    return report(written.error());
  }
  if (is_standard_output(arguments.output)) return exit_ok;
  const std::string tick = sources->resolution.text();
  return finish(arguments.json ? json_report(*header, tick) : text_report(*header, tick));
}

}  // namespace cli
