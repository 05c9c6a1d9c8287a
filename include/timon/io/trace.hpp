#pragma once

#include "timon/core/detail/hide_macros.inc"

// Streaming trace readers. Each is a `TraceReader`, and hands over an input as soon as its line
// is complete. docs/traces.md describes the formats.

#include <cstddef>
#include <iosfwd>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "timon/core/result.hpp"
#include "timon/io/detail/at/label_reader.hpp"
#include "timon/io/detail/csv/csv_reader.hpp"
#include "timon/io/detail/text/spelling.hpp"
#include "timon/io/detail/trace/stamp_text.hpp"
#include "timon/io/detail/trace/trace_types.hpp"

namespace timon {

/// The format that the extension stands for, in any case. The default is `at`; timon/io/logs.hpp
/// can tell more from the text.
constexpr TraceFormat trace_format_of(std::string_view path) {
  const std::size_t dot = path.rfind('.');
  const std::string_view extension = dot == std::string_view::npos ? "" : path.substr(dot);
  if (detail::spells(extension, {".csv", ".tsv"})) return TraceFormat::csv;
  if (detail::spells(extension, {".jsonl", ".ndjson", ".json"})) return TraceFormat::jsonl;
  return TraceFormat::at;
}

/// `stream` must outlive the source. This is a template only to keep <istream> out of the header.
template <class Traits>
ByteSource stream_source(std::basic_istream<char, Traits>& stream) {
  return [&stream](std::span<char> buffer) -> Result<std::size_t> {
    if (buffer.empty()) return std::size_t{0};
    if (!stream.get(buffer[0])) {
      if (stream.eof() && !stream.bad()) return std::size_t{0};
      return Error{Errc::io, "the stream cannot be read"};
    }
    std::size_t length = 1;
    while (length < buffer.size()) {
      const auto room = static_cast<std::ptrdiff_t>(buffer.size() - length);
      const auto count = stream.readsome(buffer.data() + length, room);
      if (count <= 0) break;
      length += static_cast<std::size_t>(count);
    }
    return length;
  };
}

/// Reads `@10 p q`, `@[12,15] p`, the empty event `@11 -` and the time advance `@20`.
using AtReader = detail::LabelReader<detail::LabelDialect::at>;

/// Reads `@10 p() q()`. A bare stamp is an event with no proposition.
using MonpolyReader = detail::LabelReader<detail::LabelDialect::monpoly>;

/// Reads a table with a time column, and a column for each proposition or an `event` column.
using CsvReader = detail::TableReader;

static_assert(TraceReader<AtReader> && TraceReader<MonpolyReader> && TraceReader<CsvReader>);

}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
