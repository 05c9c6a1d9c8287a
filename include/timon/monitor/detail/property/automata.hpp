#pragma once

#include <utility>

#include "timon/monitor/detail/cache/one_clock_zones.hpp"
#include "timon/monitor/detail/cache/shape.hpp"
#include "timon/monitor/detail/tables/automaton_pair.hpp"
#include "timon/monitor/detail/tables/flat_tables.hpp"

namespace timon::detail {

/// The two automata of a property, and the tables that step them. It never changes or moves.
struct Automata {
  Automata(AutomatonPair source, FlatTables arrays)
      : pair{std::move(source)},
        flat{std::move(arrays)},
        tables{flat.view()},
        shapes{flat},
        one_clock{flat} {}
  Automata(const Automata&) = delete;
  Automata(Automata&&) = delete;
  Automata& operator=(const Automata&) = delete;
  Automata& operator=(Automata&&) = delete;
  ~Automata() = default;

  AutomatonPair pair;
  FlatTables flat;
  WideTables tables;
  Shapes shapes;
  OneClockZones one_clock;
};

}  // namespace timon::detail
