#pragma once

#include "timon/logic/detail/explain/automaton_reason.hpp"
#include "timon/logic/detail/explain/blame.hpp"
#include "timon/logic/detail/explain/formula_reason.hpp"
#include "timon/logic/detail/explain/held_faults.hpp"

// The functions of timon/logic/reason.hpp.
namespace timon {
namespace detail {

inline std::string obligations_text(const std::vector<Obligation>& obligations) {
  std::vector<std::string> texts;
  for (const Obligation& obligation : obligations) texts.push_back(obligation.text);
  return joined(texts, "; ");
}

inline std::string subject_of(const Finding& finding) {
  if (finding.key.empty()) return std::string{finding.name};
  return concat({finding.name, "[", excerpt(finding.key), "]"});
}

/// `faults` is the one that is `broken`, or else those that are open.
inline Reason word_faults(const std::vector<Fault>& faults, bool broken, bool violated,
                          const Evidence& evidence, Narrator& narrator) {
  FormulaReason words{*evidence.engine.compiled().syntax, narrator};
  Reason reason{broken};
  for (const Fault& fault : faults)
    reason.obligations.push_back(broken ? words.broken(fault) : words.open(fault));
  reason.text = obligations_text(reason.obligations);
  if (violated && !reason.broken) {
    reason.text = concat(
        {"no continuation",
         evidence.engine.compiled().options.assumption.has_value() ? " within the assumption" : "",
         " meets all its obligations", reason.text.empty() ? "" : ", among them: ", reason.text});
  }
  return reason;
}

inline Reason explain_formula(const Syntax& syntax, const Evidence& evidence, bool violated,
                              Narrator& narrator) {
  const Evaluation values{syntax, evidence.engine.property(), narrator.recording()};
  Blame blame{syntax, narrator.recording(), values};
  const auto fault = violated ? blame.fault() : std::nullopt;
  return word_faults(fault ? std::vector{*fault} : blame.open(), fault.has_value(), violated,
                     evidence, narrator);
}

inline Reason explain_held(Evidence evidence, bool violated, const TimeSpelling& spelling) {
  if (!violated) evidence.silence.passed = evidence.engine.standby().held().progress().closed;
  const HeldFaults found = held_faults(evidence, violated);
  evidence.history = &found.log;
  const Recording recording{evidence};
  Narrator narrator{evidence.engine.property(), recording, spelling};
  Reason reason = word_faults(found.faults, found.broken, violated, evidence, narrator);
  reason.events = narrator.surroundings();
  return reason;
}

inline Reason explain_automaton(const Evidence& evidence, bool violated, Narrator& narrator) {
  Reason reason{false, AutomatonReason{evidence, narrator}.states(violated)};
  reason.text = obligations_text(reason.obligations);
  if (!violated) return reason;
  reason.broken = reason.obligations.size() == 1;
  if (evidence.by_silence || evidence.history == nullptr) {
    reason.text = "no run goes on from " + reason.text;
    return reason;
  }
  const std::size_t gap = evidence.engine.observation().hidden.empty() ? 1 : 2;
  const LoggedEvent last = narrator.cite(narrator.recording().future() - gap);
  for (Obligation& obligation : reason.obligations) obligation.offender = last;
  reason.text = concat({narrator.text(last), " leaves no accepting run from ", reason.text});
  return reason;
}

}  // namespace detail

TIMON_IMPL Reason explain(const Finding& finding, const TimeSpelling& spelling) {
  const bool violated = finding.verdict == Verdict::violated;
  if (!violated && finding.verdict != Verdict::inconclusive) return {};
  const detail::Evidence& evidence = detail::Evidence::of(finding);
  if (evidence.engine.compiled().options.channel) {
    if (!violated) return {};
    return {.text = finding.line == 0
                        ? "no run that the channel can carry satisfies it"
                        : "it fails in every run that the channel could have turned into this log"};
  }
  if (violated && finding.line == 0) {
    const bool assumed = evidence.engine.compiled().options.assumption.has_value();
    return {.text =
                assumed ? "no trace within the assumption satisfies it" : "no trace satisfies it"};
  }
  if (evidence.engine.standby().is_held())
    return detail::explain_held(evidence, violated, spelling);
  const detail::Recording recording{evidence};
  detail::Narrator narrator{evidence.engine.property(), recording, spelling};
  Reason reason;
  if (const auto& syntax = evidence.engine.compiled().syntax) {
    reason = explain_formula(*syntax, evidence, violated, narrator);
  } else {
    reason = explain_automaton(evidence, violated, narrator);
  }
  reason.events = narrator.surroundings();
  return reason;
}

TIMON_IMPL std::string to_string(const Finding& finding, const TimeSpelling& spelling) {
  std::string text = detail::concat({detail::subject_of(finding), " ", describe(finding.verdict)});
  if (finding.verdict == Verdict::inconclusive) return text;
  if (finding.line == 0) return text + " before any input";
  return text + " at " + detail::spelled(spelling, finding.time);
}

}  // namespace timon
