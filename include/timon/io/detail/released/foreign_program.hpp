#pragma once

#include <cstddef>
#include <memory>
#include <string_view>
#include <utility>

#include "timon/evaluate/detail/direct/linking.hpp"
#include "timon/io/detail/stored/stored_program.hpp"

// A program of the direct engine that another release wrote into a snapshot. It is checked as it is
// read, so that no program can make the engine misbehave.
namespace timon::detail::direct {

inline Distances read_window(ByteReader& in) {
  const Time least = in.number(0, max_bound + 1);
  const Time most = in.number(-1, max_bound);
  return {least, most < 0 ? end_of_time : most, in.flag(), in.flag()};
}

/// Atoms lie below `atoms`, and operators are `last` at most.
inline Vector<Gate> read_gates(Id atoms, Gate::Op last, ByteReader& in) {
  Vector<Gate> gates(in.count());
  for (Id id = 0; id < gates.size(); ++id) {
    Gate& gate = gates[id];
    gate.op = in.up_to(last);
    gate.left = in.below(gate.has_operands() ? id : gate.op == Gate::Op::constant ? 2 : atoms);
    gate.right = in.below(gate.has_operands() ? id : 1);
    if (gate.is_temporal()) gate.window = read_window(in);
  }
  return gates;
}

inline bool is_well_formed(const Node& node, const Program& program) {
  const std::size_t operands = node.operands.size();
  switch (node.op) {
    case Node::Op::input:
      return operands == 0 && !node.past && node.source < program.gates.size();
    case Node::Op::both:
    case Node::Op::either:
      return operands == 2 && !node.past;
    case Node::Op::step:
      return operands == 1;
    case Node::Op::chain:
      return operands == 1 || operands == 2;
    case Node::Op::expiry:
      return operands == 0 && !node.past && node.window.bounded();
    default:
      return node.window.bounded() &&
             (operands == 1 || (operands > 1 && node.window.strict && node.window.least == 0));
  }
}

/// Null if the section is damaged.
inline SharedProgram read_program(std::string_view section, const Alphabet& alphabet) {
  // Propagation recurses. No formula within its limits nests so deep.
  constexpr Id max_depth = 5000;
  ByteReader in{section};
  Program program{alphabet.exclusive(),
                  read_gates(count(alphabet.names()), Gate::Op::not_since, in)};
  program.nodes.resize(in.count());
  Vector<Id> depths(program.nodes.size());
  for (Id id = 0; id < program.nodes.size() && !in.damaged(); ++id) {
    Node& node = program.nodes[id];
    node = {.op = in.up_to(Node::Op::expiry), .past = in.flag(), .source = in.below(no_id)};
    node.operands.resize(in.count());
    for (Id& operand : node.operands) {
      operand = in.below(id);
      depths[id] = greater(depths[id], depths[operand] + 1);
    }
    node.window = read_window(in);
    in.require(is_well_formed(node, program) && depths[id] <= max_depth);
  }
  program.top = read_gates(count(program.nodes), Gate::Op::either, in);
  program.satisfied = in.below(count(program.top));
  program.violated = in.below(count(program.top));
  if (!in.finished()) return nullptr;
  link(program);
  return std::make_shared<const Program>(std::move(program));
}

}  // namespace timon::detail::direct
