#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "timon/check/detail/session/clock.hpp"
#include "timon/monitor/finding.hpp"

// The CSV file of `CheckListener::on_values`.
namespace timon::detail {

inline constexpr std::string_view values_header = "time,requirement,value\n";

/// A spreadsheet would work out a text that starts like a formula, quoted or not. So that gets an
/// apostrophe in front, the spreadsheets' own mark of a text.
inline std::string csv_cell(std::string text) {
  const std::size_t first = text.find_first_not_of(" \t\r\n");
  if (first != std::string::npos && std::string_view{"=+-@"}.find(text[first]) != std::string::npos)
    text.insert(0, 1, '\'');
  return text.find_first_of(",\"\r\n") == std::string::npos ? text : in_csv_quotes(text);
}

inline std::string values_row(const ValueChange& change, const SessionClock& clock) {
  const Text name =
      change.key.empty() ? Text{change.name} : concat({change.name, "[", change.key, "]"});
  const std::string_view value = !change.value ? "unknown" : *change.value ? "true" : "false";
  return concat({clock.text(change.time), ",", csv_cell(name), ",", value, "\n"});
}

}  // namespace timon::detail
