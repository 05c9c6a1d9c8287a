#pragma once

#include <cstdint>

#include "timon/analysis/detail/graph.hpp"
#include "timon/core/detail/invariant.hpp"
#include "timon/core/vector.hpp"

namespace timon::detail {

/// The strongly connected components among the nodes that are `wanted`, each after all those it
/// can reach. This is Gabow's path-based search, with its own stack in place of recursion.
[[gnu::cold]] constexpr Vector<Vector<Id>> components(const Graph& graph,
                                                      const Vector<std::uint8_t>& wanted) {
  TIMON_ASSERT(wanted.size() == graph.nodes.size());
  Vector<Vector<Id>> found;
  Vector<Id> height(graph.nodes.size());  // In `open`, from 1; `no_id` once placed.
  Vector<Id> next_arc(graph.nodes.size());
  Vector<Id> path;
  Vector<Id> open;
  Vector<Id> roots;
  const auto enter = [&](Id node) {
    path.push_back(node);
    open.push_back(node);
    height[node] = count(open);
    roots.push_back(height[node]);
  };
  const auto leave = [&](Id node) {
    path.pop_back();
    if (roots.back() != height[node]) return;
    found.push_back({});
    for (; open.size() >= roots.back(); open.pop_back()) {
      found.back().push_back(open.back());
      height[open.back()] = no_id;
    }
    roots.pop_back();
  };
  for (Id start = 0; start < graph.nodes.size(); ++start) {
    if (wanted[start] != 0 && height[start] == 0) enter(start);
    while (!path.empty()) {
      const Id node = path.back();
      if (next_arc[node] == graph.nodes[node].outgoing.size()) {
        leave(node);
        continue;
      }
      const Id target = graph.arcs[graph.nodes[node].outgoing[next_arc[node]++]].target;
      if (wanted[target] == 0) continue;
      if (height[target] == 0) enter(target);
      while (roots.back() > height[target]) roots.pop_back();
    }
  }
  TIMON_ASSERT(open.empty() && roots.empty());
  return found;
}

}  // namespace timon::detail
