#pragma once

#include <algorithm>
#include <functional>
#include <span>
#include <string>
#include <string_view>

#include "timon/core/detail/scanner.hpp"
#include "timon/logic/witness.hpp"
#include "timon/signals/detail/signal_table.hpp"

// A witness as the text of a trace.
namespace timon::detail {

using StampWriter = std::function<std::string(Time)>;

inline std::string trace_cell(std::string_view text) {
  return is_identifier(text) || parse_signed(text) ? std::string{text} : in_csv_quotes(text);
}

inline std::string at_text(std::span<const WitnessInput> inputs, const StampWriter& stamp) {
  std::string text;
  for (const WitnessInput& input : inputs) {
    join(text, " ", "@" + stamp(input.time));
    for (const std::string& name : input.names)
      join(text, " ", is_identifier(name) ? name : std::string{in_quotes(name)});
    if (input.is_event && input.names.empty()) text += " -";
  }
  return text;
}

/// A number that the witness leaves open is 1, with which most arithmetic is defined.
inline std::string cell_of(const WitnessInput& input, const TableSignal& signal) {
  for (const auto& [name, value] : input.values) {
    if (name == signal.name) return trace_cell(value);
  }
  if (std::ranges::find(input.names, signal.name) != input.names.end()) return "1";
  return signal.is_proposition() ? "0" : "1";
}

inline bool needs_columns(std::span<const TableSignal> signals) {
  return std::ranges::any_of(signals, &TableSignal::is_compared);
}

/// Writes `Witness::trace` for a reader of these `signals`. CSV has no time advances, so there each
/// becomes a copy of the event before it, which rules out no fewer continuations.
inline void write_trace(Witness& witness, std::span<const TableSignal> signals,
                        const StampWriter& stamp) {
  witness.is_csv = !witness.inputs.empty() && needs_columns(signals);
  if (!witness.is_csv) {
    witness.trace = at_text(witness.inputs, stamp);
    return;
  }
  witness.trace = "time";
  for (const TableSignal& signal : signals) witness.trace += "," + trace_cell(signal.name);
  const WitnessInput* before = &witness.inputs.front();
  for (WitnessInput& input : witness.inputs) {
    if (!input.is_event) input = {input.time, true, before->names, before->values};
    before = &input;
    witness.trace += "\n" + stamp(input.time);
    for (const TableSignal& signal : signals) witness.trace += "," + cell_of(input, signal);
  }
  witness.trace += '\n';
}

}  // namespace timon::detail
