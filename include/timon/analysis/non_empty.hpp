#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <cstddef>
#include <vector>

#include "timon/analysis/detail/buchi_fixpoint.hpp"
#include "timon/automaton/detail/differences.hpp"
#include "timon/automaton/detail/normal_form.hpp"
#include "timon/automaton/tba.hpp"
#include "timon/core/budget.hpp"
#include "timon/zone/federation.hpp"

namespace timon {

/// The states from which `tba` accepts some word: one federation for each `Location::index()`,
/// over the clocks' `Clock::index()`. With `divergence`, only words whose time diverges count.
#ifdef __cpp_lib_constexpr_vector
constexpr
#else
inline
#endif
    Result<std::vector<Federation<Time>>>
    non_empty_states(const Tba& tba, bool divergence = true, const Limits& limits = {}) {
  const detail::Automaton& original = detail::TbaAccess::data(tba);
  if (original.error.code != Errc::none) return original.error;
  detail::Budget budget{limits};
  detail::DifferenceUnfolding unfolding{original, budget};
  const auto automaton =
      detail::normal_form(unfolding.from_all_locations(), tba.alphabet(), budget);
  if (automaton.error.code != Errc::none) return automaton.error;
  if (original.denominator != 1) {
    return Error{Errc::inexact_time, "zones need whole constants; write the model in a finer unit"};
  }
  detail::Graph graph = detail::graph_of(automaton, budget);
  detail::drop_inactive_clocks(graph, budget);
  if (budget.exhausted()) return budget.error("the analysis");
  const auto alive = detail::NonEmptySearch{graph, divergence, budget}.run();
  if (budget.exhausted()) return budget.error("the analysis");

  std::vector<Federation<Time>> states(original.locations.size());
  for (detail::Id id = 0; id < alive.size(); ++id) {
    const detail::Id location = unfolding.original_of(id);
    detail::ClockBounds known = unfolding.differences_at(id);
    for (const detail::ClockBound& bound : original.locations[location].invariant)
      known.push_back(bound);
    const detail::Node& node = graph.nodes[id];
    for (const detail::Zone& local : alive[id]) {
      auto zone = detail::Zone::universe(automaton.clocks.size());
      for (const auto& limit : detail::essential_constraints(local, node.domain)) {
        zone.constrain(node.clocks[limit.left], node.clocks[limit.right],
                       detail::raw::decode(limit.bound));
      }
      for (const detail::ClockBound& bound : known) {
        zone.constrain(bound.left(), bound.right(), detail::raw::decode(bound.encoded()));
      }
      states[location].add(zone);
    }
  }
  return states;
}

}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
