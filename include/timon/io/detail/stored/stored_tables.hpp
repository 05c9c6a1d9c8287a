#pragma once

#include <algorithm>
#include <bit>
#include <concepts>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

#include "timon/io/detail/stored/sealed_bytes.hpp"
#include "timon/monitor/detail/property/compiled.hpp"

// The tables that give a snapshot's states their meaning. They are stored whole, so that a release
// which translates the same source differently can still go on from the snapshot.
namespace timon::detail {

/// Calls `visit` with references to the numbers of one element of the tables, in their stored
/// order.
template <class Element>
void with_fields(Element& e, auto visit) {
  using Plain = std::remove_const_t<Element>;
  if constexpr (std::integral<Plain>) {
    visit(e);
  } else if constexpr (std::same_as<Plain, tables_v1::Location<Id>>) {
    visit(e.alive.begin, e.alive.end, e.limits, e.clocks, e.side, e.immortal);
  } else if constexpr (std::same_as<Plain, tables_v1::Range<Id>>) {
    visit(e.begin, e.end);
  } else if constexpr (std::same_as<Plain, tables_v1::Edge<Id>>) {
    visit(e.target, e.condition, e.origins, e.guard.begin, e.guard.end);
  } else if constexpr (std::same_as<Plain, tables_v1::Test<Time>>) {
    visit(e.left, e.right, e.bound);
  } else if constexpr (std::same_as<Plain, tables_v1::Limit<Time>>) {
    visit(e.lower, e.upper);
  } else if constexpr (std::same_as<Plain, tables_v1::Decision<Id>>) {
    visit(e.proposition, e.if_false, e.if_true);
  } else {
    visit(e.columns, e.possible, e.column_mask, e.largest_constant, e.clocks, e.has_assumption);
  }
}

inline std::string tables_section(const FlatTables& flat) {
  ByteWriter out;
  const auto write = [&](auto... fields) { out.numbers(fields...); };
  const auto write_array = [&](auto /*name*/, const auto& array) {
    out.numbers(array.size());
    for (const auto& element : array) with_fields(element, write);
  };
  for_each_array(write_array, flat);
  with_fields(flat.scalars, write);
  return out.bytes();
}

}  // namespace timon::detail
