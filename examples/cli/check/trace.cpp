#include "check/trace.hpp"

#include <algorithm>
#include <span>
#include <string_view>
#include <utility>

#include "common/text.hpp"
#include "timon/io/logs.hpp"
#include "timon/io/pattern.hpp"

namespace cli {
namespace {

using timon::TraceFormat;

/// In the order of `TraceFormat`.
constexpr std::string_view format_names[] = {"at",   "csv",     "jsonl", "monpoly",
                                             "text", "candump", "asc",   "vcd"};

std::string_view name_of(TraceFormat format) {
  return format_names[static_cast<std::size_t>(format)];
}

/// The first option that would be ignored. Release 1.0 took `--time-column` with any format.
std::string_view useless_option(TraceFormat format, const CheckArguments& arguments) {
  const bool is_can = format == TraceFormat::candump || format == TraceFormat::asc;
  const bool has_columns =
      format == TraceFormat::csv || format == TraceFormat::jsonl || !arguments.pattern.empty();
  if (!arguments.pattern.empty() && format != TraceFormat::text) return "--pattern";
  if (!arguments.columns.empty() && format != TraceFormat::csv) return "--columns";
  if (!arguments.dbc.empty() && !is_can) return "--dbc";
  if (!arguments.clock.empty() && format != TraceFormat::vcd) return "--clock";
  if (!arguments.hex.empty() && !has_columns) return "--hex";
  if (!arguments.time_format.empty() && (format == TraceFormat::vcd || format == TraceFormat::asc))
    return "--time-format";
  return !arguments.time_column.empty() && format > TraceFormat::monpoly && !has_columns
             ? "--time-column"
             : "";
}

}  // namespace

timon::Result<timon::TraceOptions> trace_options(const PropertyArguments& property,
                                                 const CheckArguments& arguments) {
  // The clocks of an automaton, and a latency, count from time 0.
  const bool starts_at_zero = !property.positive.empty() || property.assumption.size() == 2 ||
                              !arguments.latency.empty() || !arguments.hidden.empty();
  timon::TraceOptions options{.name = trace_name(arguments),
                              .time_column = arguments.time_column,
                              .key_column = arguments.by,
                              .missing = arguments.missing.empty() ? timon::Missing::error
                                         : arguments.missing == "hold"
                                             ? timon::Missing::hold
                                             : timon::Missing::assume_false,
                              .time_format = arguments.time_format,
                              .time_unit = property.time_unit,
                              .negative_stamps = !starts_at_zero && !arguments.is_piece(),
                              .count_rows = arguments.count_rows,
                              .reorder = arguments.reorder,
                              .pattern = arguments.pattern,
                              .clock = arguments.clock,
                              .is_piece = arguments.is_piece()};
  for (const std::string& name : arguments.columns) options.columns.emplace_back(trimmed(name));
  for (const std::string& name : arguments.hex) options.hex_columns.emplace_back(trimmed(name));
  for (const std::string& path : arguments.dbc) {
    auto bytes = read_file(path);
    if (!bytes) return bytes.error();
    options.dbc.push_back({path, std::move(*bytes)});
  }
  return options;
}

std::optional<TraceFormat> named_format(const CheckArguments& arguments) {
  const auto* const named = std::ranges::find(format_names, arguments.format);
  if (named != std::end(format_names)) return static_cast<TraceFormat>(named - format_names);
  if (!arguments.format.empty()) return timon::trace_format_of("." + arguments.format);
  if (!arguments.pattern.empty()) return TraceFormat::text;
  const TraceFormat by_extension = timon::trace_format_of(arguments.trace);
  if (by_extension != TraceFormat::at) return by_extension;
  return arguments.columns.empty() ? std::nullopt : std::optional{TraceFormat::csv};
}

timon::Result<TraceFormat> settle_format(const std::shared_ptr<InputFile>& trace,
                                         const CheckArguments& arguments,
                                         const timon::TraceOptions& options) {
  const std::optional<TraceFormat> named = named_format(arguments);
  timon::Result<TraceFormat> format = named ? *named : recognise_format(bytes_of(trace), options);
  if (!format) return format;
  if (!named && !trace->rewind())
    return fail(
        timon::Errc::limit,
        {options.name, ": the format does not show in the first 4 MB; give it with --format"});
  const std::string_view option = useless_option(*format, arguments);
  if (option.empty()) return format;
  return fail(timon::Errc::bad_input,
              {options.name, ": ", option, " has no meaning for the format ", name_of(*format),
               "; leave it out"});
}

std::string format_advice(const std::shared_ptr<InputFile>& trace, TraceFormat format,
                          const timon::TraceOptions& options) {
  if (!options.pattern.empty() || !options.columns.empty() || !trace->rewind()) return {};
  // Only the first block, as a pipe may have no more yet.
  const auto first_block = [&trace, is_first = true](std::span<char> buffer) mutable {
    return std::exchange(is_first, false) ? trace->read(buffer) : std::size_t{0};
  };
  const auto other = recognise_format(first_block, options);
  if (!other || *other == format || (*other == TraceFormat::at && format == TraceFormat::monpoly) ||
      !trace->rewind())
    return {};
  auto trial = options;
  trial.on_warning = {};
  if (AnyReader{*other, first_block, trial}.next() == nullptr) return {};
  return concat({"; the trace can be read with --format ", name_of(*other)});
}

template <timon::TraceReader Reader>
void AnyReader::open(const timon::ByteSource& source, const timon::TraceOptions& options) {
  const auto reader = std::make_shared<Reader>(source, options);
  next_ = [reader] { return reader->next(); };
  error_ = &reader->error();
}

AnyReader::AnyReader(TraceFormat format, const timon::ByteSource& source,
                     const timon::TraceOptions& options) {
  switch (format) {
    case TraceFormat::at:
      open<timon::AtReader>(source, options);
      break;
    case TraceFormat::csv:
      open<timon::CsvReader>(source, options);
      break;
    case TraceFormat::jsonl:
      open<timon::JsonlReader>(source, options);
      break;
    case TraceFormat::monpoly:
      open<timon::MonpolyReader>(source, options);
      break;
    case TraceFormat::candump:
      open<timon::CandumpReader>(source, options);
      break;
    case TraceFormat::asc:
      open<timon::AscReader>(source, options);
      break;
    case TraceFormat::vcd:
      open<timon::VcdReader>(source, options);
      break;
    case TraceFormat::text:
      options.pattern.empty() ? open<timon::TextReader>(source, options)
                              : open<timon::PatternReader>(source, options);
  }
}

}  // namespace cli
