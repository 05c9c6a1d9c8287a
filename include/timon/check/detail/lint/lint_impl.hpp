#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/io/timeline.hpp"
#include "timon/logic/detail/choice/relations.hpp"
#include "timon/logic/detail/lint/conflict_search.hpp"
#include "timon/logic/detail/lint/witness_text.hpp"

// The function of timon/check/lint.hpp.
namespace timon {
namespace detail {

/// Plain numbers where a check can read them, and otherwise times of day or dates.
inline StampWriter stamps_for(const Witness& witness, const Resolution& resolution) {
  TraceInput like;
  like.is_date = !resolution.reads_numbers;
  const Timeline timeline{like.is_date ? resolution.ticks_per_second : resolution.ticks_per_unit};
  // A reader takes a long gap between times of day for a step back.
  constexpr std::uint64_t hour = 3600;
  const Time end = witness.inputs.empty() ? 0 : witness.inputs.back().time;
  like.is_time_of_day = like.is_date && timeline.quotient(end).whole < hour;
  return [=](Time ticks) { return instant_text(timeline.quotient(ticks), like); };
}

/// Writes `witness` for a check with `plan`, and drops it unless that gives the `verdict`.
inline void confirm(Witness& witness, Verdict verdict, const Plan& plan, std::size_t requirement,
                    const SignalTable& signals) {
  if (!witness.exists()) return;
  write_trace(witness, signals.signals(), stamps_for(witness, plan.resolution()));
  if (witness.inputs.empty()) return;
  const auto result =
      check(plan, TraceSource::of_text(witness.is_csv ? "witness.csv" : "witness", witness.trace));
  if (!result || result->requirements[requirement].verdict != verdict) witness = {};
}

inline std::vector<LintReport> lint_plan(const Plan& plan, AutomataEffort effort) {
  Alphabet names = Alphabet::propositions();
  for (const SuiteEntry& entry : plan.requirements()) {
    for (const Text& name : entry.property.alphabet().names()) names.add(name);
  }
  const SignalTable signals{names.names()};
  std::vector<LintReport> reports;
  for (const SuiteEntry& entry : plan.requirements()) {
    LintReport report = lint_property(entry.property, effort);
    confirm(report.satisfying, Verdict::satisfied, plan, reports.size(), signals);
    confirm(report.violating, Verdict::violated, plan, reports.size(), signals);
    reports.push_back(std::move(report));
  }
  return reports;
}

/// The formulas of a spec as one syntax, with `F condition` for each that has a trigger.
struct JointFormula {
  Syntax syntax{};
  Vector<Id> goals{};     ///< Terms: first one for each requirement, then those for triggers.
  Vector<Id> triggers{};  ///< For each requirement, a place among the goals or `no_id`.

  explicit JointFormula(const Spec& spec) {
    for (const SpecEntry& entry : spec.requirements)
      goals.push_back(syntax.graft(FormulaAccess::syntax(*entry.formula)));
    for (std::size_t k = 0; k < spec.requirements.size() && syntax.error.code == Errc::none; ++k) {
      const Term& root = syntax.terms[goals[k]];
      const bool is_rule = root.op == Op::globally && !root.strict && !root.bounds.upper &&
                           root.bounds.lower.is_zero() && !root.bounds.lower_open &&
                           syntax.terms[root.operands[0]].op == Op::implication;
      triggers.push_back(is_rule ? count(goals) : no_id);
      if (!is_rule) continue;
      const Id condition = syntax.terms[root.operands[0]].operands[0];
      goals.push_back(syntax.add({Op::eventually, {condition}}));
    }
    if (syntax.error.code == Errc::none) syntax.add({Op::conjunction, goals});
  }
};

/// Fills in the members of a `SpecLint` that are about conflicts.
class SpecConflicts {
 public:
  SpecConflicts(const Spec& spec, SpecLint& result) : spec_{spec}, result_{result} {}

