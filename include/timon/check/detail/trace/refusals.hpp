#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "timon/check/detail/session/session_core.hpp"
#include "timon/io/printable.hpp"

// Why an input of a trace cannot be monitored, and what to do about it.
namespace timon::detail {

inline std::string impossible_event(const TraceInput& input, const SessionCore& core) {
  std::vector<std::string> held;
  for (std::size_t k = 0; k < core.suite->names().size() && k / 64 < input.holds.size(); ++k) {
    if ((input.holds[k / 64] >> (k % 64) & 1U) != 0) held.push_back(core.suite->names()[k]);
  }
  const std::string names = printable(list_names(held));
  if (core.plan->requirements[0].property.alphabet().exclusive()) {
    return concat({"the input at ", stamp_text(input), " has several letters (", names,
                   "), but an event is exactly one; give each an input of its own"});
  }
  const bool gaps_are_false = core.plan->options.trace.missing == Missing::assume_false;
  return concat({"no value of a compared signal fits the input at ", stamp_text(input),
                 " (true there: ", names, "); give the signal a value, or use Missing::hold",
                 gaps_are_false ? " instead of Missing::assume_false" : ""});
}

/// All stamps of one trace are of one kind.
constexpr std::string_view stamp_kind(const TraceInput& input) {
  if (!input.is_date) return "a bare number";
  if (input.is_time_of_day) return "a time of day";
  return input.zone ? "a date with a zone" : "a date without a zone";
}

/// Empty if the stamp is of the kind that the session has had.
inline std::string other_kind(const TraceInput& input, const SessionCore& core) {
  const TraceInput& like = core.clock.like;
  if (stamp_kind(input) != stamp_kind(like)) {
    return concat({"the stamp ", stamp_text(input), " is ", stamp_kind(input),
                   ", but the first of the resumed trace was ", stamp_kind(like),
                   "; write all stamps alike"});
  }
  const auto scale = core.plan->resolution.ticks_per_stamp(input);
  // Where ticks have no length, all units have one scale.
  const bool units_differ =
      input.unit != like.unit && input.unit != Decimal{} && like.unit != Decimal{};
  if (!units_differ && input.origin == like.origin && scale &&
      *scale == core.clock.timeline.ticks_per_stamp())
    return {};
  return "the stamps have another unit than those of the resumed trace; write all stamps alike";
}

/// Sorting does not go with pieces, and each piece counts its days from its own first.
inline std::string_view disorder_remedy(const TraceInput& input, bool is_piece) {
  if (!is_piece) {
    return "sort the trace by time, or allow for disorder with TraceOptions::reorder or "
           "CheckOptions::uncertainty";
  }
  if (!input.is_time_of_day) {
    return "sort the trace and its pieces by time, or allow for disorder with "
           "CheckOptions::uncertainty";
  }
  return "times of day cannot be resumed past midnight, so check such a log in one piece, and "
         "otherwise sort it by time";
}

/// For an error of the timeline.
inline std::string misplacement(Errc code, const TraceInput& input, const SessionCore& core) {
  if (code == Errc::time_backwards) {
    return concat({"the stamp ", stamp_text(input), " lies before an earlier input, at ",
                   core.clock.text(core.clock.timeline.now()), "; ",
                   disorder_remedy(input, core.plan->is_piece())});
  }
  if (code != Errc::overflow) return concat({"at ", stamp_text(input), " ", describe(code)});
  return concat({"the stamp ", stamp_text(input), " spans too many ticks of ",
                 core.plan->resolution.text(),
                 "; choose longer ones with CheckOptions::resolution"});
}

/// For an error of the suite.
inline std::string refusal_text(Errc code, const TraceInput& input, const SessionCore& core) {
  const std::string stamp = stamp_text(input);
  const std::string tick = core.plan->resolution.text();
  switch (code) {
    case Errc::foreign_event:
      return impossible_event(input, core);
    case Errc::time_backwards:
      return concat({"the stamp ", stamp,
                     " is less than the least latency, so the event happened before time 0; lower "
                     "CheckOptions::latency"});
    case Errc::overflow:
      return concat({"at ", stamp, " the time in which events can lie spans too many ticks of ",
                     tick, "; choose longer ones with CheckOptions::resolution"});
    case Errc::capacity:
      return concat({"at ", stamp,
                     " what is pending outgrew its limit; raise CheckOptions::max_states for "
                     "automata, or CheckOptions::max_pending for the direct engine, held values or "
                     "robustness"});
    case Errc::limit:
      return concat({"at ", stamp,
                     " the keys of TraceOptions::key_column hold more monitors than their limit; "
                     "raise CheckOptions::max_instances"});
    case Errc::bad_value:
    case Errc::not_a_number:
      return concat({"at ", stamp, " ", refusal(*core.suite).message});
    case Errc::unsupported:
      return concat({"held values and CheckOptions::robustness need exact stamps, but ", stamp,
                     " is an interval or lies between two ticks of ", tick,
                     "; give exact stamps, or a finer CheckOptions::resolution"});
    case Errc::not_complementary:
      return concat({"at ", stamp,
                     " both automata reject the trace, so they are not complementary; correct one, "
                     "or leave out the complement"});
    default:
      return concat({"at ", stamp, " ", describe(code)});
  }
}

}  // namespace timon::detail
