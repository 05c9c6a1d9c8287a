#pragma once

#include <memory>
#include <utility>

#include "timon/logic/detail/choice/relations.hpp"
#include "timon/logic/detail/choice/trigger_of.hpp"
#include "timon/logic/detail/direct/strategy.hpp"
#include "timon/logic/detail/monotone/programs.hpp"
#include "timon/logic/detail/tableau/translation.hpp"
#include "timon/monitor/detail/property/analyse_pair.hpp"
#include "timon/monitor/detail/static/step_bound.hpp"

// Which engines a formula gets.
namespace timon::detail {

[[gnu::cold]] inline Result<SharedAutomata> build_automata(const Compiled& compiled,
                                                           const Limits& limits) {
  Budget budget{limits};
  const auto automata = analyse_pair(translate_pair(*compiled.syntax, compiled.options, budget),
                                     compiled.options, budget);
  return automata ? automata : with_costliest_part(automata.error(), *compiled.syntax);
}

[[gnu::cold]] inline Result<Vector<HeldDemandProgram>> held_demand_programs(
    const direct::TimedFormula& formula) {
  const direct::Conjuncts conjuncts{formula};
  Vector<HeldDemandProgram> programs;
  for (const direct::Conjunct& conjunct : conjuncts.pending()) {
    const auto values = monotone::terms_program(formula, {conjunct.term});
    if (!values) return values.error();
    programs.push_back({*values, conjunct.is_invariant});
  }
  return programs;
}

inline constexpr FormulaServices formula_services{
    [](const Compiled& compiled) { return build_automata(compiled, compiled.options.limits); },
    [](const Compiled& compiled) {
      return direct::write_program(*direct::time_formula(*compiled.syntax, compiled.options),
                                   direct::Purpose::values, {compiled.syntax->body()});
    },
    [](const Compiled& compiled, Id term) {
      return term_text(*compiled.syntax, lesser(term, compiled.syntax->root()), 60);
    },
    [](const Compiled& compiled) {
      return monotone::terms_program(*direct::time_formula(*compiled.syntax, compiled.options),
                                     {compiled.syntax->body()});
    },
    [](const Compiled& compiled) {
      return monotone::whole_program(
          *direct::time_formula(*compiled.syntax, compiled.options),
          compiled.held ? monotone::Target::held_margins : monotone::Target::event_margins);
    },
    [](const Compiled& compiled) {
      return trigger_of(*direct::time_formula(*compiled.syntax, compiled.options),
                        compiled.held != nullptr);
    },
    [](const Compiled& compiled) {
      return direct::write_program(*direct::time_formula(*compiled.syntax, compiled.options),
                                   direct::Purpose::obligations);
    },
    [](const Compiled& compiled) {
      return held_demand_programs(*direct::time_formula(*compiled.syntax, compiled.options));
    }};

/// Whether no exact trace can make the automata slow, or fill their reach-sets.
[[gnu::cold]] inline bool stay_small(const Automata& automata, const Compiled& compiled) {
  constexpr std::int64_t work = 300'000;
  // Uncertain stamps may need more states than exact ones, each of which counts as 16.
  constexpr std::size_t ample_states = 10'000;
  if (compiled.options.max_states < ample_states) return false;
  // With more clocks than the step cache follows, the direct engine is faster.
  if (compiled.strategy.direct_is_earliest && automata.tables.clocks > max_registers) return false;
  constexpr std::size_t few = HeapStore::Scratch::max_pairwise;
  return (automata.flat.initial.size() <= few && is_deterministic(automata.flat)) ||
         step_bound(automata.flat, 0, work).states <= few;
}

/// Estimates the clocks of the automata without building them: an interval [l,u] takes 2u / (u -
/// l).
inline Time likely_clocks(const direct::TimedFormula& formula) {
  Time clocks = 0;
  for (const Span& span : formula.spans) {
    if (span.timed())
      clocks += span.two_sided()
                    ? lesser<Time>(2 * span.upper / greater<Time>(span.width(), 1), max_clocks)
                    : 1;
  }
  return clocks;
}

/// Builds the automata of a formula that also has a direct program, where that pays. If the direct
/// engine is proved earliest, automata can only be faster, and only if they are small, so they get
/// a small budget. Otherwise they may decide sooner, and get the whole of it.
[[gnu::cold]] inline void try_automata(Compiled& compiled, const direct::TimedFormula& formula) {
  // Automata without deadlines are mostly deterministic, and then fast at any size.
  const std::int64_t little_work = compiled.program->timers.empty() ? 50 : 10;
  Limits limits = compiled.options.limits;
  const bool needless = compiled.strategy.direct_is_earliest && !compiled.options.keep_both_sides;
  if (needless && likely_clocks(formula) > Time{max_registers} + 2) return;
  if (needless) limits.work = lesser(limits.work, little_work);
  const Result<SharedAutomata> automata = build_automata(compiled, limits);
  if (automata) {
    compiled.ready = *automata;
    compiled.strategy.automata_suffice = stay_small(**automata, compiled);
  } else if (!needless) {
    compiled.lazy.set(automata);
  }
}

[[gnu::cold]] inline Error hold_values(Compiled& compiled, const direct::TimedFormula& formula) {
  if (Error error = monotone::check_held(formula.syntax, compiled.options);
      error.code != Errc::none)
    return error;
  compiled.event_check = direct::EventCheck{formula.alphabet};
  if (compiled.event_check.exhausted()) return labels_too_large();
  const auto program = monotone::whole_program(formula, monotone::Target::held_truth);
  if (!program) return program.error();
  compiled.held = *program;
  compiled.strategy = {.direct_is_earliest =
                           !compiled.held->misses_lasting && direct::is_earliest_when_held(formula),
                       .horizon = compiled.held->horizon / monotone::cells_per_tick};
  return {};
}

[[gnu::cold]] inline Result<std::shared_ptr<const Compiled>> compile_formula(
    const Syntax& syntax, const Options& options) {
  const auto formula = direct::time_formula(syntax, options);
  if (!formula) return formula.error();
  auto compiled = std::make_shared<Compiled>(formula->alphabet, formula->ticks_per_second, options);
  compiled->formula =
      Printer{syntax, Brackets::around_all, std::string_view::npos}.print(syntax.root());
  compiled->syntax = std::make_shared<const Syntax>(syntax);
  compiled->services = formula_services;
  if (syntax.semantics && options.semantics && syntax.semantics != options.semantics) {
    return fail(Errc::bad_input, {"the spec file says 'semantics ", describe(*syntax.semantics),
                                  "'; leave out Options::semantics, or change that line"});
  }
  const bool is_held = syntax.semantics == Semantics::held || options.semantics == Semantics::held;
  const bool is_product = options.assumption || options.channel;
  if (!is_held && is_product && options.engine == EngineChoice::direct) {
    return fail(Errc::unsupported, {options.channel ? "a channel" : "an assumption",
                                    " needs automata; leave out EngineChoice::direct"});
  }
  if (is_held) {
    if (Error error = hold_values(*compiled, *formula); error.code != Errc::none) return error;
  } else if (is_product || options.engine == EngineChoice::automaton) {
    const Result<SharedAutomata> automata = build_automata(*compiled, options.limits);
    if (!automata) return automata.error();
    // An assumption may add propositions, and a length of ticks.
    compiled->ready = *automata;
    compiled->alphabet = compiled->ready->pair.inputs();
    compiled->tag = compiled->ready->tables.alphabet;
    compiled->ticks_per_second = compiled->ready->tables.ticks_per_second;
    // The formula speaks of the run, not of the log. So nothing may evaluate it on the inputs, as
    // reasons, triggers and values would: only its automata are kept.
    if (options.channel) {
      compiled->formula_of_runs = std::exchange(compiled->formula, {});
      compiled->syntax.reset();
    }
  } else {
    compiled->event_check = direct::EventCheck{formula->alphabet};
    if (compiled->event_check.exhausted()) return labels_too_large();
    compiled->program = direct::write_program(*formula, direct::Purpose::verdict);
    compiled->strategy = direct::strategy_for(*formula, compiled->event_check);
    if (options.engine == EngineChoice::automatic) try_automata(*compiled, *formula);
  }
  compiled->strategy.hides_relations = direct::hides_relations(compiled->alphabet);
  return {std::move(compiled)};
}

}  // namespace timon::detail
