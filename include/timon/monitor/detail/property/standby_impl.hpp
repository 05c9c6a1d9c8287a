#pragma once

#include <vector>

#include "timon/evaluate/detail/direct/direct_engine.hpp"
#include "timon/evaluate/detail/held/held_engine.hpp"

// The members of `Standby` that need its engines.
namespace timon::detail {

TIMON_IMPL Standby::Standby() = default;
TIMON_IMPL Standby::Standby(const Standby& other) = default;
TIMON_IMPL Standby::Standby(Standby&& other) noexcept = default;
TIMON_IMPL Standby& Standby::operator=(const Standby& other) = default;
TIMON_IMPL Standby& Standby::operator=(Standby&& other) noexcept = default;
TIMON_IMPL Standby::~Standby() = default;

TIMON_IMPL Standby::Progress Standby::progress() const {
  if (is_held()) return {held().now(), held().verdict(), held().failure()};
  return {direct().now(), direct().verdict(), direct().failure()};
}

[[gnu::noinline]] TIMON_IMPL void Standby::start_held(const Compiled& compiled, Time start) {
  held_engine.clear();
  held_engine.push_back(
      {compiled.held, compiled.alphabet.names().size(), compiled.max_pending_bytes(), start});
  mode = Mode::held;
  informative = !compiled.strategy.direct_is_earliest;
}

[[gnu::noinline]] TIMON_IMPL Time Standby::restart_held(const Compiled& compiled, Time now) {
  TIMON_ASSERT(is_held() && held().progress().deciding_silence.has_value());
  const std::vector<std::uint64_t> row = held().run().row;
  const direct::Names names{row[0], row[1], row.data() + 2};
  for (Time from = held().progress().deciding_silence->instant;; from = now) {
    start_held(compiled, from);
    held().take(&names, from, from);
    if (held().take(nullptr, now, now) == Verdict::inconclusive || from == now) return from;
  }
}

[[gnu::noinline]] TIMON_IMPL void Standby::update_direct(const Compiled& compiled, Time now) {
  TIMON_ASSERT(compiled.program != nullptr && long_backlog.size() == 0);
  if (engine.empty())
    engine.push_back({compiled.program, compiled.ticks_per_second, compiled.max_pending_bytes()});
  for (const Backlog::Input& input : backlog.inputs()) {
    const direct::Names names{input.low, input.high};
    direct().take(&names, input.earliest, input.latest);
  }
  backlog.clear();
  direct().exact(nullptr, now);
}

TIMON_IMPL bool Standby::direct_will_fit(const Compiled& compiled, Time now) const {
  constexpr double margin = 16;
  const double events_held = static_cast<double>(events) *
                             static_cast<double>(compiled.strategy.held_for) /
                             (static_cast<double>(now - counted_from) + 1);
  return margin * events_held / 4 * static_cast<double>(bytes_for_four_events(*compiled.program)) <=
         static_cast<double>(compiled.max_pending_bytes());
}

}  // namespace timon::detail
