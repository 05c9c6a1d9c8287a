#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "timon/check/detail/plan/plan_data.hpp"
#include "timon/check/detail/session/citation.hpp"
#include "timon/core/detail/invariant.hpp"
#include "timon/monitor/suite.hpp"

namespace timon::detail {

/// The monitors of a plan on one run, and what they have found. Every front stands on this: a
/// `Session` gives it the inputs of a trace, and a `Checker` its samples.
///
/// It is a value, but for the callbacks of its suite: a copy has none until `listen`.
class SessionCore {
 public:
  std::shared_ptr<const PlanData> plan;
  SessionClock clock;
  std::optional<Suite> suite;  ///< From `start` on.

  SessionCore(std::shared_ptr<const PlanData> planned, Stamping stamping)
      : plan{std::move(planned)},
        clock{plan->resolution, plan->options.time_unit, stamping},
        stamping_{stamping},
        kept_(plan->requirements.size()) {}

  /// Makes new monitors for `plan`, which may be another for the same spec than the last time. The
  /// findings so far are kept. `on_finding` should `record` those that count.
  [[gnu::cold]] Error start(FindingCallback on_finding, ValueCallback on_value = {}) {
    clock = {plan->resolution, plan->options.time_unit, stamping_};
    auto made = make_suite(plan->requirements, std::move(on_finding), plan->suite_options(),
                           std::move(on_value));
    if (made) SuiteAccess::callbacks(suite.emplace(std::move(*made))).are_internal = true;
    return made.error();
  }

  /// For a copy of a session without values, which has started.
  void listen(FindingCallback on_finding) {
    TIMON_ASSERT(!SuiteAccess::callbacks(*suite).on_value);
    SuiteAccess::callbacks(*suite) = {std::move(on_finding), {}, true};
  }

  /// Back to its first `start`, with the same monitors and callbacks.
  void reset() {
    clock = {plan->resolution, plan->options.time_unit, stamping_};
    findings_.clear();
    std::ranges::fill(kept_, 0);
    suite->reset();
  }

  /// Whether `record` would keep the finding.
  [[nodiscard]] bool has_room_for(const Finding& finding) const {
    return kept_[finding.requirement] < most_kept;
  }

  /// Keeps the first few findings of each requirement for the result.
  CheckFinding record(const Finding& finding, const Reason& reason) {
    CheckFinding found = cited(finding, reason, clock);
    if (!has_room_for(finding)) return found;
    ++kept_[finding.requirement];
    return findings_.emplace_back(std::move(found));
  }

  /// All of the result that follows from `standings`, one for each requirement, and the findings.
  [[nodiscard, gnu::cold]] CheckResult result(std::span<const Standing> standings) const {
    CheckResult all{.verdict = verdict_on(standings),
                    .inputs = suite->inputs(),
                    .findings = findings_,
                    .is_list = plan->spec.is_list,
                    .kept_going = plan->options.keep_going};
    all.is_vacuous = all.inputs == 0 && all.verdict == Verdict::inconclusive;
    if (plan->by_key() && !suite->finished()) all.instances = 0;
    for (const Standing& standing : standings) {
      all.requirements.push_back(result_of(standing));
      all.violations += standing.violations;
      all.is_vacuous |= is_vacuous(standing);
      if (all.instances) *all.instances += standing.instances;
    }
    return all;
  }

 private:
  static constexpr std::size_t most_kept = 5;

  static Verdict verdict_on(std::span<const Standing> standings) {
    for (const Verdict verdict :
         {Verdict::violated, Verdict::outside_assumption, Verdict::inconclusive}) {
      if (std::ranges::count(standings, verdict, &Standing::verdict) != 0) return verdict;
    }
    return Verdict::satisfied;
  }

  [[nodiscard]] RequirementResult result_of(const Standing& standing) const {
    const Coverage& coverage = *standing.coverage;
    RequirementResult one{standing.name,       standing.verdict,      standing.inputs,
                          standing.violations, standing.guarantee,    coverage.triggers,
                          coverage.unseen,     coverage.without_value};
    if (coverage.closest) one.closest = cited(*coverage.closest, clock);
    one.is_vacuous = is_vacuous(standing);
    if (plan->by_key()) one.instances = standing.instances;
    return one;
  }

  Stamping stamping_;
  std::vector<CheckFinding> findings_;
  std::vector<std::size_t> kept_;  // How many of them each requirement has.
};

}  // namespace timon::detail
