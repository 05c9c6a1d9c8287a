#pragma once

#include <cstddef>
#include <utility>

#include "timon/monitor/detail/cache/region.hpp"
#include "timon/monitor/detail/tables/automaton_pair.hpp"
#include "timon/monitor/detail/tables/flat_tables.hpp"

namespace timon::detail {

/// Everything that is worked out once for a property. It never changes or moves.
struct Compiled {
  Compiled(AutomatonPair pair, FlatTables arrays, Options used, Text text)
      : automata{std::move(pair)},
        flat{std::move(arrays)},
        tables{flat.view()},
        regions{flat},
        options{std::move(used)},
        formula{std::move(text)} {}

  Compiled(const Compiled&) = delete;
  Compiled(Compiled&&) = delete;
  Compiled& operator=(const Compiled&) = delete;
  Compiled& operator=(Compiled&&) = delete;
  ~Compiled() = default;

  AutomatonPair automata;
  FlatTables flat;
  WideTables tables;
  Regions regions;
  Options options;
  Text formula;  ///< In the default syntax; empty if the property came from automata.
};

}  // namespace timon::detail
