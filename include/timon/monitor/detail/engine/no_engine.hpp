#pragma once

#include <optional>
#include <string_view>

#include "timon/evaluate/detail/engine/monitor_engine.hpp"
#include "timon/monitor/detail/engine/event_by_name.hpp"

namespace timon::detail {

/// Stands in for the engine of a type that cannot be monitored. The compiler has then reported that
/// mistake, and since this takes the usual calls, no further errors follow it.
struct NoEngine {
  explicit NoEngine(const auto&... /*arguments*/) {}

  static void reset(Time /*start*/) {}
  static Outcome exact(const Event* /*event*/, Time /*instant*/) { return outcome(); }
  static Outcome uncertain(const Event& /*event*/, Time /*from*/, Time /*to*/) { return outcome(); }
  static Outcome close() { return outcome(); }
  static NamedEvent event_by_name(std::string_view /*name*/) { return {}; }
  static Time ticks_per_second() { return 0; }
  static Time now() { return 0; }
  static Verdict verdict() { return Verdict::inconclusive; }
  static Errc failure() { return Errc::unsupported; }
  static bool finished() { return true; }
  static Outcome outcome() { return failure(); }
  static std::optional<Silence> deadline() { return std::nullopt; }
};

}  // namespace timon::detail
