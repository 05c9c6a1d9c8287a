#include "check/plan.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "common/text.hpp"
#include "timon/monitor/property_monitor.hpp"

namespace cli {
namespace {

using timon::Errc;
using timon::Result;

enum TimeOption : std::uint8_t { uncertainty, jitter, least_latency, most_latency };

/// In the order of `TimeOption`; zero for one that was not given.
Result<std::vector<WrittenTime>> option_times(const CheckArguments& arguments) {
  const bool latency = !arguments.latency.empty();
  if (latency && arguments.latency.size() != 2) {
    return fail(Errc::bad_input, {"--latency needs two times, as in --latency 0,100"});
  }
  const std::array<std::pair<std::string, std::string_view>, 4> options{
      {{arguments.uncertainty.empty() ? "0" : arguments.uncertainty, "--uncertainty"},
       {arguments.jitter.empty() ? "0" : arguments.jitter, "--jitter"},
       {latency ? arguments.latency[0] : "0", "--latency"},
       {latency ? arguments.latency[1] : "0", "--latency"}}};
  std::vector<WrittenTime> times;
  for (const auto& [text, option] : options) {
    const auto time = parse_time(text, option);
    if (!time) return time.error();
    times.push_back(*time);
  }
  return times;
}

/// The stamp is only a wish: where it cannot be met, reading the trace will say why.
Result<Sources> sources_for(const WrittenSources& written, const PropertyArguments& property,
                            const std::vector<WrittenTime>& times,
                            const std::optional<WrittenTime>& widest_stamp) {
  if (widest_stamp && property.resolution.empty()) {
    std::vector<WrittenTime> with_stamp = times;
    with_stamp.push_back(*widest_stamp);
    if (auto roomy = in_ticks(written, property, std::move(with_stamp), true)) return roomy;
  }
  return in_ticks(written, property, times, true);
}

/// To a requirement over propositions, a hidden event that it does not name is one without any.
timon::Status hide(std::string_view name, std::vector<timon::SuiteEntry>& requirements) {
  bool known = false;
  for (auto& [requirement, property, observation] : requirements) {
    const auto event = property.event(name);
    known |= event.ok();
    if (!event && property.alphabet().exclusive()) continue;
    const timon::Event hidden = event ? *event : property.empty_event();
    if (timon::Monitor{property}.observe(hidden, timon::Time{0}) == Errc::foreign_event) {
      return fail(Errc::bad_input, {"--hidden: the thresholds of '", requirement,
                                    "' allow no event in which just '", name, "' holds"});
    }
    observation.hidden.push_back(hidden);
  }
  if (known) return timon::Done{};
  return fail(Errc::bad_input,
              {"--hidden: ", requirements[0].property.event(name).error().message});
}

/// Such an obligation cannot be violated, so only a full reach-set keeps its key until the end.
bool waits_for_ever(const Source& source) {
  return source.formula && timing_of(*source.formula).has_unbounded_eventuality;
}

timon::SuiteOptions suite_options(const CheckArguments& arguments, std::size_t requirements) {
  // The logs of all requirements together stay near 8 MB.
  const bool by_key = !arguments.by.empty();
  const std::size_t history = std::clamp<std::size_t>(131'072 / requirements, 128, 4096);
  return {.keep_going = arguments.keep_going,
          .by_key = by_key,
          .history = by_key ? 256 : history,
          .max_instances = arguments.max_instances,
          .robustness = arguments.robustness,
          .coverage = true,
          .pictures = !arguments.report.empty()};
}

std::optional<timon::Time> narrowest_window(const Sources& sources) {
  std::optional<timon::Time> narrowest;
  for (const Source& source : sources.requirements) {
    const timon::Timing timing = source.formula ? timing_of(*source.formula) : timon::Timing{};
    if (timing.semantics || sources.options.semantics) return std::nullopt;
    for (const auto& [lower, upper] : timing.windows) {
      const timon::Time width = *sources.resolution.ticks(upper) - *sources.resolution.ticks(lower);
      narrowest = std::min(width, narrowest.value_or(width));
    }
  }
  return narrowest;
}

}  // namespace

Result<CheckPlan> plan_check(const WrittenSources& written, const PropertyArguments& property,
                             const CheckArguments& arguments,
                             const std::optional<WrittenTime>& widest_stamp, bool warns) {
  const auto times = option_times(arguments);
  if (!times) return times.error();
  auto sources = sources_for(written, property, *times, widest_stamp);
  if (!sources) return sources.error();
  const auto ticks = [&](TimeOption option) {
    return *sources->resolution.ticks((*times)[option]);
  };
  if (ticks(least_latency) > ticks(most_latency)) {
    return fail(Errc::bad_input, {"--latency ", arguments.latency[0], ",", arguments.latency[1],
                                  " ends before it begins; write the least first"});
  }
  timon::Observation observation{.jitter = ticks(jitter)};
  if (!arguments.latency.empty()) {
    observation.latency = timon::between(ticks(least_latency), ticks(most_latency));
  }

  CheckPlan plan{{},
                 suite_options(arguments, sources->requirements.size()),
                 sources->resolution,
                 ticks(uncertainty),
                 property.engine == "auto" && property.positive.empty() &&
                     property.assumption.empty() && arguments.latency.empty() &&
                     arguments.hidden.empty()};
  for (const Source& source : sources->requirements) {
    sources->options.keep_both_sides = arguments.verbose || observation.latency ||
                                       (!arguments.by.empty() && waits_for_ever(source));
    const auto built = (warns ? build : build_quietly)(source, sources->options);
    if (!built) return built.error();
    plan.requirements.push_back({source.name, *built, observation});
  }
  for (const std::string& name : arguments.hidden) {
    const timon::Status hidden = hide(trimmed(name), plan.requirements);
    if (!hidden) return hidden.error();
  }
  plan.holds_values = plan.requirements[0].property.semantics() == timon::Semantics::held;
  plan.narrowest_window = narrowest_window(*sources);
  if (plan.uncertainty != 0 && (plan.holds_values || arguments.robustness)) {
    return fail(Errc::unsupported,
                {"held values and --robustness need exact stamps; leave out --uncertainty"});
  }
  return plan;
}

}  // namespace cli
