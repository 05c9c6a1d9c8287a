#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "timon/analysis/detail/graph.hpp"
#include "timon/automaton/alphabet.hpp"
#include "timon/core/hash.hpp"
#include "timon/core/vector.hpp"
#include "timon/monitor/tables.hpp"

namespace timon::detail {

using WideTables = tables_v1::Tables<Time, Id>;

/// Where a location of the tables came from.
struct Provenance {
  /// In its side's automaton; none if it stands for all without a bad prefix.
  Id location = no_id;
  ClockMap clocks{};
};

/// Calls `visit(name, holders.name...)` for each array of the tables, in the order in which they
/// are stored. A holder is any type that has the arrays as members.
constexpr void for_each_array(auto visit, auto&... holders) {
  visit("locations", holders.locations...);
  visit("rows", holders.rows...);
  visit("edges", holders.edges...);
  visit("zones", holders.zones...);
  visit("tests", holders.tests...);
  visit("limits", holders.limits...);
  visit("origins", holders.origins...);
  visit("decisions", holders.decisions...);
  visit("initial", holders.initial...);
}

/// The arrays behind `WideTables`.
struct FlatTables {
  Vector<tables_v1::Location<Id>> locations{};
  Vector<tables_v1::Range<Id>> rows{};
  Vector<tables_v1::Edge<Id>> edges{};
  Vector<tables_v1::Range<Id>> zones{};
  Vector<tables_v1::Test<Time>> tests{};
  Vector<tables_v1::Limit<Time>> limits{};
  Vector<std::uint8_t> origins{};
  Vector<tables_v1::Decision<Id>> decisions{};
  Vector<Id> initial{};
  WideTables scalars{};  ///< Its pointers are null.
  Vector<Provenance> provenance{};
  std::array<std::size_t, 2> clocks{};  ///< For each automaton, the most at any location.

  /// Valid while this object stays unchanged.
  [[nodiscard]] constexpr WideTables view() const {
    WideTables tables = scalars;
    for_each_array([](auto /*name*/, auto& pointer, const auto& array) { pointer = array.data(); },
                   tables, *this);
    if (decisions.empty()) tables.decisions = nullptr;
    return tables;
  }
};

/// Equal for equal alphabets, never 0, and odd for letters.
constexpr std::uint32_t alphabet_tag(const Alphabet& alphabet) {
  std::uint64_t hash = 0;
  for (const Text& name : alphabet.names()) {
    hash = mix(hash, name.size());
    for (const char c : name) hash = mix(hash, static_cast<unsigned char>(c));
  }
  return static_cast<std::uint32_t>(hash << 2U) | 2U | (alphabet.exclusive() ? 1U : 0U);
}

}  // namespace timon::detail
