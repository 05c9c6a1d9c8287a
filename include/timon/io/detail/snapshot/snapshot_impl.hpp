#pragma once

#include "timon/io/detail/snapshot/monitor_sections.hpp"

// The functions of timon/io/snapshot.hpp.
namespace timon {

TIMON_IMPL std::string save_snapshot(const Monitor<Property>& monitor) {
  const detail::PropertyEngine& engine = detail::MonitorAccess::engine(monitor);
  detail::ByteWriter out;
  out.text(detail::source_section(engine));
  detail::write_run(engine, out);
  detail::write_memory(engine.sampling.memory, out);
  return out.seal(detail::snapshot_name, detail::snapshot_version);
}

TIMON_IMPL Status load_snapshot(Monitor<Property>& monitor, std::string_view snapshot) {
  auto in = detail::ByteReader::unseal(snapshot, detail::snapshot_name, detail::snapshot_version);
  if (!in) return in.error();
  detail::PropertyEngine& engine = detail::MonitorAccess::engine(monitor);
  if (Error other = detail::compare_source(in->text(), engine); other.code != Errc::none)
    return other;
  auto run = detail::read_run(engine, *in);
  if (!run) return run.error();
  engine.restore(std::move(run->automata), std::move(run->standby), run->first_stamp);
  engine.sampling.memory = std::move(run->memory);
  return Done{};
}

}  // namespace timon
