#pragma once

#include <string>
#include <utility>
#include <vector>

#include "timon/check/detail/plan/resolution_choice.hpp"
#include "timon/monitor/channels.hpp"

// The functions of timon/check/compile.hpp.
namespace timon {
namespace detail {

inline void collect_times(const Timing& timing, std::vector<WrittenTime>& times) {
  times.insert(times.end(), timing.bounds.begin(), timing.bounds.end());
}

inline void collect_times(const SpecEntry& entry, std::vector<WrittenTime>& times) {
  if (entry.formula) collect_times(timing_of(*entry.formula), times);
  for (const Tba& tba : entry.automata) collect_times(timing_of(tba), times);
}

/// The `events`, or else the letters of the automata and the channel, which a formula beside them
/// then reads too.
inline Alphabet alphabet_of(const Spec& spec, const std::vector<std::string>& events) {
  Alphabet letters = Alphabet::letters();
  for (const std::string& name : events) letters.add(name);
  const SpecEntry& first = spec.requirements.front();
  for (const Tba& tba : (first.formula && spec.assumption ? *spec.assumption : first).automata) {
    for (const Text& name : tba.alphabet().names()) {
      if (events.empty() && tba.alphabet().exclusive()) letters.add(name);
    }
  }
  if (spec.channel && events.empty()) {
    for (const Text& name : spec.channel->alphabet().names()) letters.add(letter_of_action(name));
  }
  return letters.names().empty() ? Alphabet::propositions() : letters;
}

inline Error check_entries(const Spec& spec) {
  if (spec.requirements.empty()) return fail(Errc::bad_input, {"the spec has no requirement"});
  const SpecEntry* const assumed = spec.assumption ? &*spec.assumption : nullptr;
  if (assumed != nullptr && assumed->automata.size() != (assumed->formula ? 0 : 1))
    return fail(Errc::bad_input, {"Spec::assumption must be a formula or one automaton"});
  return {};
}

}  // namespace detail

TIMON_IMPL Result<SpecSettings> settings_for(const Spec& spec, const CheckOptions& options,
                                             TickRule rule, std::vector<WrittenTime> further) {
  if (Error error = detail::check_entries(spec); error.code != Errc::none) return error;
  for (const SpecEntry& entry : spec.requirements) detail::collect_times(entry, further);
  if (spec.assumption) detail::collect_times(*spec.assumption, further);
  if (spec.channel) detail::collect_times(timing_of(*spec.channel), further);
  const auto resolution =
      detail::ResolutionChoice{further, options.time_unit}.choose(options.resolution, rule);
  if (!resolution) return resolution.error();

  Options chosen{.alphabet = detail::alphabet_of(spec, options.events),
                 .divergence = options.divergence,
                 .ticks_per_unit = resolution->ticks_per_unit,
                 .ticks_per_second = resolution->ticks_per_second,
                 .limits = options.limits,
                 .max_states = options.max_states,
                 .engine = options.engine,
                 .max_pending = options.max_pending,
                 .semantics = options.semantics};
  if (spec.assumption) {
    auto automaton = spec.assumption->formula ? to_automaton(*spec.assumption->formula, chosen)
                                              : spec.assumption->automata[0];
    if (!automaton)
      return detail::fail(automaton.error().code,
                          {"Spec::assumption: ", automaton.error().message});
    chosen.assumption = std::move(*automaton);
  }
  if (spec.channel) chosen.channel = channel_of(*spec.channel);
  return SpecSettings{std::move(chosen), *resolution};
}

TIMON_IMPL Result<Property> compile(const SpecEntry& requirement, const Options& options) {
  const auto& [name, formula, automata, place] = requirement;
  if (formula ? !automata.empty() : automata.empty() || automata.size() > 2) {
    return detail::fail(Errc::bad_input,
                        {place, "'", name, "' must be a formula, or one or two automata"});
  }
  auto property = formula                ? compile(*formula, options)
                  : automata.size() == 1 ? compile(automata[0], options)
                                         : compile(automata[0], automata[1], options);
  if (property) return property;
  return detail::fail(property.error().code, {place, property.error().message});
}

TIMON_IMPL Result<LintReport> lint(const SpecEntry& requirement, const Options& options) {
  if (!requirement.formula) {
    const auto property = compile(requirement, options);
    if (!property) return property.error();
    return lint(*property);
  }
  auto report = lint(*requirement.formula, options);
  if (report) return report;
  return detail::fail(report.error().code, {requirement.place, report.error().message});
}

}  // namespace timon
