#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "timon/automaton/tba.hpp"
#include "timon/io/detail/text/edge_text.hpp"
#include "timon/io/detail/text/escape.hpp"

namespace timon {
namespace detail {

inline std::string dot_edge(const Automaton& automaton, const Edge& edge, std::string_view prefix) {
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
  return concat({"  ", prefix, digits(edge.source), " -> ", prefix, digits(edge.target),
                 " [label=", dot_string(label), waits.empty() ? "" : ", style=dashed", "];\n"});
}

/// The nodes, whose names start with `prefix`, and the edges.
inline std::string dot_body(const Tba& tba, std::string_view prefix) {
  const Automaton& automaton = TbaAccess::data(tba);
  std::string text;
  for (std::size_t id = 0; id < automaton.locations.size(); ++id) {
    const Location& location = automaton.locations[id];
    const std::string node = concat({prefix, digits(id)});
    std::string label = location.name;
    if (!location.invariant.empty()) join(label, "\n", guard_text(automaton, location.invariant));
    const bool doubled = location.accepting && automaton.acceptance_sets == 0;
    text += concat(
        {"  ", node, " [label=", dot_string(label), doubled ? ", peripheries=2" : "", "];\n"});
    if (location.initial) {
      text += concat({"  to_", node, " [shape=point];\n  to_", node, " -> ", node, ";\n"});
    }
  }
  for (const Edge& edge : automaton.edges) text += dot_edge(automaton, edge, prefix);
  return text;
}

inline constexpr std::string_view dot_style = "  rankdir=LR;\n  node [shape=box, style=rounded];\n";

}  // namespace detail

/// A Graphviz graph. Accepting locations have a double border. Where acceptance is on the edges,
/// as after a product or translation, a run must not stay on dashed ones for ever.
inline std::string to_dot(const Tba& tba, std::string_view title = "automaton") {
  const std::string name = detail::dot_string(title);
  return detail::concat({"digraph ", name, " {\n  label=", name, ";\n", detail::dot_style,
                         detail::dot_body(tba, "n"), "}\n"});
}

/// One graph with a titled box for each automaton. Graphviz would turn several graphs into several
/// documents in one file.
inline std::string to_dot(std::span<const std::pair<std::string, Tba>> titled) {
  std::string text = detail::concat({"digraph automata {\n", detail::dot_style});
  for (std::size_t k = 0; k < titled.size(); ++k) {
    text += detail::concat(
        {"subgraph cluster_", detail::digits(k),
         " {\n  label=", detail::dot_string(titled[k].first), ";\n",
         detail::dot_body(titled[k].second, detail::concat({"a", detail::digits(k), "_n"})),
         "}\n"});
  }
  return text + "}\n";
}

}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
