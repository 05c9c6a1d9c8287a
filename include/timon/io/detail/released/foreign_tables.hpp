#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <memory>
#include <string_view>
#include <utility>

#include "timon/io/detail/stored/stored_tables.hpp"

// Tables that another release wrote into a snapshot. This one may translate the same source
// differently, so the stored states mean something only with the stored tables.
namespace timon::detail {

/// Tells whether the engine can step tables that nothing vouches for: every index stays within its
/// array, every clock that is read exists, and no sum of bounds overflows.
class TableCheck {
 public:
  /// `flat` must outlive this.
  explicit TableCheck(const FlatTables& flat) : flat_{flat}, scalars_{flat.scalars} {}

  [[nodiscard]] bool passes(const Alphabet& alphabet) const {
    if (!has_sound_numbers() || !has_columns_for(alphabet) || !has_sound_decisions()) return false;
    for (Id id = 0; id < flat_.locations.size(); ++id) {
      if (!is_sound_location(id)) return false;
    }
    return std::ranges::all_of(flat_.initial, [&](Id id) { return id < flat_.locations.size(); });
  }

 private:
  using Range = tables_v1::Range<Id>;

  /// Whether `range` lies in `array`, and its elements are all `sound`.
  static bool all_in(const auto& array, Range range, auto sound) {
    return range.begin <= range.end && range.end <= array.size() &&
           std::all_of(array.data() + range.begin, array.data() + range.end, sound);
  }
  [[nodiscard]] Range one_for_each_clock(Id first) const {
    return {first, first + scalars_.clocks};
  }

  [[nodiscard]] bool has_sound_numbers() const {
    constexpr Time most = 4 * max_bound;
    if (scalars_.largest_constant < 0 || scalars_.largest_constant > most) return false;
    const auto within = [](Time bound, Time constant) {
      return raw::less_than(-constant) <= bound && bound <= raw::at_most(constant);
    };
    return scalars_.clocks <= max_clocks &&
           std::ranges::all_of(
               flat_.tests,
               [&](const auto& test) { return within(test.bound, scalars_.largest_constant); }) &&
           std::ranges::all_of(flat_.limits, [&](const auto& limit) {
             return within(limit.lower, most) && within(limit.upper, most);
           });
  }

  [[nodiscard]] bool has_columns_for(const Alphabet& alphabet) const {
    const Id columns = scalars_.columns;
    if (flat_.rows.size() != std::uint64_t{columns} * flat_.locations.size()) return false;
    if (alphabet.exclusive())
      return columns == alphabet.names().size() && scalars_.column_mask == no_id;
    return std::has_single_bit(columns) && columns <= Alphabet::max_letters &&
           scalars_.column_mask == columns - 1;
  }

  /// A decision leads only to earlier ones, so none circles.
  [[nodiscard]] bool has_sound_decisions() const {
    for (Id k = 0; k < flat_.decisions.size(); ++k) {
      const auto& step = flat_.decisions[k];
      if (step.proposition >= Alphabet::max_propositions ||
          greater(step.if_false, step.if_true) >= k + 2)
        return false;
    }
    return scalars_.possible < flat_.decisions.size() + 2;
  }

  [[nodiscard]] bool is_sound_location(Id id) const {
    const auto& location = flat_.locations[id];
    const auto exists = [&](std::uint8_t clock) { return clock <= location.clocks; };
    const auto are_tests = [&](Range tests) {
      return all_in(flat_.tests, tests, [&](const auto& test) {
        return test.left != test.right && exists(test.left) && exists(test.right);
      });
    };
    const auto is_edge = [&](const tables_v1::Edge<Id>& edge) {
      return edge.target < flat_.locations.size() &&
             flat_.locations[edge.target].side == location.side &&
             edge.condition < flat_.decisions.size() + 2 && are_tests(edge.guard) &&
             all_in(flat_.origins, one_for_each_clock(edge.origins), exists);
    };
    const Range rows{id * scalars_.columns, (id + 1) * scalars_.columns};
    return (location.side == positive_side || location.side == negative_side) &&
           location.clocks <= scalars_.clocks &&
           all_in(flat_.limits, one_for_each_clock(location.limits),
                  [](auto /*limit*/) { return true; }) &&
           all_in(flat_.zones, location.alive, are_tests) &&
           all_in(flat_.rows, rows, [&](Range row) { return all_in(flat_.edges, row, is_edge); });
  }

  const FlatTables& flat_;
  const WideTables& scalars_;
};

/// Automata that give the locations and clocks of stored tables names, for reasons and reach-sets.
/// What is accepting is not stored, so every location counts as such.
inline AutomatonPair name_stored_parts(FlatTables& flat, const Alphabet& alphabet) {
  AutomatonPair pair;
  ClockMap clocks(1);
  for (Automaton& side : pair.sides) side.alphabet = alphabet;
  for (std::uint8_t x = 1; x <= flat.scalars.clocks; ++x) {
    for (Automaton& side : pair.sides) side.add_clock(concat({"x", digits(x)}));
    clocks.push_back(x);
  }
  for (const auto& location : flat.locations) {
    Automaton& side = pair.sides[location.side - 1U];
    const Id id = side.add_location({concat({"stored_", digits(side.locations.size())})});
    side.edges.push_back({id, id});
    flat.provenance.push_back({id, clocks});
  }
  return pair;
}

/// Null if the section is damaged.
inline std::shared_ptr<const Automata> read_tables(std::string_view section,
                                                   const Compiled& property) {
  ByteReader in{section};
  FlatTables flat;
  const auto read = [&](auto&... fields) { (in.read(fields), ...); };
  const auto read_array = [&](auto /*name*/, auto& array) {
    array.resize(in.count());
    for (auto& element : array) with_fields(element, read);
  };
  for_each_array(read_array, flat);
  with_fields(flat.scalars, read);
  flat.scalars.initial_count = count(flat.initial);
  flat.scalars.alphabet = property.tag;
  flat.scalars.ticks_per_second = property.ticks_per_second;
  const Alphabet& columns =
      property.has_losses() ? property.ready->pair.sides[0].alphabet : property.alphabet;
  if (!in.finished() || !TableCheck{flat}.passes(columns)) return nullptr;
  AutomatonPair names = name_stored_parts(flat, columns);
  return std::make_shared<const Automata>(std::move(names), std::move(flat));
}

}  // namespace timon::detail
