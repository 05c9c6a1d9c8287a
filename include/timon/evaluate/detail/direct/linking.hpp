#pragma once

#include <cstddef>
#include <cstdint>

#include "timon/evaluate/detail/direct/program.hpp"

// `link` works out the members of a `Program` that follow from its gates and nodes.
namespace timon::detail::direct {

/// Whether `parent` has work to do when `operand` is proved somewhere. An input is only ever proved
/// at the newest event, before any node looks at that, and most nodes then find it by themselves.
inline bool listens(const Node& parent, Id operand, const Node& child) {
  if (child.op != Node::Op::input) return true;
  if (parent.past || parent.op == Node::Op::both || parent.op == Node::Op::all) return false;
  return parent.op != Node::Op::chain || parent.operands[0] == operand;
}

/// Sets `Node::guard`. A node whose only user is a conjunction with an input is guarded by that
/// input. Otherwise, if its only user is Boolean, it inherits the guard of that.
[[gnu::cold]] inline void find_guards(Program& program) {
  Vector<Id> uses(program.nodes.size());
  for (const Gate& gate : program.top) {
    if (gate.op == Gate::Op::atom) ++uses[gate.left];
  }
  for (const Id id : program.observed) {
    if (id != no_id) ++uses[id];
  }
  for (const Node& node : program.nodes) {
    for (const Id operand : node.operands) ++uses[operand];
  }
  for (Id id = count(program.nodes); id-- > 0;) {
    const Node& user = program.nodes[id];
    if (user.op != Node::Op::both && user.op != Node::Op::either) continue;
    for (const std::size_t side : {0U, 1U}) {
      const Id other = user.operands[1 - side];
      const bool guards = user.op == Node::Op::both && program.nodes[other].op == Node::Op::input;
      if (uses[user.operands[side]] == 1)
        program.nodes[user.operands[side]].guard = guards ? other : user.guard;
    }
  }
}

[[gnu::cold]] inline void link_gates(Program& program) {
  Vector<std::uint8_t> timed;
  for (const Gate& gate : program.gates) {
    const bool is_timed =
        gate.is_temporal() || (gate.has_operands() && timed[gate.left] + timed[gate.right] != 0);
    (is_timed ? program.timed_gates : program.plain_gates).push_back(count(timed));
    timed.push_back(is_timed ? 1 : 0);
    const bool reads = gate.op == Gate::Op::atom || gate.op == Gate::Op::not_atom;
    if (reads && gate.left < 128)
      program.read_names[gate.left / 64] |= std::uint64_t{1} << gate.left % 64;
  }
  if (program.letters) program.read_names[0] = ~std::uint64_t{0};
}

[[gnu::cold]] inline void link(Program& program) {
  find_guards(program);
  link_gates(program);
  for (Id id = 0; id < program.nodes.size(); ++id) {
    Node& node = program.nodes[id];
    if (node.past) program.past_nodes.push_back(id);
    if (node.has_timer()) {
      node.timer = count(program.timers);
      program.timers.push_back(id);
    }
    for (const Id operand : node.operands) {
      Node& child = program.nodes[operand];
      const bool known = !child.listeners.empty() && child.listeners.back() == id;
      if (!known && listens(node, operand, child)) child.listeners.push_back(id);
    }
  }
  for (Id id = 0; id < program.nodes.size(); ++id) {
    const Node& node = program.nodes[id];
    if (node.op == Node::Op::input)
      program.inputs.push_back({id, node.source, !node.listeners.empty()});
  }
}

}  // namespace timon::detail::direct
