#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <utility>

#include "timon/io/detail/stored/sealed_bytes.hpp"
#include "timon/monitor/detail/property/compiled.hpp"

// The program that gives the state of a direct engine its meaning. Like the tables it is stored
// whole.
namespace timon::detail::direct {

inline void write_window(const Distances& window, ByteWriter& out) {
  out.numbers(window.least, window.bounded() ? window.most : -1, window.open, window.strict);
}

inline void write_gates(const Vector<Gate>& gates, ByteWriter& out) {
  out.numbers(gates.size());
  for (const Gate& gate : gates) {
    out.numbers(gate.op, gate.left, gate.right);
    if (gate.is_temporal()) write_window(gate.window, out);
  }
}

inline std::string program_section(const Program& program) {
  ByteWriter out;
  write_gates(program.gates, out);
  out.numbers(program.nodes.size());
  for (const Node& node : program.nodes) {
    out.numbers(node.op, node.past, node.source, node.operands.size());
    for (const Id operand : node.operands) out.numbers(operand);
    write_window(node.window, out);
  }
  write_gates(program.top, out);
  out.numbers(program.satisfied, program.violated);
  return out.bytes();
}

}  // namespace timon::detail::direct
