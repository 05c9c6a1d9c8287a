#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "timon/automaton/tba.hpp"
#include "timon/io/detail/text/edge_text.hpp"
#include "timon/io/detail/text/escape.hpp"

namespace timon {
namespace detail {

inline std::string dot_edge(const Automaton& automaton, const Edge& edge) {
  std::string label = label_text(automaton, edge.label);
  std::string waits;
  for (Id set = 0; set < automaton.acceptance_sets; ++set) {
    if ((edge.postponed >> set & 1U) != 0) join(waits, ", ", digits(set + 1));
  }
  for (const std::string& line :
       {guard_text(automaton, edge.guard), assignment_text(automaton, edge),
        automaton.acceptance_sets > 1 && !waits.empty() ? "postpones " + waits : ""}) {
    if (!line.empty()) join(label, "\n", line);
  }
  return concat({"  n", digits(edge.source), " -> n", digits(edge.target),
                 " [label=", dot_string(label), waits.empty() ? "" : ", style=dashed", "];\n"});
}

}  // namespace detail

/// A Graphviz graph. Accepting locations have a double border. Where acceptance is on the edges,
/// as after a product or translation, a run must not stay on dashed ones for ever.
inline std::string to_dot(const Tba& tba, std::string_view title = "automaton") {
  const detail::Automaton& automaton = detail::TbaAccess::data(tba);
  std::string text = detail::concat({"digraph ", detail::dot_string(title),
                                     " {\n  label=", detail::dot_string(title),
                                     ";\n  rankdir=LR;\n  node [shape=box, style=rounded];\n"});
  for (std::size_t id = 0; id < automaton.locations.size(); ++id) {
    const detail::Location& location = automaton.locations[id];
    const std::string node = "n" + detail::digits(id);
    std::string label = location.name;
    if (!location.invariant.empty()) {
      detail::join(label, "\n", detail::guard_text(automaton, location.invariant));
    }
    const bool doubled = location.accepting && automaton.acceptance_sets == 0;
    text += detail::concat({"  ", node, " [label=", detail::dot_string(label),
                            doubled ? ", peripheries=2" : "", "];\n"});
    if (location.initial) {
      text += detail::concat({"  to_", node, " [shape=point];\n  to_", node, " -> ", node, ";\n"});
    }
  }
  for (const detail::Edge& edge : automaton.edges) text += detail::dot_edge(automaton, edge);
  return text + "}\n";
}

}  // namespace timon
