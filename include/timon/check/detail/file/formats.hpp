#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "timon/check/options.hpp"
#include "timon/check/trace_source.hpp"
#include "timon/io/logs.hpp"

// The format of a trace, and its reader.
namespace timon::detail {

constexpr std::string_view format_name(TraceFormat format) {
  constexpr std::string_view names[] = {"at",   "csv",     "jsonl", "monpoly",
                                        "text", "candump", "asc",   "vcd"};
  return names[static_cast<std::size_t>(format)];
}

/// Empty if only the text can tell.
inline std::optional<TraceFormat> named_format(std::string_view name, const CheckOptions& options) {
  if (options.format) return options.format;
  if (!options.trace.pattern.empty()) return TraceFormat::text;
  if (const TraceFormat by_name = trace_format_of(name); by_name != TraceFormat::at) return by_name;
  return options.trace.columns.empty() ? std::nullopt : std::optional{TraceFormat::csv};
}

/// The first option that would be ignored. Release 1.0 took a `time_column` with any of its
/// formats.
inline std::string_view useless_option(TraceFormat format, const TraceOptions& options) {
  const bool is_can = format == TraceFormat::candump || format == TraceFormat::asc;
  const bool has_columns =
      format == TraceFormat::csv || format == TraceFormat::jsonl || !options.pattern.empty();
  if (!options.pattern.empty() && format != TraceFormat::text) return "TraceOptions::pattern";
  if (!options.columns.empty() && format != TraceFormat::csv) return "TraceOptions::columns";
  if (!options.dbc.empty() && !is_can) return "TraceOptions::dbc";
  if (!options.clock.empty() && format != TraceFormat::vcd) return "TraceOptions::clock";
  if (!options.hex_columns.empty() && !has_columns) return "TraceOptions::hex_columns";
  if (!options.time_format.empty() && (format == TraceFormat::vcd || format == TraceFormat::asc))
    return "TraceOptions::time_format";
  const bool ignores_column = format > TraceFormat::monpoly && !has_columns;
  return ignores_column && !options.time_column.empty() ? "TraceOptions::time_column" : "";
}

/// Looks at the text if it must, and leaves `trace` at its start. Refuses options that the format
/// has no use for.
inline Result<TraceFormat> settle_format(const TraceSource& trace, const CheckOptions& options,
                                         const TraceOptions& reading) {
  const std::optional<TraceFormat> named = named_format(trace.name, options);
  Result<TraceFormat> format = named ? *named : recognise_format(trace.read, reading);
  if (!format) return format;
  if (!named && !trace.rewind()) {
    return fail(Errc::limit, {trace.name,
                              ": the format does not show in the first 4 MB; give it with "
                              "CheckOptions::format"});
  }
  const std::string_view option = useless_option(*format, reading);
  if (option.empty()) return format;
  return fail(Errc::bad_input, {trace.name, ": ", option, " has no meaning for the format ",
                                format_name(*format), "; leave it out"});
}

inline Result<ReaderFactory> reader_for(TraceFormat format, const CheckOptions& options) {
  const auto optional = [](ReaderFactory factory,
                           std::string_view remedy) -> Result<ReaderFactory> {
    if (factory != nullptr) return factory;
    return fail(Errc::unsupported, {"this format needs another library; ", remedy});
  };
  switch (format) {
    case TraceFormat::at:
      return reader_of<AtReader>;
    case TraceFormat::csv:
      return reader_of<CsvReader>;
    case TraceFormat::jsonl:
      return optional(options.jsonl_reader,
                      "include timon/io/jsonl.hpp, and set CheckOptions::jsonl_reader to "
                      "reader_of<JsonlReader>");
    case TraceFormat::monpoly:
      return reader_of<MonpolyReader>;
    case TraceFormat::text:
      if (options.trace.pattern.empty()) return reader_of<TextReader>;
      return optional(options.pattern_reader,
                      "include timon/io/pattern.hpp, and set CheckOptions::pattern_reader to "
                      "reader_of<PatternReader>");
    case TraceFormat::candump:
      return reader_of<CandumpReader>;
    case TraceFormat::asc:
      return reader_of<AscReader>;
    case TraceFormat::vcd:
      return reader_of<VcdReader>;
  }
  return fail(Errc::bad_input, {"CheckOptions::format is no format"});
}

/// For a trace that `format` cannot read: the end of a message that names the one that can, if any.
inline std::string format_advice(const TraceSource& trace, TraceFormat format,
                                 const CheckOptions& options, TraceOptions reading) {
  if (!reading.pattern.empty() || !reading.columns.empty() || !trace.rewind()) return {};
  reading.on_warning = {};
  if (reading.gives_incomplete)
    reading.gives_incomplete = [](std::span<const std::string_view> /*awaited*/) { return true; };
  // Only the first block, as a pipe may have no more yet.
  const auto first_block = [&trace, is_first = true](std::span<char> buffer) mutable {
    return std::exchange(is_first, false) ? trace.read(buffer) : std::size_t{0};
  };
  const auto other = recognise_format(first_block, reading);
  if (!other || *other == format || (*other == TraceFormat::at && format == TraceFormat::monpoly) ||
      !trace.rewind())
    return {};
  const auto open = reader_for(*other, options);
  if (!open || (*open)(first_block, reading).next() == nullptr) return {};
  return concat({"; the trace can be read with TraceFormat::", format_name(*other)});
}

}  // namespace timon::detail
