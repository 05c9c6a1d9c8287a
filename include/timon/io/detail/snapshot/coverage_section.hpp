#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include "timon/io/detail/snapshot/direct_state.hpp"
#include "timon/io/detail/snapshot/held_state.hpp"
#include "timon/io/detail/stored/stored_program.hpp"
#include "timon/monitor/detail/suite/coverage_meter.hpp"

// The coverage in a suite's snapshot: the names that were seen, and a text for each requirement.
//
// No verdict depends on it. So where it is absent, or was measured with another program, the
// snapshot still loads, and that coverage is from then on unknown rather than wrong.
namespace timon::detail {

/// The program of the watch, which has to be the same for its state to mean something.
inline std::string trigger_section(const Trigger& trigger) {
  if (trigger.values) return direct::program_section(*trigger.values);
  ByteWriter out;
  if (trigger.held) {
    held::write_program(*trigger.held, out);
  } else {
    direct::write_gates(trigger.gates->gates, out);
    out.numbers(trigger.condition, trigger.reply);
  }
  return out.bytes();
}

inline void write_watch(const TriggerWatch& watch, const Tally& tally, ByteWriter& out) {
  out.numbers(tally.is_exact, tally.closest.spare, tally.closest.trigger,
              watch.waiting.size() - watch.first_waiting);
  for (std::size_t k = watch.first_waiting; k < watch.waiting.size(); ++k)
    out.numbers(watch.waiting[k].instant);
  for (const direct::Goals& goals : watch.gates.goals) direct::write_goals(goals, out);
}

inline void read_watch(TriggerWatch& watch, Tally& tally, Time now, ByteReader& in) {
  tally.is_exact = in.flag();
  tally.closest = {in.number(0, end_of_time), in.number(direct::long_ago, last_instant)};
  for (std::size_t n = in.count(); n > 0; --n) {
    const Time before = watch.waiting.empty() ? direct::long_ago : watch.waiting.back().instant;
    watch.waiting.push_back({in.number(before, tally.is_exact ? now : last_instant)});
  }
  for (direct::Goals& goals : watch.gates.goals) direct::read_goals(goals, in);
}

inline void write_watch(const HeldValues& values, ByteWriter& out) {
  held::write_run(values.run(), out);
  out.numbers(values.unread(), values.was_true());
}

inline void read_watch(HeldValues& values, Time now, ByteReader& in) {
  held::HeldRun run = values.run();
  held::read_run(now, monotone::latest_present, in, run);
  const monotone::Cell unread = in.number(0, run.cells.known());
  values.restore(std::move(run), unread, in.flag());
}

inline void write_watch(const EventValues& values, ByteWriter& out) {
  direct::write_state(values, out);
  out.numbers(values.state().unread);
}

inline void read_watch(EventValues& values, Time now, ByteReader& in) {
  direct::read_state(values, in);
  values.state().unread = in.below(values.state().proofs.stamps.size() + 1);
  in.require(values.state().unread != 0 && values.now() <= now && values.failure() == Errc::none);
}

/// Empty if there is nothing to go on from.
inline std::string watch_section(const CoverageMeter::Measured& one) {
  if (!one.trigger->exists() || !one.tally.is_complete) return {};
  ByteWriter out;
  out.text(trigger_section(*one.trigger));
  out.numbers(one.tally.triggers);
  if (one.watch.events) write_watch(*one.watch.events, one.tally, out);
  if (one.watch.held) write_watch(one.watch.held->values(), out);
  if (one.watch.ahead) write_watch(one.watch.ahead->values(), out);
  return out.bytes();
}

inline std::string coverage_section(const CoverageMeter& meter) {
  if (!meter.wanted() || !meter.knows_seen) return {};
  ByteWriter out;
  for (const std::uint64_t word : meter.seen) out.numbers(word);
  for (const CoverageMeter::Measured& one : meter.measured) out.text(watch_section(one));
  return out.bytes();
}

/// `one` is new. If the section is of no use, this yields false and leaves it so.
inline bool read_measured(std::string_view section, Time now, CoverageMeter::Measured& one) {
  ByteReader in{section};
  if (!one.trigger->exists() || in.text() != trigger_section(*one.trigger)) return false;
  CoverageMeter::Watch watch = one.watch;
  Tally tally = one.tally;
  tally.triggers = static_cast<std::uint64_t>(in.number(0, Time{1} << 62));
  if (watch.events) read_watch(*watch.events, tally, now, in);
  if (watch.held) read_watch(watch.held->values(), now, in);
  if (watch.ahead) read_watch(watch.ahead->values(), now, in);
  if (!in.finished()) return false;
  one.watch = std::move(watch);
  one.tally = std::move(tally);
  return true;
}

/// For a suite that has taken `inputs`, up to `now`.
inline void read_coverage(std::string_view section, Time inputs, Time now, CoverageMeter& meter) {
  if (!meter.wanted()) return;
  meter.start();
  if (inputs == 0) return;
  ByteReader in{section};
  for (std::uint64_t& word : meter.seen) in.read(word);
  for (CoverageMeter::Measured& one : meter.measured) {
    if (!read_measured(in.text(), now, one)) one.tally.is_complete = false;
  }
  meter.knows_seen = in.finished();
}

}  // namespace timon::detail
