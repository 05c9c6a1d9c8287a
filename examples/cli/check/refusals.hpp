#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "check/clock.hpp"
#include "timon/monitor/suite.hpp"

// Why an input cannot be monitored, and what to do about it.
namespace cli {

struct RefusalContext {
  const timon::Suite& suite;
  const TraceClock& clock;
  const Resolution& resolution;
  bool has_letters;
};

inline std::string written_stamp(const timon::TraceInput& input) {
  std::string earliest = timon::detail::stamp_text(input.earliest, input);
  if (input.earliest == input.latest) return earliest;
  return "[" + earliest + "," + timon::detail::stamp_text(input.latest, input) + "]";
}

inline std::string impossible_event(const timon::TraceInput& input, const RefusalContext& context) {
  std::vector<std::string> held;
  for (std::size_t k = 0; k < context.suite.names().size(); ++k) {
    if ((input.holds[k / 64] >> (k % 64) & 1U) != 0) held.push_back(context.suite.names()[k]);
  }
  const std::string names = timon::detail::list_names(held);
  if (context.has_letters) {
    return "the input at " + written_stamp(input) + " has several letters (" + names +
           "), but an event is exactly one; give each an input of its own";
  }
  return "no value of a compared signal fits the input at " + written_stamp(input) +
         " (true there: " + names +
         "); give the signal a value, or use --missing hold instead of --missing false";
}

inline std::string stamp_kind(const timon::TraceInput& input) {
  if (!input.is_date) return "a bare number";
  return input.zone ? "a date with a zone" : "a date without a zone";
}

/// Empty if the stamp is of the kind that the clock has had.
inline std::string other_kind(const timon::TraceInput& input, const TraceClock& clock) {
  if (stamp_kind(input) == stamp_kind(clock.like)) return {};
  return "the stamp " + written_stamp(input) + " is " + stamp_kind(input) +
         ", but the first of the resumed trace was " + stamp_kind(clock.like) +
         "; write all stamps alike";
}

/// For an error of the timeline.
inline std::string misplacement(timon::Errc code, const timon::TraceInput& input,
                                const RefusalContext& context) {
  if (code == timon::Errc::time_backwards) {
    return "the stamp " + written_stamp(input) + " lies before an earlier input, at " +
           context.clock.text(context.clock.timeline.now()) +
           "; sort the trace by time, or allow for disorder with --uncertainty";
  }
  return "the stamp " + written_stamp(input) + " spans too many ticks of " +
         context.resolution.text() + "; choose longer ones with --resolution";
}

/// For an error of the suite.
inline std::string refusal(timon::Errc code, const timon::TraceInput& input,
                           const RefusalContext& context) {
  const std::string at = "at " + written_stamp(input) + " ";
  switch (code) {
    case timon::Errc::foreign_event:
      return impossible_event(input, context);
    case timon::Errc::time_backwards:
      return "the stamp " + written_stamp(input) +
             " is less than the least latency, so the event happened before time 0; lower "
             "--latency";
    case timon::Errc::overflow:
      return at + "the time in which events can lie spans too many ticks of " +
             context.resolution.text() + "; choose longer ones with --resolution";
    case timon::Errc::capacity:
      return at + "a reach-set outgrew its limit; raise --max-states";
    case timon::Errc::limit:
      return at + "the keys of --by hold more monitors than their limit; raise --max-instances";
    case timon::Errc::not_complementary:
      return at +
             "both automata reject the trace, so they are not complementary; correct one, or "
             "leave out --neg";
    default:
      return at + describe(code);
  }
}

}  // namespace cli
