#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "timon/io/detail/snapshot/direct_state.hpp"
#include "timon/io/detail/snapshot/held_state.hpp"
#include "timon/io/detail/stored/stored_program.hpp"
#include "timon/monitor/detail/suite/open_obligations.hpp"

// What a suite without keys knows of its open obligations: a text for each requirement, with the
// programs of its watch and their states.
//
// No verdict depends on it. So where it is absent, or has other programs, the snapshot still loads,
// and what is open is from then on unknown rather than wrong.
namespace timon::detail {

inline std::string programs_section(const OpenObligations::Watch& fresh) {
  if (fresh.events) return direct::program_section(fresh.events->program());
  ByteWriter out;
  for (const HeldObligations::Demand& demand : fresh.held->demands)
    held::write_program(*demand.values->run().cells.program(), out);
  return out.bytes();
}

/// Empty if nothing is known.
inline std::string obligations_of(const OpenObligations::Watched& one) {
  if (!one.fresh) return {};
  const OpenObligations::Watch& watch =
      one.by_key.empty() ? *one.fresh : one.by_key.begin()->second;
  ByteWriter out;
  out.text(programs_section(*one.fresh));
  out.numbers(watch.events || watch.held);
  if (watch.events) direct::write_state(*watch.events, out);
  for (std::size_t k = 0; watch.held && k < watch.held->demands.size(); ++k) {
    const std::optional<HeldValues>& values = watch.held->demands[k].values;
    out.numbers(values.has_value());
    if (values) held::write_run(values->run(), out);
    if (values) out.numbers(values->unread());
  }
  return out.bytes();
}

inline std::string obligations_section(const OpenObligations& obligations) {
  ByteWriter out;
  for (const OpenObligations::Watched& one : obligations.watched) out.text(obligations_of(one));
  return out.bytes();
}

/// `one` is new. False if the section is of no use.
inline bool read_obligations_of(std::string_view section, Time now, OpenObligations::Watched& one) {
  ByteReader in{section};
  if (!one.fresh || in.text() != programs_section(*one.fresh)) return false;
  OpenObligations::Watch& watch = one.by_key[""] =
      in.flag() ? *one.fresh : OpenObligations::Watch{};
  if (watch.events) direct::read_state(*watch.events, in);
  if (watch.events) in.require(watch.events->now() <= now && watch.events->failure() == Errc::none);
  for (std::size_t k = 0; watch.held && k < watch.held->demands.size(); ++k) {
    std::optional<HeldValues>& values = watch.held->demands[k].values;
    if (!in.flag()) {
      values.reset();
      continue;
    }
    held::HeldRun run = values->run();
    held::read_run(now, monotone::latest_present, in, run);
    const monotone::Cell unread = in.number(0, run.cells.known());
    values->restore(std::move(run), unread);
  }
  return in.finished();
}

/// For a suite of these `requirements` that has taken `inputs`, up to `now`.
inline void read_obligations(std::string_view section, Time inputs, Time now,
                             std::span<const SuiteEntry> requirements,
                             OpenObligations& obligations) {
  if (!obligations.wanted()) return;
  obligations.start(requirements);
  if (inputs == 0) return;
  ByteReader in{section};
  for (OpenObligations::Watched& one : obligations.watched) {
    if (!read_obligations_of(in.text(), now, one)) one.give_up();
  }
}

}  // namespace timon::detail