  void find(const Options& options) {
    if (!std::ranges::all_of(spec_.requirements,
                             [](const SpecEntry& entry) { return entry.formula.has_value(); }))
      return leave_open(any_conflict, "some are automata, and only formulas are searched");
    const JointFormula joint{spec_};
    if (joint.syntax.semantics == Semantics::held || options.semantics == Semantics::held)
      return leave_open(any_conflict, "the search needs automata, and held values have none");
    auto lowered = lower(joint.syntax, options, direct::max_propositions);
    if (!lowered) return leave_open(any_conflict, lowered.error().message);
    hides_relations_ = direct::hides_relations(lowered->alphabet);
    Literals goals;
    for (const Id term : joint.goals) goals.push_back(lowered->terms[term]);
    ConflictSearch search{*lowered, joint.syntax, goals, options};
    const Set rest = set_conflicts_aside(search);
    for (const Id requirement : rest) {
      if (joint.triggers[requirement] == no_id) continue;
      Set others = rest;
      std::erase(others, requirement);
      note(search.run({joint.triggers[requirement], requirement}, others), requirement,
           concat({"whether the trigger of ", spec_.requirements[requirement].name, " can occur"}));
    }
    if (hides_relations_) {
      leave_open("whether the arithmetic on signals leads to further conflicts",
                 "each expression is taken to be able to have any value");
    }
  }

 private:
  using Set = ConflictSearch::Set;
  static constexpr std::string_view any_conflict = "whether the requirements conflict";

  /// Yields the requirements that are in none of the conflicts that it finds.
  Set set_conflicts_aside(ConflictSearch& search) {
    Set rest;
    for (Id k = 0; k < spec_.requirements.size(); ++k) rest.push_back(k);
    while (!rest.empty()) {
      const bool is_first = result_.conflicts.empty();
      const ConflictSearch::Answer answer = search.run({}, rest);
      note(answer, std::nullopt, is_first ? any_conflict : "whether the others conflict too");
      if (is_first && answer.is_settled && !hides_relations_) result_.consistent = true;
      if (!answer.conflict) break;
      result_.consistent = false;
      if (answer.conflict->empty()) return {};
      for (const Id member : *answer.conflict) std::erase(rest, member);
    }
    return rest;
  }

  void note(const ConflictSearch::Answer& answer, std::optional<std::size_t> trigger,
            std::string_view question) {
    if (!answer.conflict) {
      if (!answer.is_settled)
        leave_open(question, "no run was found, and the automata are too large for Limits::work");
      return;
    }
    Conflict conflict{.trigger = trigger};
    for (const Id goal : *answer.conflict) {
      if (goal < spec_.requirements.size()) conflict.requirements.push_back(goal);
    }
    std::ranges::sort(conflict.requirements);
    conflict.is_smallest =
        conflict.requirements.size() <= 1 || (answer.is_settled && !hides_relations_);
    result_.conflicts.push_back(std::move(conflict));
  }

  void leave_open(std::string_view question, std::string_view reason) {
    result_.unsettled.emplace_back(concat({question, ": ", reason}));
  }

  const Spec& spec_;
  SpecLint& result_;
  bool hides_relations_ = false;
};

}  // namespace detail

TIMON_IMPL Result<SpecLint> lint(const Spec& spec, const CheckOptions& options) {
  const CheckOptions meaning{.events = options.events,
                             .semantics = options.semantics,
                             .time_unit = options.time_unit,
                             .resolution = options.resolution,
                             .divergence = options.divergence,
                             .engine = options.engine,
                             .limits = options.limits,
                             .max_states = options.max_states,
                             .max_pending = options.max_pending};
  const auto settings = settings_for(spec, meaning);
  if (!settings) return settings.error();
  SpecLint result;
  if (const auto plan = make_plan(spec, meaning)) {
    result.requirements = detail::lint_plan(
        *plan, spec.is_list ? detail::AutomataEffort::if_needed : detail::AutomataEffort::full);
  }
  // A spec that cannot be checked has no witnesses, but much else may be known of it.
  for (std::size_t k = result.requirements.size(); k < spec.requirements.size(); ++k) {
    auto report = lint(spec.requirements[k], settings->options);
    if (!report) return report.error();
    for (Witness* witness : {&report->satisfying, &report->violating}) {
      if (witness->exists()) *witness = {};
    }
    result.requirements.push_back(std::move(*report));
  }
  if (spec.is_list) detail::SpecConflicts{spec, result}.find(settings->options);
  return result;
}

}  // namespace timon
