#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "timon/core/result.hpp"
#include "timon/monitor/cost.hpp"
#include "timon/monitor/detail/engine/engine.hpp"
#include "timon/monitor/detail/engine/fixed_store.hpp"
#include "timon/monitor/detail/static/step_bound.hpp"

// The number types and the capacity of a static monitor, and what they cost.
namespace timon::detail {

struct StaticLayout {
  std::size_t word_bytes = 0;
  std::size_t index_bytes = 0;
  std::size_t capacity = 0;
  std::size_t zone_capacity = 0;
  Cost cost{};
};

/// A larger capacity takes so much stack that the user must ask for it.
inline constexpr std::size_t most_unasked_states = 256;

constexpr std::size_t word_bytes(const FlatTables& flat) {
  Time largest = flat.scalars.largest_constant;
  for (const auto& limit : flat.limits) {
    largest = greater(largest, greater(-raw::value(limit.lower), raw::value(limit.upper)));
  }
  return largest <= max_span<std::int32_t> ? 4 : 8;
}

constexpr std::size_t index_bytes(const FlatTables& flat) {
  std::size_t largest = flat.scalars.columns;
  for (const std::size_t size :
       {flat.locations.size(), flat.edges.size(), flat.zones.size(), flat.tests.size(),
        flat.limits.size(), flat.origins.size(), flat.decisions.size() + 1}) {
    largest = greater(largest, size);
  }
  return largest <= UINT8_MAX ? 1 : largest <= UINT16_MAX ? 2 : 4;
}

/// An empty array holds one element, as C++ has no shorter one; only `decisions` is left out.
template <ZoneNumber Word, std::unsigned_integral Index>
constexpr std::size_t table_bytes(const FlatTables& flat) {
  const tables_v1::Tables<Word, Index> narrow{};
  std::size_t bytes = 0;
  const auto add = [&](std::string_view name, const auto& array, const auto* element) {
    bytes += greater<std::size_t>(array.size(), name == "decisions" ? 0 : 1) * sizeof *element;
  };
  for_each_array(add, flat, narrow);
  return bytes;
}

template <ZoneNumber Word>
constexpr std::size_t table_bytes(const FlatTables& flat, std::size_t index_size) {
  if (index_size == 1) return table_bytes<Word, std::uint8_t>(flat);
  return index_size == 2 ? table_bytes<Word, std::uint16_t>(flat)
                         : table_bytes<Word, std::uint32_t>(flat);
}

constexpr void count_bytes(const FlatTables& flat, StaticLayout& layout) {
  const FixedWords words{flat.scalars.clocks, layout.capacity, layout.zone_capacity};
  layout.cost.table_bytes = layout.word_bytes == 4
                                ? table_bytes<std::int32_t>(flat, layout.index_bytes)
                                : table_bytes<std::int64_t>(flat, layout.index_bytes);
  layout.cost.ram_bytes = (words.held * layout.word_bytes + 7) / 8 * 8 + sizeof(Progress);
  layout.cost.stack_bytes = (words.next + words.spare) * layout.word_bytes;
}

/// The numbers are fitted to what bench/firmware/measure.py finds. The instructions err on the high
/// side.
constexpr void estimate_step(const FlatTables& flat, StaticLayout& layout) {
  Cost& cost = layout.cost;
  const std::size_t clocks = flat.scalars.clocks;
  std::size_t rows = 0;
  for (const auto& location : flat.locations) rows += location.immortal ? 0 : flat.scalars.columns;
  if (layout.zone_capacity != 0) {
    cost.instructions =
        150 + cost.edge_tests * (40 + 8 * (clocks + 2) * (clocks + 2) * (clocks + 2));
    cost.code_bytes = 7000;
  } else if (layout.capacity > 1) {
    cost.instructions = 150 + 60 * cost.states + cost.edge_tests * (70 + 22 * clocks);
    cost.code_bytes = 2600 + 250 * lesser<std::size_t>(clocks, 6);
  } else {
    const bool is_unrolled = rows <= 16 && flat.decisions.empty();
    cost.instructions = is_unrolled ? 100 + 30 * clocks + 5 * rows : 200 + 65 * cost.edge_tests;
    cost.code_bytes = is_unrolled ? 1200 + 60 * rows : 2300;
  }
}

constexpr Error no_capacity(const StepBound& bound, Time min_gap) {
  Text known = concat({"the best known bound is ", digits(bound.states), " states"});
  if (bound.states == countless) known = "no bound on the number of states is known";
  return fail(Errc::limit, {known, ", and the limit without a chosen capacity is ",
                            digits(most_unasked_states), "; give ", min_gap > 0 ? "a larger" : "a",
                            " Capacity::min_gap or choose Capacity::states"});
}

constexpr Error check_capacity(const Capacity& wish) {
  if (wish.states < countless && wish.zones < countless && wish.min_gap >= 0) return {};
  return fail(Errc::bad_input, {"a capacity must be below ", digits(countless),
                                ", and the minimum gap cannot be negative"});
}

/// When `Capacity::states` decides how many exact states a monitor can hold.
enum class ChosenCapacity : std::uint8_t { everywhere, without_bound };

/// `work` limits each search for a bound, in elementary steps.
constexpr Result<StaticLayout> static_layout(const FlatTables& flat, Capacity wish,
                                             std::int64_t work,
                                             ChosenCapacity use = ChosenCapacity::everywhere) {
  if (check_capacity(wish).code != Errc::none) return check_capacity(wish);
  if (wish.period != 0)
    return fail(Errc::unsupported, {"only a generated header can have a period"});
  const std::size_t chosen = wish.states;
  if (use == ChosenCapacity::without_bound && wish.zones == 0) wish.states = 0;
  StaticLayout layout{word_bytes(flat), index_bytes(flat), wish.states, wish.zones};
  Cost& cost = layout.cost;
  const bool all_chosen = wish.states != 0 && wish.zones != 0;
  StepBound bound = all_chosen ? StepBound{} : step_bound(flat, 0, work);
  if (!all_chosen && wish.min_gap > 0 && bound.states > greater<std::size_t>(wish.states, 1)) {
    const StepBound spaced = step_bound(flat, wish.min_gap, work);
    if (spaced.states < bound.states) cost.basis = Basis::min_gap;
    if (spaced.states < bound.states) bound = spaced;
  }
  if (wish.states == 0 && chosen != 0 && bound.states > most_unasked_states) {
    layout.capacity = lesser<std::size_t>(chosen, bound.states);
  } else if (wish.states == 0) {
    const bool modest = bound.states <= most_unasked_states;
    if (!modest && wish.zones == 0) return no_capacity(bound, wish.min_gap);
    // Zones that shrink to points become exact states, so as many of those must fit.
    layout.capacity =
        greater<std::size_t>(modest ? bound.states : 1, greater<std::size_t>(wish.zones, 1));
  }
  if (wish.zones != 0 || layout.capacity < bound.states) {
    cost.basis = Basis::chosen;
    bound = {saturated(greater(layout.capacity, wish.zones)), UINT64_MAX};
  }
  const std::uint64_t longest = longest_row(flat, 0, flat.rows.size());
  cost.states = bound.states;
  cost.edge_tests = static_cast<std::size_t>(lesser(bound.edge_tests, bound.states * longest));
  count_bytes(flat, layout);
  estimate_step(flat, layout);
  return layout;
}

}  // namespace timon::detail
