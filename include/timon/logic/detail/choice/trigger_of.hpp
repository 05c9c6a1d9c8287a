#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>

#include "timon/evaluate/detail/direct/gates.hpp"
#include "timon/logic/detail/direct/strategy.hpp"
#include "timon/logic/detail/monotone/programs.hpp"
#include "timon/monitor/detail/property/trigger.hpp"

namespace timon::detail {

/// The temporal operators in a sub-formula.
struct Tenses {
  std::size_t operators = 0;
  bool is_timed = false;
  bool looks_ahead = false;
};

[[gnu::cold]] inline Tenses tenses_of(const direct::TimedFormula& formula, Id id) {
  const Term& term = formula.syntax.terms[id];
  Tenses all{is_temporal(term.op) ? 1U : 0U, formula.spans[id].timed(), is_future(term.op)};
  for (const Id operand : term.operands) {
    const Tenses inner = tenses_of(formula, operand);
    all = {all.operators + inner.operators, all.is_timed || inner.is_timed,
           all.looks_ahead || inner.looks_ahead};
  }
  return all;
}

/// Whether a temporal gate keeps its value for ever once it has had a goal, as `O a` and `H a` do.
inline bool is_latch(const direct::Program& program, const direct::Gate& gate) {
  const direct::Gate& hold = program.gates[gate.left];
  return gate.window.least == 0 && !gate.window.bounded() &&
         hold.op == direct::Gate::Op::constant &&
         (hold.left == 1) == (gate.op == direct::Gate::Op::since);
}

[[gnu::cold]] inline Vector<std::uint8_t> truth_table_of(const Trigger& trigger) {
  const direct::Program& program = *trigger.gates;
  Vector<std::uint8_t> table;
  if (trigger.settles_after == Trigger::never || program.read_names[0] > 0xFF ||
      program.read_names[1] != 0)
    return table;
  direct::Gates gates;
  gates.reset(program);
  for (std::size_t k = 0; k < program.timed_gates.size(); ++k) {
    const direct::Gate& gate = program.gates[program.timed_gates[k]];
    if (!gate.is_temporal()) continue;
    if (!is_latch(program, gate)) return table;
    gates.goals[k].add({0, 0}, gate.window);  // Any goal gives it its final value.
  }
  for (std::uint64_t names = 0; names <= program.read_names[0]; ++names) {
    gates.step(program, {names}, {});
    const bool is_reply = trigger.reply != no_id && gates[trigger.reply];
    table.push_back(
        static_cast<std::uint8_t>((gates[trigger.condition] ? Trigger::condition_bit : 0) |
                                  (is_reply ? Trigger::reply_bit : 0)));
  }
  return table;
}

/// Empty unless the formula is `G (condition -> ...)`.
[[gnu::cold]] inline Trigger trigger_of(const direct::TimedFormula& formula, bool is_held) {
  const Vector<Term>& terms = formula.syntax.terms;
  const Term& root = terms.back();
  if (root.op != Op::globally || root.strict || formula.spans.back().timed()) return {};
  const Term& rule = terms[root.operands[0]];
  if (rule.op != Op::implication) return {};
  const Id condition = rule.operands[0];
  const Tenses asked = tenses_of(formula, condition);
  if (is_held) {
    const auto program = monotone::terms_program(formula, {condition});
    return {.held = program ? *program : nullptr};
  }

  const auto by_values = [&] {
    return Trigger{.values = direct::write_program(formula, direct::Purpose::values, {condition})};
  };
  if (asked.looks_ahead) return by_values();
  const Term& demand = terms[rule.operands[1]];
  const Span& span = formula.spans[rule.operands[1]];
  const bool responds = demand.op == Op::eventually && span.has_upper() &&
                        !tenses_of(formula, demand.operands[0]).looks_ahead;
  const Id reply = responds ? demand.operands[0] : condition;
  const Tenses answered = responds ? tenses_of(formula, reply) : Tenses{};
  const SharedProgram program =
      direct::write_program(formula, direct::Purpose::watching, {condition, reply});
  // A sequence is no gate, even towards the past.
  const auto gate = [&](std::size_t k) {
    const direct::Node& node = program->nodes[program->observed[k]];
    return node.op == direct::Node::Op::input ? node.source : no_id;
  };
  if (gate(0) == no_id) return by_values();
  // Without bounds, an operator is steady one event after its operands are.
  Trigger trigger{
      program, gate(0), responds ? gate(1) : no_id, direct::distances_of(span, demand.strict),
      asked.is_timed || answered.is_timed ? Trigger::never
                                          : greater(asked.operators, answered.operators)};
  trigger.truth_table = truth_table_of(trigger);
  return trigger;
}

}  // namespace timon::detail
