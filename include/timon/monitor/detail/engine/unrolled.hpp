#pragma once

#include <cstddef>
#include <type_traits>

#include "timon/core/time.hpp"
#include "timon/monitor/detail/tables/lookup.hpp"

namespace timon::detail {

/// Branches on the location of a monitor's only state and on the event's column, so that the
/// engine is compiled once for each row of small constant tables, with that row folded in.
template <const auto& Tables>
  requires AnyTables<std::remove_cvref_t<decltype(Tables)>>
class Unrolled {
  using Word = typename std::remove_cvref_t<decltype(Tables)>::Word;

  /// More rows would cost more flash than a loop over the tables.
  static constexpr std::size_t most_rows = 16;

  /// How many locations a run can reach, or some number that makes too many rows.
  static constexpr std::size_t locations = [] {
    std::size_t end = 0;
    for (std::size_t k = 0; k < Tables.initial_count; ++k) {
      end = greater(end, std::size_t{Tables.initial[k]} + 1);
    }
    for (std::size_t row = 0; row < lesser(end * Tables.columns, most_rows); ++row) {
      for (std::size_t k = Tables.rows[row].begin; k != Tables.rows[row].end; ++k) {
        end = greater(end, std::size_t{Tables.edges[k].target} + 1);
      }
    }
    return end;
  }();

 public:
  static constexpr bool worthwhile = locations * Tables.columns <= most_rows;

  /// Does what `next.successors(state, event)` does.
  template <std::size_t Location = 0>
  static constexpr void successors(auto& next, const Word* state, const Event* event) {
    if constexpr (Location < locations) {
      if (Tables.locations[Location].immortal || state[0] != Word{Location}) {
        return successors<Location + 1>(next, state, event);
      }
      Word known[1U + Tables.clocks]{Word{Location}};  // NOLINT(*-avoid-c-arrays)
      copy_words(state + 1, Tables.clocks, known + 1);
      if (event == nullptr) return next.successors(known, nullptr);
      follow<Location, 0>(next, known, *event);
    }
  }

 private:
  template <std::size_t Location, std::size_t Column>
  static constexpr void follow(auto& next, const Word* state, const Event& event) {
    if constexpr (Column + 1 < Tables.columns) {
      if (column_of(Tables, event) != Column) {
        return follow<Location, Column + 1>(next, state, event);
      }
    }
    constexpr auto row = Tables.rows[Location * Tables.columns + Column];
    if (next.leave(state)) take<row.begin, row.end>(next, event);
  }

  template <std::size_t Edge, std::size_t End>
  static constexpr void take([[maybe_unused]] auto& next, [[maybe_unused]] const Event& event) {
    if constexpr (Edge < End) {
      constexpr auto edge = Tables.edges[Edge];
      next.take(edge, event);
      take<Edge + 1, End>(next, event);
    }
  }
};

}  // namespace timon::detail
