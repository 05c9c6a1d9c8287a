#pragma once

#include <cstddef>
#include <cstdint>

#include "timon/analysis/detail/clock_bounds.hpp"
#include "timon/analysis/detail/predecessors.hpp"
#include "timon/core/detail/invariant.hpp"
#include "timon/core/vector.hpp"

namespace timon::detail {

/// Something that an accepting run does again and again.
///
/// Time divergence needs no clock of its own. The edges of a run can be taken with diverging time
/// exactly if both of these happen again and again (the progress condition of Alur and Dill, A
/// theory of timed automata, 1994; for zones, Herbreteau, Srivathsan and Walukiewicz, Efficient
/// emptiness check for timed Büchi automata, 2010):
///
/// - `clock_progress`: each clock is set anew, or is beyond its upper guards. A clock that runs on
///   for ever under `x <= 5` bounds the whole run by 5.
/// - `delay`: some time can pass. A loop that resets x and asks `x <= 0` passes the first condition
///   and still stands still. Only a guard against 0 can force that, so only then is this one added.
///
/// Both are necessary, as the examples show. They suffice because guards compare with whole
/// numbers: between two passes of all conditions every bounded clock is fresh, so the delay can be
/// stretched to half a tick without changing which guards hold.
struct AcceptanceCondition {
  enum class Kind : std::uint8_t { any_step, acceptance_set, clock_progress, delay };
  Kind kind = Kind::any_step;
  Id index = 0;  ///< The acceptance set, or the automaton's clock.
};

class AcceptanceConditions {
 public:
  constexpr AcceptanceConditions(const Graph& graph, bool divergence, Budget& budget)
      : graph_{graph},
        budget_{budget},
        limits_{clock_limits(graph, Steering::ignore, budget)},
        divergence_{divergence} {}

  /// Those that a run on `arcs` could miss.
  [[nodiscard, gnu::cold]] constexpr Vector<AcceptanceCondition> among(
      const Vector<Id>& arcs) const {
    std::uint64_t postponed = 0;
    Vector<std::uint8_t> running(max_clocks + 1);
    bool tests_zero = false;
    for (const Id id : arcs) {
      const Arc& arc = graph_.arcs[id];
      postponed |= arc.postponed;
      for (const ClockBound& bound : arc.guard) {
        tests_zero |= bound.upper && bound.constant == 0 && !bound.steering;
      }
      for (std::size_t clock = 1; clock < arc.origins.size(); ++clock) {
        if (runs_on(arc, clock)) running[graph_.nodes[arc.target].clocks[clock]] = 1;
      }
    }
    Vector<AcceptanceCondition> needed;
    for (Id set = 0; set < max_acceptance_sets; ++set) {
      if ((postponed >> set & 1U) != 0)
        needed.push_back({AcceptanceCondition::Kind::acceptance_set, set});
    }
    for (Id clock = 1; divergence_ && clock <= max_clocks; ++clock) {
      if (running[clock] != 0) needed.push_back({AcceptanceCondition::Kind::clock_progress, clock});
    }
    if (divergence_ && tests_zero) needed.push_back({AcceptanceCondition::Kind::delay});
    if (needed.empty()) needed.push_back({});
    return needed;
  }

  /// False if `arc` passes `condition` from no valuation.
  [[nodiscard]] static constexpr bool can_pass(const Arc& arc, AcceptanceCondition condition) {
    return condition.kind != AcceptanceCondition::Kind::acceptance_set ||
           (arc.postponed >> condition.index & 1U) == 0;
  }

  /// The valuations whose past can take `arc` into `goal` and pass `condition` on the way.
  [[nodiscard, gnu::noinline]] constexpr Zone passing(const Arc& arc, AcceptanceCondition condition,
                                                      const Constraints& goal) const {
    TIMON_ASSERT(can_pass(arc, condition));
    Zone zone = predecessors(graph_, arc, goal, budget_);
    if (condition.kind == AcceptanceCondition::Kind::delay) {
      zone.past();
      for (std::size_t clock = 1; clock <= zone.clocks(); ++clock) {
        const Time bound = ZoneAccess::cells(zone)(clock, 0);
        if (bound != raw::infinity<Time>) {
          ZoneAccess::tighten(zone, clock, 0, raw::less_than(raw::value(bound)));
        }
      }
    } else if (condition.kind == AcceptanceCondition::Kind::clock_progress) {
      for (std::size_t clock = 1; clock < arc.origins.size(); ++clock) {
        if (graph_.nodes[arc.target].clocks[clock] != condition.index) continue;
        if (!runs_on(arc, clock)) continue;
        ZoneAccess::tighten(zone, 0, arc.origins[clock],
                            raw::negate(limits_[arc.source][arc.origins[clock]].upper));
      }
    }
    return zone;
  }

 private:
  /// Whether the target's `clock` keeps its value over `arc`, with an upper guard still ahead.
  [[nodiscard]] constexpr bool runs_on(const Arc& arc, std::size_t clock) const {
    const std::uint8_t origin = arc.origins[clock];
    return graph_.nodes[arc.source].clocks[origin] == graph_.nodes[arc.target].clocks[clock] &&
           limits_[arc.source][origin].upper != ClockLimits::no_upper;
  }

  const Graph& graph_;
  Budget& budget_;
  ClockLimitTable limits_;
  bool divergence_;
};

}  // namespace timon::detail
