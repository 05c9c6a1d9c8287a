#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/monitor/detail/property/property_engine.hpp"
#include "timon/monitor/detail/suite/evidence.hpp"

namespace timon::detail {

template <class E>
concept SuiteEngine = std::same_as<E, PropertyEngine> || std::same_as<E, HeapEngine>;

// NOLINTNEXTLINE(bugprone-return-const-ref-from-parameter): engines are never temporaries.
inline const HeapEngine& states_of(const HeapEngine& engine) { return engine; }
inline const HeapEngine& states_of(const PropertyEngine& engine) { return engine.current(); }

/// An input, as one monitor sees it.
struct Step {
  const Event* event = nullptr;  ///< Null for a tick.
  Time earliest = 0;
  Time latest = 0;
  std::uint64_t line = 0;

  [[nodiscard]] Step with(const Event* other) const { return {other, earliest, latest, line}; }
};

/// One monitor of a suite.
template <SuiteEngine Engine>
struct Run {
  Id requirement;
  std::string_view key;
  Engine& engine;
  History& history;
};

/// Steps the monitors of a suite, announces their verdicts, restarts them and keeps the score.
class Referee {
 public:
  Referee(std::vector<SuiteEntry> requirements, const SuiteOptions& options,
          FindingCallback callback)
      : options_{options},
        open_{requirements.size()},
        requirements_{std::move(requirements)},
        scores_(requirements_.size()),
        callback_{std::move(callback)} {}

  [[nodiscard]] const SuiteOptions& options() const { return options_; }
  [[nodiscard]] std::span<const SuiteEntry> requirements() const { return requirements_; }
  [[nodiscard]] bool is_open(Id requirement) const { return !scores_[requirement].closed; }
  [[nodiscard]] bool finished() const { return open_ == 0; }
  [[nodiscard]] Verdict verdict() const { return verdict_; }
  [[nodiscard]] Errc failure() const { return failure_; }
  [[nodiscard]] Outcome outcome() const {
    return failure_ == Errc::none ? Outcome{verdict_} : Outcome{failure_};
  }

  [[nodiscard]] std::uint64_t inputs() const { return inputs_; }
  void count_input() { ++inputs_; }

  [[nodiscard]] Standing standing(Id requirement) const {
    const Score& score = scores_[requirement];
    return {requirements_[requirement].name, requirements_[requirement].property, score.verdict,
            score.verdict == Verdict::inconclusive ? inputs_ : score.inputs, score.violations};
  }

  /// Ends monitoring.
  void fail(Errc error) {
    failure_ = error;
    open_ = 0;
  }

  /// Forgets all scores and any error. Each requirement must then be `restore`d.
  void rewind(std::uint64_t inputs) {
    scores_.assign(scores_.size(), {});
    open_ = scores_.size();
    satisfied_ = 0;
    inputs_ = inputs;
    verdict_ = Verdict::inconclusive;
    failure_ = Errc::none;
  }

  /// `current` is the verdict of the requirement's monitor; the counts are those of `standing`.
  void restore(Id requirement, Verdict current, std::uint64_t inputs, std::uint64_t violations) {
    if (violations != 0) score(requirement, Verdict::violated, false);
    if (current != Verdict::inconclusive) score(requirement, current, true);
    scores_[requirement].inputs = inputs;
    scores_[requirement].violations = violations;
  }

  /// Closes a requirement that is decided before any input, so that it is never restarted.
  template <SuiteEngine Engine>
  void begin(const Run<Engine>& run) {
    if (run.engine.failure() != Errc::none) return fail(run.engine.failure());
    if (!run.engine.finished()) return;
    score(run.requirement, run.engine.verdict(), true);
    announce(run, {}, false, 0, callback_);
  }

  template <SuiteEngine Engine>
  [[gnu::always_inline]] void step(const Run<Engine>& run, const Step& input) {
    const Outcome outcome = input.event == nullptr || input.earliest == input.latest
                                ? run.engine.exact(input.event, input.earliest)
                                : run.engine.uncertain(*input.event, input.earliest, input.latest);
    if (outcome == Verdict::inconclusive) [[likely]] {
      if (input.event != nullptr) log(run, input);
    } else {
      conclude(Run<Engine>{run}, Step{input}, outcome);
    }
  }

  template <SuiteEngine Engine>
  void log_entry(const Run<Engine>& run, const LogEntry& entry) const {
    if (has_room(run)) run.history.append() = entry;
  }

  /// Tells `visit` about a monitor that has no verdict.
  template <SuiteEngine Engine>
  void show(const Run<Engine>& run, Time now, const FindingCallback& visit) const {
    announce(run, {now}, false, 0, visit);
  }

