#include "check/options.hpp"

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "common/files.hpp"
#include "common/properties.hpp"
#include "common/text.hpp"
#include "timon/io/jsonl.hpp"
#include "timon/io/pattern.hpp"

namespace cli {
namespace {

using timon::TraceFormat;

std::optional<TraceFormat> format_named(std::string_view name) {
  constexpr std::pair<std::string_view, TraceFormat> formats[] = {
      {"at", TraceFormat::at},      {"csv", TraceFormat::csv},
      {"tsv", TraceFormat::csv},    {"jsonl", TraceFormat::jsonl},
      {"json", TraceFormat::jsonl}, {"monpoly", TraceFormat::monpoly},
      {"text", TraceFormat::text},  {"candump", TraceFormat::candump},
      {"asc", TraceFormat::asc},    {"vcd", TraceFormat::vcd}};
  for (const auto& [spelling, format] : formats) {
    if (spelling == name) return format;
  }
  return std::nullopt;
}

std::vector<std::string> trimmed(const std::vector<std::string>& names) {
  std::vector<std::string> all;
  for (const std::string& name : names) all.emplace_back(trim(name));
  return all;
}

timon::Result<timon::TraceOptions> trace_options(const CheckArguments& arguments) {
  timon::TraceOptions options{.time_column = arguments.time_column,
                              .key_column = arguments.by,
                              .time_format = arguments.time_format,
                              .count_rows = arguments.count_rows,
                              .reorder = arguments.reorder,
                              .columns = trimmed(arguments.columns),
                              .hex_columns = trimmed(arguments.hex),
                              .pattern = arguments.pattern,
                              .clock = arguments.clock};
  if (arguments.missing == "hold") options.missing = timon::Missing::hold;
  if (arguments.missing == "false") options.missing = timon::Missing::assume_false;
  for (const std::string& path : arguments.dbc) {
    auto bytes = read_file(path);
    if (!bytes) return bytes.error();
    options.dbc.push_back({path, std::move(*bytes)});
  }
  return options;
}

}  // namespace

timon::Result<timon::CheckOptions> check_options(const PropertyArguments& property,
                                                 const CheckArguments& arguments) {
  if (arguments.save == "-" || arguments.resume == "-")
    return timon::Error{timon::Errc::bad_input, "--save and --resume need a file, not -"};
  if (!arguments.latency.empty() && arguments.latency.size() != 2)
    return timon::Error{timon::Errc::bad_input, "--latency needs two times, as in --latency 0,100"};
  auto trace = trace_options(arguments);
  if (!trace) return trace.error();

  timon::CheckOptions options = options_of(property);
  options.format = format_named(arguments.format);
  options.trace = std::move(*trace);
  options.jsonl_reader = timon::reader_of<timon::JsonlReader>;
  options.pattern_reader = timon::reader_of<timon::PatternReader>;
  options.strict = arguments.strict;
  options.finish = arguments.finish;
  options.uncertainty = arguments.uncertainty;
  if (!arguments.latency.empty()) options.latency = {{arguments.latency[0], arguments.latency[1]}};
  options.jitter = arguments.jitter;
  options.hidden = trimmed(arguments.hidden);
  options.keep_going = arguments.keep_going;
  options.robustness = arguments.robustness;
  options.obligations = std::ranges::count(arguments.fail_on, "open") != 0;
  options.verbose = arguments.verbose;
  options.report = !arguments.report.empty();
  options.junit = !arguments.junit.empty();
  options.save = !arguments.save.empty();
  options.max_instances = arguments.max_instances;
  if (arguments.resume.empty()) return options;
  auto saved = read_file(arguments.resume);
  if (!saved) return saved.error();
  options.resume = {arguments.resume, std::move(*saved)};
  return options;
}

}  // namespace cli
