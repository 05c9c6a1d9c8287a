#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "timon/core/text.hpp"
#include "timon/monitor/detail/tables/flat_tables.hpp"

// The tables as members of a C++ class that has the types `Word` and `Index`.
namespace timon::detail::cpp {

inline std::string braced(std::initializer_list<std::string> parts) {
  return concat({"{", joined(std::span{parts.begin(), parts.size()}, ", "), "}"});
}

inline std::string literal(std::integral auto number) {
  return signed_digits(static_cast<std::int64_t>(number));
}
inline std::string literal(bool truth) { return truth ? "true" : "false"; }
inline std::string literal(const tables_v1::Range<Id>& range) {
  return braced({literal(range.begin), literal(range.end)});
}
inline std::string literal(const tables_v1::Test<Time>& test) {
  return braced({literal(test.left), literal(test.right), literal(test.bound)});
}
inline std::string literal(const tables_v1::Limit<Time>& limit) {
  return braced({literal(limit.lower), literal(limit.upper)});
}
inline std::string literal(const tables_v1::Decision<Id>& step) {
  return braced({literal(step.proposition), literal(step.if_false), literal(step.if_true)});
}
inline std::string literal(const tables_v1::Edge<Id>& edge) {
  return braced(
      {literal(edge.target), literal(edge.condition), literal(edge.origins), literal(edge.guard)});
}
inline std::string literal(const tables_v1::Location<Id>& place) {
  return braced({literal(place.alive), literal(place.limits), literal(place.clocks),
                 literal(place.side), literal(place.immortal)});
}

/// Fills lines with `items`. An empty array gets one unused element, as C++ has no shorter one.
inline std::string array(std::string_view comment, std::string_view type, std::string_view name,
                         const std::vector<std::string>& items) {
  constexpr std::size_t width = 100;
  std::string text = concat({"  // ", comment, "\n  static constexpr ", type, " ", name});
  if (items.empty()) return text + "[1] = {};\n";
  text += "[] = {";
  std::size_t column = width;
  for (const std::string& item : items) {
    if (column + item.size() + 2 > width) {
      text += "\n     ";
      column = 5;
    }
    text += concat({" ", item, ","});
    column += item.size() + 2;
  }
  return text + "\n  };\n";
}

template <class Element>
std::vector<std::string> literals(const Vector<Element>& elements) {
  std::vector<std::string> items;
  for (const Element& element : elements) items.push_back(literal(element));
  return items;
}

inline std::string arrays(const FlatTables& flat) {
  return concat(
      {array("{its zones, its first limit, clocks, 1: property or 2: complement, immortal}",
             "::timon::tables_v1::Location<Index>", "locations", literals(flat.locations)),
       array("The edges for each location and each column of events",
             "::timon::tables_v1::Range<Index>", "rows", literals(flat.rows)),
       array("{target, condition, first origin, the tests of its guard}",
             "::timon::tables_v1::Edge<Index>", "edges", literals(flat.edges)),
       array("The tests of each zone from which some word is accepted",
             "::timon::tables_v1::Range<Index>", "zones", literals(flat.zones)),
       array("{x, y, 2c} is x - y < c, and {x, y, 2c + 1} is x - y <= c",
             "::timon::tables_v1::Test<Word>", "tests", literals(flat.tests)),
       array("The last lower and upper guard ahead of each clock",
             "::timon::tables_v1::Limit<Word>", "limits", literals(flat.limits)),
       array("The clock whose value each clock gets; 0 is a reset", "::std::uint8_t", "origins",
             literals(flat.origins)),
       flat.decisions.empty()
           ? std::string{}
           : array("{proposition, if false, if true}", "::timon::tables_v1::Decision<Index>",
                   "decisions", literals(flat.decisions)),
       array("The locations at the start", "Index", "initial", literals(flat.initial))});
}

inline std::string descriptor(const FlatTables& flat) {
  const WideTables& scalars = flat.scalars;
  const auto field = [](std::string_view name, const std::string& value) {
    return concat({"      .", name, " = ", value, ",\n"});
  };
  std::string text = "  static constexpr ::timon::tables_v1::Tables<Word, Index> tables{\n";
  for_each_array(
      [&](const char* name, const auto& array) {
        text +=
            field(name, array.empty() && std::string_view{name} == "decisions" ? "nullptr" : name);
      },
      flat);
  return concat({text, field("initial_count", literal(scalars.initial_count)),
                 field("columns", literal(scalars.columns)),
                 field("possible", literal(scalars.possible)),
                 field("column_mask", literal(scalars.column_mask) + "U"),
                 field("alphabet", literal(scalars.alphabet) + "U"),
                 field("largest_constant", literal(scalars.largest_constant)),
                 field("ticks_per_second", literal(scalars.ticks_per_second)),
                 field("clocks", literal(scalars.clocks)),
                 field("has_assumption", literal(scalars.has_assumption)), "  };\n"});
}

}  // namespace timon::detail::cpp
