#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "timon/io/detail/snapshot/direct_state.hpp"
#include "timon/io/detail/stored/stored_program.hpp"
#include "timon/monitor/detail/suite/coverage_meter.hpp"

// The coverage in a suite's snapshot: the names that were seen, and a text for each requirement.
//
// No verdict depends on it. So where it is absent, or was measured with other gates, the snapshot
// still loads, and that coverage is from then on unknown rather than wrong.
namespace timon::detail {

inline std::string gates_section(const Trigger& trigger) {
  ByteWriter out;
  direct::write_gates(trigger.gates->gates, out);
  out.numbers(trigger.condition, trigger.reply);
  return out.bytes();
}

/// Empty if there is nothing to go on from, as with held values.
inline std::string watch_section(const CoverageMeter::Measured& one) {
  if (!one.watch.events || !one.tally.is_complete) return {};
  const TriggerWatch& watch = *one.watch.events;
  ByteWriter out;
  out.text(gates_section(*one.trigger));
  out.numbers(one.tally.triggers, one.tally.is_exact, one.tally.closest.spare,
              one.tally.closest.trigger, watch.waiting.size() - watch.first_waiting);
  for (std::size_t k = watch.first_waiting; k < watch.waiting.size(); ++k)
    out.numbers(watch.waiting[k].instant);
  for (const direct::Goals& goals : watch.gates.goals) direct::write_goals(goals, out);
  return out.bytes();
}

inline std::string coverage_section(const CoverageMeter& meter) {
  if (!meter.wanted() || !meter.knows_seen) return {};
  ByteWriter out;
  for (const std::uint64_t word : meter.seen) out.numbers(word);
  for (const CoverageMeter::Measured& one : meter.measured) out.text(watch_section(one));
  return out.bytes();
}

/// `one` is new. False if the section is of no use.
inline bool read_watch(std::string_view section, Time now, CoverageMeter::Measured& one) {
  ByteReader in{section};
  if (!one.watch.events || in.text() != gates_section(*one.trigger)) return false;
  one.tally.triggers = static_cast<std::uint64_t>(in.number(0, Time{1} << 62));
  one.tally.is_exact = in.flag();
  one.tally.closest = {in.number(0, end_of_time), in.number(direct::long_ago, last_instant)};
  TriggerWatch& watch = *one.watch.events;
  for (std::size_t n = in.count(); n > 0; --n) {
    const Time before = watch.waiting.empty() ? direct::long_ago : watch.waiting.back().instant;
    watch.waiting.push_back({in.number(before, one.tally.is_exact ? now : last_instant)});
  }
  for (direct::Goals& goals : watch.gates.goals) direct::read_goals(goals, in);
  return in.finished();
}

/// For a suite that has taken `inputs`, up to `now`.
inline void read_coverage(std::string_view section, Time inputs, Time now, CoverageMeter& meter) {
  if (!meter.wanted()) return;
  meter.start();
  if (inputs == 0) return;
  ByteReader in{section};
  for (std::uint64_t& word : meter.seen) in.read(word);
  for (CoverageMeter::Measured& one : meter.measured) {
    if (read_watch(in.text(), now, one)) continue;
    one.tally.is_complete = false;
    if (one.watch.events) *one.watch.events = TriggerWatch{*one.trigger};
  }
  meter.knows_seen = in.finished();
}

}  // namespace timon::detail
