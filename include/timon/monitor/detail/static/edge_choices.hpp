#pragma once

#include <cstddef>
#include <cstdint>

#include "timon/core/vector.hpp"
#include "timon/monitor/detail/tables/flat_tables.hpp"

// Which edges of a row one exact state can take at one event.
namespace timon::detail {

/// Bit `k` stands for each edge of a row whose position is `k` modulo 64.
using EdgeSet = std::uint64_t;
inline constexpr EdgeSet all_edges = ~EdgeSet{0};

/// False only if no event satisfies both decisions. It gives up when `steps` run out.
[[gnu::cold]] constexpr bool may_both_hold(const FlatTables& flat, Id a, Id b, Id& steps) {
  if (a == 0 || b == 0) return false;
  if (a == 1 || b == 1 || a == b || steps == 0) return true;
  --steps;
  const auto& first = flat.decisions[a - 2];
  const auto& second = flat.decisions[b - 2];
  const bool split_a = first.proposition <= second.proposition;
  const bool split_b = second.proposition <= first.proposition;
  return may_both_hold(flat, split_a ? first.if_false : a, split_b ? second.if_false : b, steps) ||
         may_both_hold(flat, split_a ? first.if_true : a, split_b ? second.if_true : b, steps);
}

constexpr bool may_both_fire(const FlatTables& flat, const tables_v1::Edge<Id>& a,
                             const tables_v1::Edge<Id>& b) {
  for (Id i = a.guard.begin; i != a.guard.end; ++i) {
    for (Id j = b.guard.begin; j != b.guard.end; ++j) {
      const auto& one = flat.tests[i];
      const auto& other = flat.tests[j];
      const bool opposed = one.left == other.right && one.right == other.left;
      if (opposed && raw::contradict(one.bound, other.bound)) return false;
    }
  }
  Id steps = 256;
  return may_both_hold(flat, a.condition, b.condition, steps);
}

/// Whether an exact state has at most one successor, whatever the event.
constexpr bool is_deterministic(const FlatTables& flat) {
  for (const auto& row : flat.rows) {
    for (Id k = row.begin; k != row.end; ++k) {
      for (Id j = row.begin; j != k; ++j) {
        if (may_both_fire(flat, flat.edges[j], flat.edges[k])) return false;
      }
    }
  }
  return true;
}

/// The edges that fire together always lie within one of these sets.
[[gnu::cold]] constexpr Vector<EdgeSet> edge_choices(const FlatTables& flat,
                                                     tables_v1::Range<Id> row) {
  constexpr std::size_t most_choices = 32;
  if (row.end - row.begin > 64) return {all_edges};
  Vector<EdgeSet> choices{0};
  for (Id k = 0; k < row.end - row.begin; ++k) {
    const EdgeSet edge = EdgeSet{1} << k;
    EdgeSet partners = 0;
    for (Id j = 0; j < k; ++j) {
      if (may_both_fire(flat, flat.edges[row.begin + j], flat.edges[row.begin + k])) {
        partners |= EdgeSet{1} << j;
      }
    }
    for (EdgeSet& choice : choices) choice |= (choice & ~partners) == 0 ? edge : 0;
    for (std::size_t old = 0, end = choices.size(); old < end; ++old) {
      const EdgeSet wanted = (choices[old] & partners) | edge;
      bool covered = false;
      for (const EdgeSet choice : choices) covered |= (wanted & ~choice) == 0;
      if (!covered) choices.push_back(wanted);
    }
    if (choices.size() > most_choices) return {all_edges};
  }
  return choices;
}

}  // namespace timon::detail
