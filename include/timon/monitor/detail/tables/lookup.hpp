#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>

#include "timon/evaluate/detail/engine/monitor_engine.hpp"
#include "timon/monitor/tables.hpp"
#include "timon/signals/event.hpp"

// Reading the tables.
namespace timon::detail {

template <class T>
concept AnyTables = std::same_as<T, tables_v1::Tables<typename T::Word, typename T::Index>>;

inline constexpr unsigned positive_side = 1;
inline constexpr unsigned negative_side = 2;
inline constexpr unsigned both_sides = positive_side | negative_side;

template <AnyTables Tables>
constexpr bool decide(const Tables& tables, std::size_t decision, const Event& event) {
  if (tables.decisions == nullptr) return true;
  while (decision > 1) {
    const auto& step = tables.decisions[decision - 2];
    const std::uint64_t bits =
        step.proposition < 64 ? EventAccess::low(event) : EventAccess::high(event);
    decision = (bits >> (step.proposition % 64U) & 1U) != 0 ? step.if_true : step.if_false;
  }
  return decision == 1;
}

template <AnyTables Tables>
constexpr bool in_alphabet(const Tables& tables, const Event& event) {
  return EventAccess::alphabet(event) == tables.alphabet && decide(tables, tables.possible, event);
}

template <AnyTables Tables>
constexpr std::uint32_t column_of(const Tables& tables, const Event& event) {
  return static_cast<std::uint32_t>(EventAccess::low(event)) & tables.column_mask;
}

template <AnyTables Tables>
constexpr auto edges_for(const Tables& tables, std::size_t location, const Event& event) {
  return tables.rows[location * tables.columns + column_of(tables, event)];
}

/// Every state starts with the number of its location.
template <AnyTables Tables>
constexpr const auto& location_of(const Tables& tables, const typename Tables::Word* state) {
  return tables.locations[static_cast<std::size_t>(state[0])];
}

template <ZoneNumber Word>
constexpr void copy_words(const Word* from, std::size_t words, Word* to) {
  for (std::size_t k = 0; k < words; ++k) to[k] = from[k];
}

/// As a deadline: there is none.
template <ZoneNumber Word>
inline constexpr Word no_deadline = raw::infinity<Word>;

}  // namespace timon::detail
