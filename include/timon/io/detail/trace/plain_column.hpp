#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "timon/io/detail/trace/column_names.hpp"
#include "timon/io/detail/trace/trace_signals.hpp"

namespace timon::detail {

/// A column or key as the fast paths see it. They serve the first 64 propositions.
struct PlainColumn {
  enum class Kind : std::uint8_t { truth, time, event, unused, not_plain };
  Kind kind = Kind::not_plain;
  std::uint64_t mask = 0;  ///< The proposition of a `truth` column.
};

inline PlainColumn plain_column(const ColumnUse& use, const TraceSignals& signals) {
  if (use.count() == 0) return {PlainColumn::Kind::unused};
  if (use.count() > 1 || use.is_key) return {};
  if (use.is_time) return {PlainColumn::Kind::time};
  if (use.is_event) return {PlainColumn::Kind::event};
  const TraceSignal& signal = signals[use.signal];
  if (!signal.tests.empty() || signal.bit >= 64) return {};
  return {PlainColumn::Kind::truth, std::uint64_t{1} << signal.bit};
}

/// The mask of the proposition `label`, or 0 if there is none or the label needs cleaning.
inline std::uint64_t plain_label(std::string_view label, const TraceSignals& signals) {
  const std::size_t bit = signals.bit_of(label);
  if (bit >= 64 || !is_all_ascii(label) || trim(label).size() != label.size()) return 0;
  return std::uint64_t{1} << bit;
}

}  // namespace timon::detail
