#pragma once

#include <cstdint>
#include <optional>

#include "timon/monitor/detail/suite/run_log.hpp"

// What a suite does with one monitor at one input, with or without keys.
namespace timon::detail {

/// When and how a finding came about.
struct Occasion {
  Silence silence{};
  bool by_silence = false;
  Time time = silence.instant;
  std::uint64_t line = 0;
};

inline void announce(const Run& run, const Occasion& occasion, const FindingCallback& listener) {
  if (!listener) return;
  const Evidence evidence{run.engine,
                          run.suite.options.history == 0 ? nullptr : &run.history,
                          occasion.silence,
                          occasion.by_silence,
                          run.suite.sampling.quantities(run.requirement),
                          &run.suite};
  Finding finding{evidence};
  finding.requirement = run.requirement;
  finding.name = run.suite.requirements[run.requirement].name;
  finding.key = run.key;
  finding.verdict = run.engine.verdict();
  finding.time = occasion.time;
  finding.line = occasion.line;
  listener(finding);
}

/// Closes a requirement that is decided before any input, so that it is never restarted.
inline void begin(const Run& run) {
  if (run.engine.failure() != Errc::none) return run.suite.scoreboard.fail(run.engine.failure());
  if (run.engine.finished())
    run.suite.scoreboard.record(run.requirement, run.engine.verdict(), true);
}

/// For a verdict that `input` has just revealed.
inline Occasion occasion_of(const PropertyEngine& engine, const Step& input) {
  const std::optional<Silence> silence = engine.deciding_silence();
  if (silence && input.earliest > silence->last_tick_before())
    return {*silence, true, silence->instant, input.line};
  return {{input.earliest}, input.event == nullptr, input.latest, input.line};
}

/// Scores and announces the verdict or error that `input` gave, and restarts the monitor if the
/// suite keeps going and `may_restart`. True if the new monitor still has to take the event.
[[gnu::noinline]] inline bool conclude(const Run& run, const Step& input, Outcome outcome,
                                       bool may_restart = true) {
  SuiteContext& suite = run.suite;
  if (!outcome.ok()) {
    suite.scoreboard.fail(outcome.error());
    return false;
  }
  const Occasion occasion = occasion_of(run.engine, input);
  if (!occasion.by_silence) log_event(run, input);
  const bool restarts = may_restart && suite.options.keep_going && outcome == Verdict::violated;
  // One satisfied key says nothing about those still to come.
  if (!suite.options.by_key || outcome != Verdict::satisfied) {
    suite.scoreboard.record(run.requirement, outcome.verdict(), !restarts);
  }
  announce(run, occasion, suite.callbacks.on_finding);
  if (!restarts) {
    suite.obligations.end(run.requirement, run.key);
    return false;
  }
  const Time start = run.engine.restart(input.earliest);
  run.engine.standby().is_held() ? run.history.keep_last(start) : run.history.clear();
  const bool takes_event = occasion.by_silence && input.event != nullptr;
  suite.obligations.restart(run.requirement, run.key, run.engine, start);
  if (takes_event) suite.obligations.step(run.requirement, run.key, input);
  return takes_event;
}

[[gnu::always_inline]] inline void step(const Run& run, const Step& input) {
  // No time passes in a second round, so there is no third.
  for (bool again = true; again;) {
    const bool plain =
        input.further == nullptr && (input.event == nullptr || input.earliest == input.latest);
    const Outcome outcome =
        plain ? run.engine.exact(input.event, input.earliest)
              : run.engine.take(input.event, input.earliest,
                                input.event == nullptr ? input.earliest : input.latest,
                                input.further);
    if (outcome == Verdict::inconclusive) [[likely]] {
      if (input.event != nullptr) log_event(run, input);
      return;
    }
    // Copies, so that the originals can stay in registers.
    again = conclude(Run{run}, Step{input}, outcome);
  }
}

/// No further input is stamped `now`, which is no later than the monitor's deadline.
[[gnu::noinline]] inline void close(const Run& run, Time now, std::uint64_t line) {
  run.engine.exact(nullptr, now);
  const Outcome outcome = run.engine.close();
  if (outcome != Verdict::inconclusive)
    conclude(run, {nullptr, now + 1, now + 1, line}, outcome, false);
}

}  // namespace timon::detail
