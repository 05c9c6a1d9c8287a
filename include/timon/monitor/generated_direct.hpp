#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <cstddef>
#include <cstdint>

#include "timon/monitor/detail/generated/arena_engine.hpp"
#include "timon/monitor/generated.hpp"

// What generated headers need for the direct engine. Programs have no use for these names.
namespace timon::tables_v2 {

using Gate = detail::direct::Gate;
using Input = detail::direct::Input;
using Node = detail::direct::BasicNode<detail::direct::Storage::arena>;

/// The `tables` of a property that the direct engine monitors.
struct Direct {
  template <class P>
  using Engine = detail::ArenaEngine<P>;

  std::uint32_t alphabet;  ///< The tag that its events carry.
  Time ticks_per_second;   ///< 0 if ticks have no length.
  Verdict initial;         ///< Before any event.
  detail::direct::ArenaSizes room;
  detail::direct::BasicProgram<detail::direct::Storage::arena> program;
};

/// `hold S[Least,Most] goal` in a network whose events keep no period. Bounds are in ticks.
template <Time Least, Time Most, bool Strict>
class Since {
 public:
  bool step(bool hold, bool goal, Time now) {
    return goals_.step(hold, goal, now, {now, now}, window);
  }

 private:
  static constexpr detail::direct::Distances window{Least, Most, false, Strict};
  static constexpr auto groups = static_cast<std::size_t>(detail::direct::goal_capacity(window, 0));
  detail::direct::BasicGoals<detail::GroupArray<groups>> goals_;
};

}  // namespace timon::tables_v2

#include "timon/core/detail/restore_macros.inc"
