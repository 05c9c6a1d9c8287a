#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "timon/core/version.hpp"
#include "timon/io/detail/codegen/cpp_names.hpp"
#include "timon/io/detail/codegen/cpp_tables.hpp"
#include "timon/monitor/cost.hpp"
#include "timon/monitor/detail/static/static_layout.hpp"
#include "timon/monitor/property.hpp"

namespace timon {

struct NamedProperty {
  std::string name;
  Property property;
};

/// C++ source that defines one `StaticProperty` for each property.
struct Header {
  struct Type {
    std::string name;  ///< As C++ spells it, with its namespace.
    Cost cost;
  };

  std::string text;
  std::vector<Type> types;  ///< In the order of the properties.
};

/// The cost in three lines, each after `prefix`.
inline std::string to_string(const Cost& cost, std::string_view prefix = {}) {
  using detail::digits;
  const std::string_view basis = cost.basis == Basis::proved ? "proved for all traces"
                                 : cost.basis == Basis::min_gap
                                     ? "proved for traces that keep the minimum gap"
                                     : "a chosen capacity, which a trace may exceed";
  const std::string memory = detail::concat(
      {digits(cost.table_bytes), " bytes of tables in flash, ", digits(cost.ram_bytes),
       " of RAM a monitor, ", digits(cost.stack_bytes), " of buffers on the stack"});
  return detail::concat(
      {prefix, "memory: ", memory, "\n", prefix, "step:   at most ", digits(cost.states),
       cost.states == 1 ? " state and " : " states and ", digits(cost.edge_tests),
       cost.edge_tests == 1 ? " edge test" : " edge tests", "\n", prefix, "basis:  ", basis, "\n"});
}

namespace detail::cpp {

inline std::string summary(const Compiled& compiled, const Cost& cost, Time min_gap) {
  std::string text;
  if (!compiled.formula.empty()) text += concat({"// ", cpp_string(compiled.formula), "\n//\n"});
  if (compiled.options.assumption) text += "// Under an assumption.\n//\n";
  text += to_string(cost, "// ");
  if (cost.basis == Basis::min_gap) text += concat({"// gap:    ", literal(min_gap), " ticks\n"});
  if (compiled.ticks_per_second != 0) {
    text += concat({"// ticks:  ", literal(compiled.ticks_per_second), " in a second\n"});
  } else if (compiled.options.ticks_per_unit != 1) {
    text += concat({"// ticks:  ", literal(compiled.options.ticks_per_unit), " in a bound of 1\n"});
  }
  return text;
}

inline std::string events(const Alphabet& alphabet) {
  const std::vector<std::string> words = identifiers(alphabet.names(), " events ");
  const std::string tag = literal(alphabet_tag(alphabet)) + "U";
  std::string text = "  struct events {\n";
  std::vector<std::string> strings;
  for (std::size_t k = 0; k < words.size(); ++k) {
    strings.push_back(cpp_string(alphabet.names()[k]));
    text += concat({"    static constexpr ::timon::Event ", words[k],
                    " = ::timon::tables_v1::event(", tag, ", ", digits(k), ");"});
    text += words[k] == alphabet.names()[k] ? "\n" : concat({"  // ", strings.back(), "\n"});
  }
  text += "  };\n";
  if (!alphabet.exclusive()) {
    text +=
        concat({"  static constexpr ::timon::Event empty_event() {\n"
                "    return ::timon::tables_v1::empty_event(",
                tag, ");\n  }\n"});
  }
  return text + array(alphabet.exclusive() ? "An event is exactly one of these"
                                           : "An event is any set of these, joined with |",
                      "const char*", "event_names", strings);
}

inline std::string members(const NamedProperty& named, const FlatTables& flat,
                           const StaticLayout& layout) {
  return concat(
      {"  static constexpr const char* requirement_name = ", cpp_string(named.name), ";\n\n",
       events(named.property.alphabet()),
       "\n  static constexpr ::std::size_t capacity = ", digits(layout.capacity),
       ";\n  static constexpr ::std::size_t zone_capacity = ", digits(layout.zone_capacity),
       ";\n\n private:\n  using Word = ::std::int", digits(8 * layout.word_bytes),
       "_t;\n  using Index = ::std::uint", digits(8 * layout.index_bytes), "_t;\n\n", arrays(flat),
       "\n public:\n", descriptor(flat)});
}

/// Appends the type `word`, which lies in the namespace that `scope` spells.
inline Status add_type(Header& header, const NamedProperty& named, std::string_view scope,
                       std::string_view word, const Capacity& capacity) {
  constexpr std::int64_t bound_work = 500'000'000;
  const Compiled& compiled = PropertyAccess::compiled(named.property);
  const Result<SharedAutomata> automata = compiled.automata();
  const auto layout =
      automata ? static_layout((*automata)->flat, capacity, bound_work) : automata.error();
  if (!layout)
    return fail(layout.error().code, {excerpt(named.name), ": ", layout.error().message});
  header.text += concat({"\n", summary(compiled, layout->cost, capacity.min_gap), "struct ", word,
                         " {\n", members(named, (*automata)->flat, *layout), "};\n"});
  header.types.push_back({concat({scope, word}), layout->cost});
  return Done{};
}

/// The user chose `name`, so it is never changed, and it may be in capitals.
inline Result<Header> start_header(std::string_view name) {
  if (name != plain_word(name) || is_among(name, taken_words) || is_among(name, member_words)) {
    return fail(Errc::bad_input,
                {"the name ", cpp_string(excerpt(name)),
                 " is not a free C++ identifier; use one such as ", plain_word(name), "_property"});
  }
  return Header{concat({"// Generated by timon ", version,
                        " in table format 1, which every later release reads. Do not edit.\n"
                        "// clang-format off\n"
                        "#pragma once\n\n#include <timon/monitor/monitor.hpp>\n"}),
                {}};
}

}  // namespace detail::cpp

/// A header that defines the type `name`.
inline Result<Header> to_header(const Property& property, std::string_view name,
                                const Capacity& capacity = {}) {
  auto header = detail::cpp::start_header(name);
  if (!header) return header;
  const Status added =
      detail::cpp::add_type(*header, {std::string{name}, property}, "", name, capacity);
  return added ? header : added.error();
}

/// A header that defines the namespace `name`, with a type for each property.
inline Result<Header> to_header(std::span<const NamedProperty> properties, std::string_view name,
                                const Capacity& capacity = {}) {
  auto header = detail::cpp::start_header(name);
  if (!header) return header;
  std::vector<std::string> names;
  for (const NamedProperty& named : properties) names.push_back(named.name);
  const std::vector<std::string> words = detail::identifiers(names, detail::member_words);
  const std::string scope = detail::concat({name, "::"});
  header->text += detail::concat({"\nnamespace ", name, " {\n"});
  for (std::size_t k = 0; k < properties.size(); ++k) {
    const Status added = detail::cpp::add_type(*header, properties[k], scope, words[k], capacity);
    if (!added) return added.error();
  }
  header->text += detail::concat({"\n}  // namespace ", name, "\n"});
  return header;
}

}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
