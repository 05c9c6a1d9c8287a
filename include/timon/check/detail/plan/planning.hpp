#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/check/detail/plan/plan_data.hpp"
#include "timon/monitor/property_monitor.hpp"

// From a spec and options to the data of a plan.
namespace timon::detail {

/// The times among the options; zero for one that is not given.
struct OptionTimes {
  WrittenTime uncertainty{};
  WrittenTime jitter{};
  WrittenTime least_latency{};
  WrittenTime most_latency{};

  static Result<OptionTimes> of(const CheckOptions& options) {
    OptionTimes times;
    Error error;
    const auto read = [&](const std::string& text, std::string_view option, WrittenTime& time) {
      const auto parsed = parse_time(text, option);
      if (parsed) time = *parsed;
      if (error.code == Errc::none) error = parsed.error();
    };
    if (!options.uncertainty.empty())
      read(options.uncertainty, "CheckOptions::uncertainty", times.uncertainty);
    if (!options.jitter.empty()) read(options.jitter, "CheckOptions::jitter", times.jitter);
    if (options.latency) {
      read(options.latency->front(), "CheckOptions::latency", times.least_latency);
      read(options.latency->back(), "CheckOptions::latency", times.most_latency);
    }
    return error.code == Errc::none ? Result<OptionTimes>{times} : error;
  }
};

/// Refuses the options whose state a saved check does not hold.
inline Error check_piece(const CheckOptions& options) {
  const TraceOptions& trace = options.trace;
  if (trace.missing == Missing::hold) {
    return fail(Errc::unsupported,
                {"the values of Missing::hold are not saved, so it cannot be combined with "
                 "CheckOptions::save or CheckOptions::resume; fill the gaps, or check the trace in "
                 "one piece"});
  }
  if (trace.count_rows || !trace.reorder.empty() || !trace.dbc.empty() || !trace.clock.empty()) {
    return fail(Errc::unsupported,
                {"what TraceOptions::count_rows, TraceOptions::reorder, TraceOptions::dbc and "
                 "TraceOptions::clock remember is not saved, so they cannot be combined with "
                 "CheckOptions::save or CheckOptions::resume; check the trace in one piece"});
  }
  if (trace.key_column.empty() && !options.robustness) return {};
  return fail(Errc::unsupported,
              {"keys and margins are not saved, so they cannot be combined with CheckOptions::save "
               "or CheckOptions::resume; check the trace in one piece"});
}

/// The widest stamp is only a wish: where it cannot be met, reading the trace will say why.
inline Result<SpecSettings> settings_of(const PlanData& plan, const OptionTimes& given) {
  std::vector times{given.uncertainty, given.jitter, given.least_latency, given.most_latency};
  if (plan.traits.widest && plan.options.resolution.empty()) {
    times.push_back(*plan.traits.widest);
    if (auto roomy = settings_for(plan.spec, plan.options, plan.traits.rule, times)) return roomy;
    times.pop_back();
  }
  return settings_for(plan.spec, plan.options, plan.traits.rule, std::move(times));
}

/// To a requirement over propositions, a hidden event that it does not name is one without any.
inline Error hide(std::string_view name, std::vector<SuiteEntry>& requirements) {
  bool known = false;
  for (auto& [requirement, property, observation] : requirements) {
    const auto event = property.event(name);
    known |= event.ok();
    if (!event && property.alphabet().exclusive()) continue;
    const Event hidden = event ? *event : property.empty_event();
    if (!PropertyAccess::compiled(property).is_event(hidden)) {
      return fail(Errc::bad_input, {"CheckOptions::hidden: the thresholds of '", requirement,
                                    "' allow no event in which just '", name, "' holds"});
    }
    observation.hidden.push_back(hidden);
  }
  if (known) return {};
  return fail(Errc::bad_input,
              {"CheckOptions::hidden: ", requirements[0].property.event(name).error().message});
}

/// For each requirement; without bounds for an automaton.
inline std::vector<Timing> timings_of(const Spec& spec) {
  std::vector<Timing> timings;
  for (const SpecEntry& entry : spec.requirements)
    timings.push_back(entry.formula ? timing_of(*entry.formula) : Timing{});
  return timings;
}

inline std::optional<Time> narrowest_window(std::span<const Timing> timings,
                                            const Resolution& resolution) {
  std::optional<Time> narrowest;
  for (const Timing& timing : timings) {
    for (const auto& [lower, upper] : timing.windows) {
      const Time width = *resolution.ticks(upper) - *resolution.ticks(lower);
      narrowest = lesser(width, narrowest.value_or(width));
    }
  }
  return narrowest;
}

/// Fills in the ticks and the requirements of `plan`.
inline Error compile_requirements(PlanData& plan) {
  const CheckOptions& options = plan.options;
  const auto times = OptionTimes::of(options);
  auto settings = times ? settings_of(plan, *times) : times.error();
  if (!settings) return settings.error();
  plan.resolution = settings->resolution;
  const auto ticks = [&](const WrittenTime& time) { return *plan.resolution.ticks(time); };
  plan.uncertainty = ticks(times->uncertainty);

  Observation observation{.jitter = ticks(times->jitter)};
  if (options.latency)
    observation.latency = {ticks(times->least_latency), ticks(times->most_latency)};
  if (options.latency && observation.latency->earliest > observation.latency->latest) {
    return fail(Errc::bad_input,
                {"CheckOptions::latency ", options.latency->front(), ",", options.latency->back(),
                 " ends before it begins; write the least first"});
  }

  Options& chosen = settings->options;
  const std::vector<Timing> timings = timings_of(plan.spec);
  const auto has_semantics = [](const Timing& timing) { return timing.semantics.has_value(); };
  if (!chosen.semantics && std::ranges::none_of(timings, has_semantics)) {
    chosen.semantics = plan.traits.semantics;
    if (!chosen.semantics) plan.narrowest_window = narrowest_window(timings, plan.resolution);
  }
  for (std::size_t k = 0; k < timings.size(); ++k) {
    // An obligation without a deadline cannot be violated, so only a full reach-set keeps its key
    // until the end.
    chosen.keep_both_sides = options.verbose || options.latency ||
                             (plan.by_key() && timings[k].has_unbounded_eventuality);
    const auto property = compile(plan.spec.requirements[k], chosen);
    if (!property) return property.error();
    plan.requirements.push_back({plan.spec.requirements[k].name, *property, observation});
  }
  return {};
}

[[gnu::cold]] inline Result<std::shared_ptr<const PlanData>> plan_check(const Spec& spec,
                                                                        const CheckOptions& options,
                                                                        const InputTraits& traits) {
  auto plan = std::make_shared<PlanData>(PlanData{spec, options, traits});
  if (Error error = plan->is_piece() ? check_piece(options) : Error{}; error.code != Errc::none)
    return error;
  if (options.resume) {
    auto point = read_checkpoint(options.resume->bytes);
    if (!point) return cannot_resume(options.resume->name, point.error());
    plan->traits.widest = point->widest;
    plan->resumed = std::move(*point);
  }
  if (Error error = compile_requirements(*plan); error.code != Errc::none) return error;
  for (const std::string& name : options.hidden) {
    if (Error error = hide(name, plan->requirements); error.code != Errc::none) return error;
  }
  if (plan->uncertainty != 0 && plan->needs_exact_stamps()) {
    return fail(Errc::unsupported, {"held values and CheckOptions::robustness need exact stamps; "
                                    "leave out CheckOptions::uncertainty"});
  }
  return {std::move(plan)};
}

}  // namespace timon::detail
