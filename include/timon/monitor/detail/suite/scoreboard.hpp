#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "timon/core/interner.hpp"
#include "timon/core/verdict.hpp"

namespace timon::detail {

/// The verdicts and counts of a suite's requirements, and the verdict on all of them.
class Scoreboard {
 public:
  struct Score {
    Verdict verdict = Verdict::inconclusive;  ///< The first.
    bool closed = false;                      ///< It takes no more inputs.
    std::uint64_t inputs = 0;                 ///< Up to `verdict`.
    std::uint64_t violations = 0;
  };

  /// `inputs` have been taken already.
  explicit Scoreboard(std::size_t requirements, std::uint64_t inputs = 0)
      : open_{requirements}, inputs_{inputs}, scores_(requirements) {}

  [[nodiscard]] const Score& operator[](Id requirement) const { return scores_[requirement]; }
  /// Whether the requirement is still monitored.
  [[nodiscard]] bool is_open(Id requirement) const {
    return !scores_[requirement].closed && failure_ == Errc::none;
  }
  [[nodiscard]] bool finished() const { return open_ == 0; }
  [[nodiscard]] Verdict verdict() const { return verdict_; }
  [[nodiscard]] Errc failure() const { return failure_; }
  [[nodiscard]] Outcome outcome() const {
    return failure_ == Errc::none ? Outcome{verdict_} : Outcome{failure_};
  }
  [[nodiscard]] std::uint64_t inputs() const { return inputs_; }
  /// Up to and including the one that first decided the requirement, or all.
  [[nodiscard]] std::uint64_t inputs(Id requirement) const {
    return scores_[requirement].verdict == Verdict::inconclusive ? inputs_
                                                                 : scores_[requirement].inputs;
  }

  void count_inputs(std::uint64_t inputs) { inputs_ += inputs; }

  /// Ends monitoring.
  void fail(Errc error) {
    failure_ = error;
    open_ = 0;
  }

  void record(Id requirement, Verdict verdict, bool closes) {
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

  /// For a requirement without a score yet. `current` is the verdict of its monitor.
  void restore(Id requirement, Verdict current, std::uint64_t inputs, std::uint64_t violations) {
    if (violations != 0) record(requirement, Verdict::violated, false);
    if (current != Verdict::inconclusive) record(requirement, current, true);
    scores_[requirement].inputs = inputs;
    scores_[requirement].violations = violations;
  }

 private:
  std::size_t open_;
  std::size_t satisfied_ = 0;
  std::uint64_t inputs_;
  Verdict verdict_ = Verdict::inconclusive;
  Errc failure_ = Errc::none;
  std::vector<Score> scores_;
};

}  // namespace timon::detail
