#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "timon/io/trace.hpp"

namespace timon::test {

inline constexpr std::size_t at_once = static_cast<std::size_t>(-1);

/// Yields at most `chunk` bytes at a time. With 1, no line is ever buffered ahead, so that no
/// fast path applies.
inline ByteSource chunked_source(std::string text, std::size_t chunk) {
  return [source = text_source(std::move(text)), chunk](std::span<char> buffer) {
    return source(buffer.first(std::min(chunk, buffer.size())));
  };
}

/// An input as text: `10 a b`, `[1,2] -`, `20 tick`, `5 <key> a ?other`.
inline std::string transcribe(const TraceInput& input, const TraceOptions& options) {
  std::string text = to_string(input.earliest);
  if (input.latest != input.earliest) text = "[" + text + "," + to_string(input.latest) + "]";
  if (input.is_date) text += "s";
  if (!input.key.empty()) text.append(" <").append(input.key).append(">");
  const std::size_t bare = text.size();
  if (input.is_tick) text += " tick";
  for (std::size_t i = 0; i < options.propositions.size(); ++i) {
    if ((input.holds[i / 64] >> (i % 64) & 1) != 0)
      text.append(" ").append(options.propositions[i]);
  }
  for (const std::string_view other : input.others) text.append(" ?").append(other);
  return text.size() == bare ? text + " -" : text;
}

struct Transcript {
  std::string inputs;  ///< Separated by `; `.
  std::string lines;
  Errc code = Errc::none;
  std::string message;
  std::string warnings;

  friend bool operator==(const Transcript&, const Transcript&) = default;
};

template <TraceReader Reader>
Transcript read_all(std::string_view text, TraceOptions options, std::size_t chunk = at_once) {
  Transcript result;
  options.on_warning = [&](std::string_view warning) { result.warnings.append(warning) += '\n'; };
  Reader reader{chunked_source(std::string{text}, chunk), options};
  while (const TraceInput* input = reader.next()) {
    result.inputs.append(result.inputs.empty() ? "" : "; ").append(transcribe(*input, options));
    result.lines.append(result.lines.empty() ? "" : " ").append(std::to_string(input->line));
  }
  result.code = reader.error().code;
  result.message = reader.error().message;
  return result;
}

}  // namespace timon::test
