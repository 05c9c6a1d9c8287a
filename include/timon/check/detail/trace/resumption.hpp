#pragma once

#include <optional>
#include <string>
#include <utility>

#include "timon/check/detail/session/session_core.hpp"
#include "timon/io/detail/snapshot/source_section.hpp"
#include "timon/io/suite_snapshot.hpp"

// Between a session and a `Checkpoint`.
namespace timon::detail {

/// Whether the stamps of the saved run were widened by another span than the plan's are. Their
/// ticks may differ too.
inline bool has_other_uncertainty(const Checkpoint& point, const PlanData& plan) {
  const auto scale = plan.resolution.ticks_per_stamp(point.like);
  const auto share = [](Time ticks, Time per_stamp) {
    return static_cast<double>(ticks) / static_cast<double>(greater<Time>(per_stamp, 1));
  };
  return scale && share(point.timeline[1], point.timeline[0]) != share(plan.uncertainty, *scale);
}

/// `core` has had no input.
inline Error resume(const Checkpoint& point, SessionCore& core) {
  const PlanData& plan = *core.plan;
  const auto refuse = [](const Error& why) {
    return fail(Errc::bad_input,
                {why.message, "; give the property and options of the run that saved it"});
  };
  const Error uncertainty = other_option("CheckOptions::uncertainty");
  if (const Status loaded = load_snapshot(*core.suite, point.suite); !loaded) {
    // The ticks depend on the uncertainty, which the suite does not know of.
    const bool is_about_ticks = loaded.error().message.ends_with(other_ticks().message);
    return refuse(is_about_ticks && has_other_uncertainty(point, plan) ? uncertainty
                                                                       : loaded.error());
  }
  if (core.suite->inputs() == 0) return {};

  const auto scale = plan.resolution.ticks_per_stamp(point.like);
  Timeline timeline{scale ? *scale : 1, plan.uncertainty};
  const Status restored = timeline.restore(point.timeline);
  if (!scale || restored.error().code == Errc::unsupported) {
    return refuse(has_other_uncertainty(point, plan) ? uncertainty
                                                     : other_option("CheckOptions::time_unit"));
  }
  if (!restored || timeline.now() < core.suite->now())
    return fail(Errc::bad_input, {"it holds a position that is impossible"});
  core.clock.timeline = std::move(timeline);
  core.clock.like = point.like;
  return {};
}

inline Result<std::string> save(const SessionCore& core, const std::optional<LeadingGaps>& gaps,
                                const std::optional<Decimal>& last_of_doubles) {
  auto snapshot = save_snapshot(*core.suite);
  if (!snapshot) return snapshot;
  return write_checkpoint({core.plan->traits.widest, core.clock.like, core.clock.timeline.state(),
                           std::move(*snapshot), gaps, last_of_doubles});
}

}  // namespace timon::detail
