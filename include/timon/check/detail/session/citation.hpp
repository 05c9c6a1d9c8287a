#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "timon/check/detail/session/clock.hpp"
#include "timon/check/result.hpp"
#include "timon/logic/reason.hpp"
#include "timon/monitor/inspect.hpp"

// From what a suite tells in ticks, and only while it lives, to the plain values of a result.
namespace timon::detail {

inline std::uint64_t cited_line(std::uint64_t line) { return line == Origin::no_line ? 0 : line; }

inline std::optional<CitedEvent> cited(const std::optional<LoggedEvent>& event,
                                       const SessionClock& clock) {
  if (!event) return std::nullopt;
  return CitedEvent{clock.text(event->time.earliest),
                    clock.text(event->time.latest),
                    cited_line(event->line),
                    event->names,
                    event->several,
                    event->values};
}

/// Such as `reply[x] still open`.
inline std::string open_headline(std::string_view name, std::string_view key) {
  return key.empty() ? concat({name, " still open"})
                     : concat({name, "[", excerpt(key), "] still open"});
}

inline CheckFinding cited(const Finding& finding, const Reason& reason, const SessionClock& clock) {
  const bool is_open = finding.verdict == Verdict::inconclusive;
  CheckFinding result{
      finding.requirement,
      std::string{finding.name},
      std::string{finding.key},
      finding.verdict,
      clock.text(finding.time),
      cited_line(finding.line),
      is_open ? open_headline(finding.name, finding.key) : to_string(finding, clock.spelling()),
      reason.text,
      reason.broken};
  for (const Obligation& one : reason.obligations) {
    result.obligations.push_back(
        {one.formula, one.location, cited(one.event, clock), one.from ? clock.text(*one.from) : "",
         one.until ? clock.text(*one.until) : "", cited(one.offender, clock)});
  }
  return result;
}

inline ClosestReply cited(const CloseCall& call, const SessionClock& clock) {
  const std::string unit = clock.unit();
  return {clock.span_text(call.spare), unit.empty() || is_digit(unit[0]) ? "" : unit,
          clock.text(call.trigger), cited_line(call.line), call.key};
}

/// A verdict leaves no latency for the other side. Those of its own side are known only as they
/// were before the deciding input, which may have narrowed them.
inline std::optional<std::vector<LatencySpan>> latency_spans(const Monitor<Property>& monitor,
                                                             Side side, const SessionClock& clock) {
  if (monitor.verdict() == (side == Side::positive ? Verdict::satisfied : Verdict::violated))
    return std::nullopt;
  std::vector<LatencySpan> spans;
  if (monitor.verdict() != Verdict::inconclusive) return spans;
  const auto ranges = consistent_latencies(monitor, side);
  if (!ranges) return std::nullopt;
  for (const LatencyRange& range : *ranges) {
    spans.push_back({clock.span_text(range.least), clock.span_text(range.most),
                     range.least_included, range.most_included});
  }
  return spans;
}

inline Latencies latencies_of(const Monitor<Property>& monitor, const Property& property,
                              const SessionClock& clock) {
  return {latency_spans(monitor, Side::positive, clock),
          property.has_complement() ? latency_spans(monitor, Side::negative, clock) : std::nullopt};
}

}  // namespace timon::detail
