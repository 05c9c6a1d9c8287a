#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <vector>

#include "timon/check/compile.hpp"
#include "timon/check/detail/saved/checkpoint.hpp"

namespace timon::detail {

/// What is known of the inputs that bears on a plan.
struct InputTraits {
  TickRule rule = TickRule::fine;
  std::optional<Semantics> semantics{};  ///< If neither the options nor the spec give one.
  std::optional<WrittenTime>
      widest{};  ///< A span that should be a whole number of ticks up to `max_bound`.
};

/// The stamps of a waveform may count femtoseconds. Its values are held, unless a clock samples
/// them.
inline InputTraits traits_of(bool is_waveform, const CheckOptions& options) {
  if (!is_waveform) return {};
  return {TickRule::femtoseconds,
          options.trace.clock.empty() ? std::optional{Semantics::held} : std::nullopt};
}

/// All that is behind a `Plan`.
struct PlanData {
  Spec spec;
  CheckOptions options;
  InputTraits traits;
  std::optional<Checkpoint> resumed{};

  Resolution resolution{};
  std::vector<SuiteEntry> requirements{};
  Time uncertainty = 0;
  /// The width of the narrowest window, if events are the semantics only by default.
  std::optional<Time> narrowest_window{};

  [[nodiscard]] bool by_key() const { return !options.trace.key_column.empty(); }
  /// Whether the trace is one of several pieces of a log.
  [[nodiscard]] bool is_piece() const { return options.save || options.resume; }
  [[nodiscard]] bool is_for_waveform() const { return traits.rule == TickRule::femtoseconds; }
  [[nodiscard]] bool holds_values() const {
    return requirements[0].property.semantics() == Semantics::held;
  }
  [[nodiscard]] bool needs_exact_stamps() const { return holds_values() || options.robustness; }

  /// Whether clocks count from time 0, as those of an automaton and that of a latency do.
  [[nodiscard]] bool starts_at_zero() const {
    return !std::ranges::all_of(spec.requirements, has_formula) ||
           (spec.assumption && !has_formula(*spec.assumption)) || spec.channel || options.latency ||
           !options.hidden.empty();
  }

  /// Whether the engine is left to timon, and `EngineChoice::direct` would work.
  [[nodiscard]] bool may_go_direct() const {
    return options.engine == EngineChoice::automatic && !spec.assumption && !starts_at_zero();
  }

  [[nodiscard]] SuiteOptions suite_options() const {
    // The logs of all requirements together stay near 8 MB.
    const std::size_t history = std::clamp<std::size_t>(131'072 / requirements.size(), 128, 4096);
    return {.keep_going = options.keep_going,
            .by_key = by_key(),
            .history = by_key() ? 256 : history,
            .max_instances = options.max_instances,
            .robustness = options.robustness,
            .coverage = true,
            .pictures = options.report,
            .obligations = options.obligations,
            .late_starts = options.trace.missing == Missing::hold || !options.trace.dbc.empty()};
  }

 private:
  static bool has_formula(const SpecEntry& entry) { return entry.formula.has_value(); }
};

}  // namespace timon::detail
