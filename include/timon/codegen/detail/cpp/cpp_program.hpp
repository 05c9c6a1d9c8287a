#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "timon/codegen/detail/cpp/cpp_tables.hpp"
#include "timon/evaluate/detail/direct/event_check.hpp"

// A program of the direct engine as members of a C++ class.
namespace timon::detail::cpp {

class ProgramText {
 public:
  /// The arrays, and then the initialiser of a `BasicProgram` that refers to them.
  explicit ProgramText(const direct::Program& program) {
    std::vector<std::string> gates;
    std::vector<std::string> nodes;
    std::vector<std::string> inputs;
    for (const auto* list : {&program.gates, &program.top}) {
      for (const direct::Gate& gate : *list)
        gates.push_back(braced(
            {op("Gate", gate.op), literal(gate.left), literal(gate.right), window(gate.window)}));
    }
    for (const direct::Node& node : program.nodes) {
      nodes.push_back(
          braced({op("Node", node.op), literal(node.past), window(node.window), list(node.operands),
                  literal(node.source), list(node.listeners), id(node.timer), id(node.guard)}));
    }
    for (const direct::Input& input : program.inputs)
      inputs.push_back(
          braced({literal(input.node), literal(input.gate), literal(input.has_listeners)}));
    initialiser = braced(
        {literal(program.letters), part("gates_", 0, program.gates.size()),
         part("nodes_", 0, nodes.size()), part("gates_", program.gates.size(), program.top.size()),
         literal(program.satisfied), literal(program.violated), braced({id(no_id), id(no_id)}),
         list(program.plain_gates), list(program.timed_gates), part("inputs_", 0, inputs.size()),
         list(program.past_nodes), list(program.timers),
         braced({digits(program.read_names[0]) + "U", digits(program.read_names[1]) + "U"})});
    arrays = concat(
        {"  using Gate_ = ::timon::tables_v2::Gate;\n  using Node_ = ::timon::tables_v2::Node;\n",
         array("The lists of nodes and gates", "::std::uint32_t", "lists_", lists_),
         array("{operator, left, right, window}; then those of the top", "Gate_", "gates_", gates),
         array("{operator, past, window, operands, source, listeners, timer, guard}", "Node_",
               "nodes_", nodes),
         array("{node, gate, has listeners}", "::timon::tables_v2::Input", "inputs_", inputs)});
    bytes = 4 * lists_.size() + gates.size() * sizeof(direct::Gate) +
            inputs.size() * sizeof(direct::Input) +
            nodes.size() * sizeof(direct::BasicNode<direct::Storage::arena>) +
            sizeof(direct::BasicProgram<direct::Storage::arena>);
  }

  std::string arrays;
  std::string initialiser;
  std::size_t bytes = 0;

 private:
  template <class Op>
    requires std::is_enum_v<Op>
  static std::string op(std::string_view owner, Op value) {
    return concat({owner, "_::Op{", literal(static_cast<int>(value)), "}"});
  }
  static std::string id(Id number) { return number == no_id ? "~0U" : literal(number); }
  static std::string window(const direct::Distances& distances) {
    if (distances.least == 0 && !distances.bounded() && !distances.strict) return "{}";
    return braced({literal(distances.least), literal(distances.most), literal(distances.open),
                   literal(distances.strict)});
  }
  static std::string part(std::string_view name, std::size_t first, std::size_t size) {
    return size == 0 ? "{}" : braced({concat({name, " + ", digits(first)}), digits(size)});
  }
  std::string list(const Vector<Id>& ids) {
    for (const Id each : ids) lists_.push_back(literal(each));
    return part("lists_", lists_.size() - ids.size(), ids.size());
  }

  std::vector<std::string> lists_;
};

inline std::string literal(const direct::ArenaSizes& room) {
  return braced({literal(room.positions), literal(room.groups), literal(room.cuts),
                 literal(room.rules), literal(room.premises), literal(room.min_gap),
                 literal(room.period)});
}

/// The member function that refuses events which no values of the signals give; empty if all can
/// be.
inline std::string event_check(const direct::EventCheck& check) {
  if (check.allows_all()) return "";
  const auto name = [](Condition test) {
    return test <= always ? literal(test == always) : "c" + digits(test);
  };
  std::string text = "  static constexpr bool allows_(const ::timon::tables_v2::Names& event) {\n";
  std::vector<bool> is_used(check.tests().size());
  std::vector<std::string> signals;
  for (const Condition signal : check.signals()) {
    is_used[signal] = true;
    signals.push_back(name(signal));
  }
  std::string lines;
  for (Condition k = count(is_used); k-- > always + 1;) {
    if (!is_used[k]) continue;
    const auto [variable, if_false, if_true] = check.tests()[k];
    is_used[if_false] = is_used[if_true] = true;
    lines.insert(0, concat({"    const bool ", name(k), " = event.has(", digits(variable), ") ? ",
                            name(if_true), " : ", name(if_false), ";\n"}));
  }
  return concat({text, lines, "    return ", joined(signals, " && "), ";\n  }\n"});
}

}  // namespace timon::detail::cpp
