#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "timon/io/detail/snapshot/monitor_sections.hpp"
#include "timon/io/snapshot.hpp"
#include "timon/monitor/detail/suite/requirement_state.hpp"
#include "timon/monitor/detail/suite/suite_context.hpp"

// The sections of a suite's snapshot. Version 2 adds, after each log, its propositions from number
// 128 on. Version 1 could have none. It ends with whether the run is finished, what `prev`
// remembers, and the coverage. Version 3 adds the open obligations after that.
namespace timon::detail {

inline constexpr std::string_view suite_snapshot_name = "timon suite snapshot";
inline constexpr int suite_snapshot_version = 3;

/// Leaves room to count on.
inline constexpr Time most_counted = Time{1} << 62;

inline Error no_snapshot_of_keys() {
  return fail(Errc::unsupported,
              {"a suite with keys, or one that reports values or robustness, has no snapshots"});
}

inline Error impossible_snapshot() {
  return fail(Errc::bad_input, {"the snapshot holds a state that is impossible"});
}

/// What must agree besides the monitors. A log of another length stays true; a missing one does
/// not.
inline std::string suite_section(const SuiteContext& context) {
  ByteWriter out;
  out.numbers(context.options.keep_going, context.options.history != 0);
  for (const SuiteEntry& named : context.requirements) out.text(named.name);
  return out.bytes();
}

/// Names what differs from the `section` of a snapshot, if anything does.
inline Error compare_suite_section(std::string_view section, const SuiteContext& context) {
  if (section == suite_section(context)) return {};
  ByteReader in{section};
  if (in.flag() != context.options.keep_going) return other_option("SuiteOptions::keep_going");
  if (in.flag() != (context.options.history != 0)) return other_option("SuiteOptions::history");
  std::vector<std::string_view> names;
  while (in.left() != 0 && !in.damaged()) names.push_back(in.text());
  return fail(Errc::bad_input, {"the snapshot is of other requirements: ", list_names(names)});
}

/// Lines are left out, because they would pass for those of the input that follows.
inline void write_requirement(const RequirementState& state, ByteWriter& out) {
  out.text(save_snapshot(state.monitor));
  out.numbers(state.inputs, state.violations, state.log.size());
  for (const LogEntry& entry : state.log) {
    out.numbers(entry.earliest, entry.latest, entry.in_all.low, entry.in_all.high, entry.in_any.low,
                entry.in_any.high, entry.extent);
  }
  for (const std::uint64_t word : state.further) out.numbers(word);
}

inline Marks read_marks(ByteReader& in) {
  return {static_cast<std::uint64_t>(in.number()), static_cast<std::uint64_t>(in.number())};
}

inline std::vector<LogEntry> read_log(Time now, ByteReader& in) {
  const Time horizon = now + lesser(max_span<Time>, last_instant - now);
  std::vector<LogEntry> log;
  for (std::size_t n = in.count(); n > 0 && !in.damaged(); --n) {
    LogEntry entry;
    entry.earliest = in.number(log.empty() ? History::first_instant : log.back().earliest, now);
    entry.latest = in.number(entry.earliest, horizon);
    entry.in_all = read_marks(in);
    entry.in_any = read_marks(in) | entry.in_all;
    entry.extent = in.up_to(Extent::any_number);
    log.push_back(entry);
  }
  return log;
}

/// `now` and `inputs` are the suite's.
inline Result<RequirementState> read_requirement(const SuiteEntry& named, Time now, Time inputs,
                                                 ByteReader& in) {
  RequirementState state{Monitor{named.property, named.observation}};
  if (const Status loaded = load_snapshot(state.monitor, in.text()); !loaded) {
    return fail(loaded.error().code, {named.name, ": ", loaded.error().message});
  }
  const PropertyEngine& engine = MonitorAccess::engine(state.monitor);
  state.inputs = static_cast<std::uint64_t>(in.number(0, inputs));
  state.violations = static_cast<std::uint64_t>(
      in.number(engine.verdict() == Verdict::violated ? 1 : 0, most_counted));
  state.log = read_log(now, in);
  for (std::size_t n = 2 * engine.compiled().further_words() * state.log.size();
       n > 0 && !in.damaged(); --n) {
    state.further.push_back(static_cast<std::uint64_t>(in.number()));
  }
  const bool in_step = engine.finished() || engine.now() <= now;
  if (in.damaged() || engine.failure() != Errc::none || !in_step) return impossible_snapshot();
  return state;
}

}  // namespace timon::detail