 private:
  struct Score {
    Verdict verdict = Verdict::inconclusive;
    bool closed = false;
    std::uint64_t inputs = 0;
    std::uint64_t violations = 0;
  };

  template <SuiteEngine Engine>
  [[gnu::always_inline]] void log(const Run<Engine>& run, const Step& input) {
    if (!has_room(run)) return;
    const Marks marks = Marks::of(*input.event);
    LogEntry& entry = run.history.append();
    entry.earliest = input.earliest;
    entry.latest = input.latest;
    // Copying one to the other would stall: a wide load cannot be served by two narrow stores.
    entry.in_all = marks;
    entry.in_any = marks;
    entry.line = input.line;
    entry.extent = Extent::one;
  }

  /// False if no history is kept.
  template <SuiteEngine Engine>
  [[gnu::always_inline]] bool has_room(const Run<Engine>& run) const {
    if (run.history.has_room()) [[likely]] {
      return true;
    }
    if (options_.history != 0) make_room(run.history, run.engine);
    return options_.history != 0;
  }

  [[gnu::noinline]] void make_room(History& history, const SuiteEngine auto& engine) const {
    if (!history.grow(options_.history)) history.compact(clock_resets(states_of(engine)));
  }

  /// The silence before `input` that was enough for the engine's verdict, if some was.
  static std::optional<Silence> deciding_silence(const SuiteEngine auto& engine,
                                                 const Step& input) {
    const Verdict verdict = engine.verdict();
    const Time max_delay =
        greater(verdict == Verdict::satisfied ? 0 : engine.max_delay(positive_side),
                verdict == Verdict::violated ? 0 : engine.max_delay(negative_side));
    if (max_delay != no_deadline<Time> && input.earliest - engine.now() > (max_delay - 1) / 2) {
      return Silence{engine.now() + max_delay / 2, max_delay % 2 == 1};
    }
    return input.event == nullptr ? std::optional{Silence{input.earliest}} : std::nullopt;
  }

  template <SuiteEngine Engine>
  [[gnu::noinline]] void conclude(const Run<Engine>& run, const Step& input, Outcome outcome) {
    if (!outcome.ok()) return fail(outcome.error());
    const std::optional<Silence> silence = deciding_silence(run.engine, input);
    if (!silence) log(run, input);
    const bool restarts = options_.keep_going && outcome == Verdict::violated;
    // One satisfied key says nothing about those still to come.
    if (!options_.by_key || outcome != Verdict::satisfied) {
      score(run.requirement, outcome.verdict(), !restarts);
    }
    announce(run, silence.value_or(Silence{input.earliest}), silence.has_value(), input.line,
             callback_, silence ? silence->instant : input.latest);
    if (!restarts) return;
    run.engine.reset(input.earliest);
    run.history.clear();
    // No time passes in the replay, so it cannot cause another.
    if (silence && input.event != nullptr) step(run, input);
  }

  void score(Id requirement, Verdict verdict, bool closes) {
    Score& score = scores_[requirement];
    if (score.verdict == Verdict::inconclusive) {
      score.verdict = verdict;
      score.inputs = inputs_;
      satisfied_ += verdict == Verdict::satisfied ? 1U : 0U;
    }
    score.violations += verdict == Verdict::violated ? 1U : 0U;
    score.closed = closes;
    open_ -= closes && open_ != 0 ? 1U : 0U;
    if (verdict_ == Verdict::violated) return;
    if (verdict != Verdict::satisfied || satisfied_ == scores_.size()) verdict_ = verdict;
  }

  template <SuiteEngine Engine>
  void announce(const Run<Engine>& run, Silence silence, bool by_silence, std::uint64_t line,
                const FindingCallback& listener, std::optional<Time> time = {}) const {
    if (!listener) return;
    const SuiteEntry& named = requirements_[run.requirement];
    const Evidence evidence{named.property,
                            named.observation,
                            states_of(run.engine),
                            options_.history == 0 ? nullptr : &run.history,
                            silence,
                            by_silence};
    Finding finding{evidence};
    finding.requirement = run.requirement;
    finding.name = named.name;
    finding.key = run.key;
    finding.verdict = run.engine.verdict();
    finding.time = time.value_or(silence.instant);
    finding.line = line;
    listener(finding);
  }

  SuiteOptions options_;
  std::size_t open_;
  std::size_t satisfied_ = 0;
  std::uint64_t inputs_ = 0;
  Verdict verdict_ = Verdict::inconclusive;
  Errc failure_ = Errc::none;
  std::vector<SuiteEntry> requirements_;
  std::vector<Score> scores_;
  FindingCallback callback_;
};

}  // namespace timon::detail
