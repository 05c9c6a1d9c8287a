#pragma once

#include <cstddef>
#include <cstdint>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "timon/check/detail/trace/feeder.hpp"
#include "timon/io/detail/text/spelling.hpp"

// What a session works out and says after its last input.
namespace timon::detail {

/// Fills in `open` and `is_open`.
///
/// The suite knows whether something is open, and the log of a monitor only puts it in words. So a
/// log that is too coarse neither hides an obligation nor makes one up.
class OpenListing {
 public:
  /// All three must outlive this.
  OpenListing(SessionCore& core, Announcer& announcer, CheckResult& result)
      : core_{core}, announcer_{announcer}, result_{result}, listed_(result.requirements.size()) {
    const bool is_wanted = core.plan->options.obligations;
    for (std::size_t k = 0; is_wanted && k < listed_.size(); ++k)
      result.requirements[k].is_open = announcer.is_settled(k) ? false : core.suite->is_open(k);
  }

  void run() {
    core_.suite->for_each_open([this](const Finding& finding) { list(finding); }, SIZE_MAX);
    if (!core_.plan->options.obligations) return;
    result_.is_open = false;
    std::vector<std::string> unknown;
    for (std::size_t k = 0; k < listed_.size(); ++k) {
      RequirementResult& one = result_.requirements[k];
      if (one.is_open == true && listed_[k] == 0) {
        result_.open.push_back({k, one.name, "", Verdict::inconclusive,
                                core_.clock.text(core_.suite->now()), 0,
                                open_headline(one.name, ""), std::string{forgotten}});
      }
      if (!one.is_open) unknown.push_back("'" + one.name + "'");
      one.is_open = one.is_open.value_or(listed_[k] != 0);
      result_.is_open = *result_.is_open || *one.is_open;
    }
    if (unknown.empty()) return;
    announcer_.warn(
        printable(concat({"warning: what is open of ", list_names(unknown),
                          " is read off a summary of the events, and may be wrong; give "
                          "CheckOptions::obligations to "
                          "every piece of a log, or raise CheckOptions::max_pending"})));
  }

 private:
  static constexpr std::size_t most_keys = 10;
  static constexpr std::string_view forgotten =
      "an earlier event demands something that later ones have not settled";
  static constexpr std::string_view possible =
      "something may be owed in a run that the channel could have turned into this log";

  void list(const Finding& finding) {
    const std::size_t k = finding.requirement;
    if (listed_[k] == most_keys || announcer_.is_settled(k)) return;
    Reason reason = explain(finding, core_.clock.spelling());
    // The suite shows only the open instances of a formula, but all those of an automaton.
    const bool is_open = result_.requirements[k].is_open == true &&
                         (core_.plan->spec.requirements[k].formula || core_.plan->spec.channel);
    if (reason.text.empty() && !is_open) return;
    if (reason.text.empty()) reason.text = core_.plan->spec.channel ? possible : forgotten;
    announcer_.draw(finding, reason);
    result_.open.push_back(cited(finding, reason, core_.clock));
    ++listed_[k];
  }

  SessionCore& core_;
  Announcer& announcer_;
  CheckResult& result_;
  std::vector<std::size_t> listed_;  // For each requirement.
};

/// A name such as `TRUE` is an ordinary proposition.
inline bool looks_like_constant(std::string_view name) { return spells(name, {"true", "false"}); }

inline std::string constant_hint(std::string_view name) {
  return concat(
      {"'", name, "' is a proposition that never holds; for the constant, write it in lower case"});
}

inline std::string vacuity_warning(const RequirementResult& one) {
  if (!one.without_value.empty()) {
    return concat({"warning: '", one.name, "' was not tested, as ", list_names(one.without_value),
                   " never had a value"});
  }
  return concat({"warning: '", one.name, "' was never triggered, so it was not tested",
                 one.unseen.empty() ? Text{} : concat({"; never true: ", list_names(one.unseen)})});
}

inline void warn_of_untested(const CheckResult& result, const Announcer& announcer) {
  constexpr std::size_t most_warnings = 20;
  const bool is_empty = result.inputs == 0 && result.verdict == Verdict::inconclusive;
  std::size_t vacuous = 0;
  std::set<std::string_view> constants;
  for (const RequirementResult& one : result.requirements) {
    const bool has_own_cause = !is_empty || !one.without_value.empty();
    if (one.is_vacuous && has_own_cause && ++vacuous <= most_warnings)
      announcer.warn(printable(vacuity_warning(one)));
    for (const std::string& name : one.unseen) {
      if (!is_empty && looks_like_constant(name) && constants.insert(name).second)
        announcer.warn("warning: " + constant_hint(name));
    }
  }
  if (vacuous > most_warnings) {
    announcer.warn(
        concat({"warning: nor were ", digits(vacuous - most_warnings), " more requirements"}));
  }
  if (is_empty && vacuous == 0)
    announcer.warn(announcer.name() + ": warning: no input was read, so nothing was tested");
}

/// For requirements that may be vacuous without the result saying so.
inline void warn_of_lost_counts(const CheckResult& result, const Suite& suite,
                                const Announcer& announcer) {
  std::vector<std::string> lost;
  for (std::size_t k = 0; k < result.requirements.size(); ++k) {
    const RequirementResult& one = result.requirements[k];
    const CoverageMeter::Measured& measured = SuiteAccess::core(suite).coverage.measured[k];
    if (one.verdict == Verdict::inconclusive && measured.trigger->exists() && !one.triggers &&
        measured.tally.triggers == 0)
      lost.push_back("'" + one.name + "'");
  }
  if (lost.empty()) return;
  announcer.warn(printable(concat({"warning: ", list_names(lost),
                                   " may never have been triggered; the count outgrew its memory, "
                                   "or is not in the resumed state"})));
}

/// Notes on what the trace suggests that the options did not say.
inline void note_likely_options(const SessionCore& core, const Feeder& feeder,
                                const Announcer& announcer) {
  const PlanData& plan = *core.plan;
  const Time pause = core.suite->longest_pause();
  if (feeder.has_only_values() && plan.narrowest_window && pause > *plan.narrowest_window) {
    announcer.warn(concat({"note: rows lie up to ", core.clock.span_text(pause),
                           " apart, so a window can miss them all; if a value lasts until the next "
                           "row, give Semantics::held, and otherwise Semantics::events"}));
  }
  if (plan.is_for_waveform() && !plan.resolution.reads_dates && core.clock.like.unit != Decimal{}) {
    announcer.warn(concat({"note: the bounds have no unit, so they count ", core.clock.unit(),
                           ", as the stamps of this file do"}));
  }
}

}  // namespace timon::detail
