#include <array>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <string>
#include <string_view>
#include <vector>

#include "../io/trace_transcript.hpp"
#include "timon/io/jsonl.hpp"
#include "timon/io/trace.hpp"

namespace {

using namespace timon;

void require(bool condition) {
  if (!condition) std::abort();
}

/// Byte by byte no fast path applies, and the result must be the same.
template <TraceReader Reader>
void compare_paths(std::string_view text, const TraceOptions& options) {
  require(test::read_all<Reader>(text, options) == test::read_all<Reader>(text, options, 1));
}

/// The stamps and names of a table up to its first fault, with or without batches.
std::vector<std::uint64_t> read_rows(std::string_view text, const TraceOptions& options,
                                     bool batches) {
  CsvReader reader{text_source(std::string{text}), options};
  std::vector<std::uint64_t> rows;
  std::array<detail::PlainEvent, 5> events{};
  while (const TraceInput* input = reader.next()) {
    rows.insert(rows.end(), {input->earliest.whole, input->holds[0], input->line});
    if (!batches) continue;
    std::uint64_t line = detail::BatchAccess{reader}.line();
    detail::BatchFiller filler{
        events.data(), events.data() + events.size(), 0, {.stamps = 1U << 30U}};
    detail::BatchAccess{reader}.read_plain_rows(filler);
    for (const auto [instant, names] : detail::Batch{events.data(), filler.next})
      rows.insert(rows.end(), {static_cast<std::uint64_t>(instant), names, line++});
  }
  return rows;
}

/// Labels on a later line are read only if they have arrived, so here chunks may matter.
template <TraceReader Reader>
void read_to_the_end(std::string_view text, const TraceOptions& options, std::size_t chunk) {
  Reader reader{test::chunked_source(std::string{text}, chunk), options};
  for (std::size_t calls = 0;; ++calls) {
    require(calls <= text.size() + 1);
    if (const TraceInput* input = reader.next()) {
      require(input->earliest <= input->latest && !test::transcribe(*input, options).empty());
    } else if (!options.interactive || reader.error().code == Errc::none || calls == text.size()) {
      return;
    }
  }
}

}  // namespace

// The first byte chooses: bits 0-1 the format, 2-3 the meaning of gaps, 4 unusual propositions,
// 5 a key column or interactive input, 6 a named time column or small chunks, 7 the
// options that reshape a trace.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (size == 0) return 0;
  const unsigned choice = data[0];
  const std::string text(data + 1, data + size);
  const auto format = static_cast<TraceFormat>(choice & 3);
  const bool has_columns = format == TraceFormat::csv || format == TraceFormat::jsonl;

  TraceOptions options{.propositions = {"a", "b"}};
  options.missing = static_cast<Missing>((choice >> 2 & 3) % 3);
  if ((choice & 16) != 0) {
    options.propositions = {"a", "\u00E9"};
    if (has_columns)
      options.propositions = {"a", "{v.w > 1.5}", "{m == \"\u00E9\"}", "{= v.w - v.w < 1}"};
  }
  if ((choice & 32) != 0 && has_columns) options.key_column = "id";
  options.interactive = (choice & 32) != 0;
  if ((choice & 64) != 0) options.time_column = "at";
  if ((choice & 128) != 0) {
    options.negative_stamps = true;
    options.count_rows = (choice & 64) != 0;
    if ((choice & 16) != 0) options.hex_columns = {"a"};
    if ((choice & 32) != 0) options.reorder = "3";
    if (format == TraceFormat::monpoly) options.key_column = "arg1";
  }
  const std::size_t chunk = (choice & 64) != 0 ? 3 : test::at_once;

  if (format == TraceFormat::at) read_to_the_end<AtReader>(text, options, chunk);
  if (format == TraceFormat::monpoly) read_to_the_end<MonpolyReader>(text, options, chunk);
  if (format == TraceFormat::csv) compare_paths<CsvReader>(text, options);
  if (format == TraceFormat::csv)
    require(read_rows(text, options, true) == read_rows(text, options, false));
  if (format == TraceFormat::jsonl) compare_paths<JsonlReader>(text, options);
  return 0;
}
