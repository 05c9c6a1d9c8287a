#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "check/clock.hpp"
#include "common/text.hpp"
#include "timon/monitor/suite.hpp"

// Why an input cannot be monitored, and what to do about it.
namespace cli {

struct RefusalContext {
  const timon::Suite& suite;
  const TraceClock& clock;
  const Resolution& resolution;
  bool has_letters;
};

inline std::string impossible_event(const timon::TraceInput& input, const RefusalContext& context) {
  std::vector<std::string> held;
  for (std::size_t k = 0; k < context.suite.names().size(); ++k) {
    if ((input.holds[k / 64] >> (k % 64) & 1U) != 0) held.push_back(context.suite.names()[k]);
  }
  const std::string names = list_of(held);
  if (context.has_letters) {
    return "the input at " + stamp_text(input) + " has several letters (" + names +
           "), but an event is exactly one; give each an input of its own";
  }
  return "no value of a compared signal fits the input at " + stamp_text(input) +
         " (true there: " + names +
         "); give the signal a value, or use --missing hold instead of --missing false";
}

/// All stamps of one trace are of one kind.
constexpr std::string_view stamp_kind(const timon::TraceInput& input) {
  if (!input.is_date) return "a bare number";
  if (input.is_time_of_day) return "a time of day";
  return input.zone ? "a date with a zone" : "a date without a zone";
}

/// Empty if the stamp is of the kind that the clock has had.
inline std::string other_kind(const timon::TraceInput& input, const RefusalContext& context) {
  const TraceClock& clock = context.clock;
  if (stamp_kind(input) == stamp_kind(clock.like)) {
    const auto scale = context.resolution.ticks_per_stamp(input);
    // Where ticks have no length, all units have one scale.
    const bool units_differ = input.unit != clock.like.unit && input.unit != timon::Decimal{} &&
                              clock.like.unit != timon::Decimal{};
    if (!units_differ && scale && *scale == *context.resolution.ticks_per_stamp(clock.like))
      return {};
    return "the stamps have another unit than those of the resumed trace; write all stamps alike";
  }
  return concat({"the stamp ", stamp_text(input), " is ", stamp_kind(input),
                 ", but the first of the resumed trace was ", stamp_kind(clock.like),
                 "; write all stamps alike"});
}

/// `--reorder` does not go with pieces, and each piece counts its days from its own first.
inline std::string disorder_remedy(const timon::TraceInput& input, const TraceClock& clock) {
  if (!clock.is_piece)
    return "sort the trace by time, or allow for disorder with --reorder or --uncertainty";
  if (!input.is_time_of_day)
    return "sort the trace and its pieces by time, or allow for disorder with --uncertainty";
  return "times of day cannot be resumed past midnight, so check such a log in one piece, and "
         "otherwise sort it by time";
}

/// For an error of the timeline.
inline std::string misplacement(timon::Errc code, const timon::TraceInput& input,
                                const RefusalContext& context) {
  if (code == timon::Errc::time_backwards) {
    return "the stamp " + stamp_text(input) + " lies before an earlier input, at " +
           context.clock.text(context.clock.timeline.now()) + "; " +
           disorder_remedy(input, context.clock);
  }
  return "the stamp " + stamp_text(input) + " spans too many ticks of " +
         context.resolution.text() + "; choose longer ones with --resolution";
}

/// For an error of the suite.
inline std::string refusal_text(timon::Errc code, const timon::TraceInput& input,
                                const RefusalContext& context) {
  const std::string at = "at " + stamp_text(input) + " ";
  switch (code) {
    case timon::Errc::foreign_event:
      return impossible_event(input, context);
    case timon::Errc::time_backwards:
      return "the stamp " + stamp_text(input) +
             " is less than the least latency, so the event happened before time 0; lower "
             "--latency";
    case timon::Errc::overflow:
      return at + "the time in which events can lie spans too many ticks of " +
             context.resolution.text() + "; choose longer ones with --resolution";
    case timon::Errc::capacity:
      return at +
             "what is pending outgrew its limit; raise --max-states for automata, or --max-pending "
             "for the direct engine, held values or robustness";
    case timon::Errc::limit:
      return at + "the keys of --by hold more monitors than their limit; raise --max-instances";
    case timon::Errc::not_a_number:
      return at + refusal(context.suite).message;
    case timon::Errc::unsupported:
      return "held values and --robustness need exact stamps, but " + stamp_text(input) +
             " is an interval or lies between two ticks of " + context.resolution.text() +
             "; give exact stamps, or a finer --resolution";
    case timon::Errc::not_complementary:
      return at +
             "both automata reject the trace, so they are not complementary; correct one, or "
             "leave out --neg";
    default:
      return at + describe(code);
  }
}

}  // namespace cli
