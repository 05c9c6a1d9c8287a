#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/automaton/detail/textbook_form.hpp"
#include "timon/io/detail/text/edge_text.hpp"
#include "timon/io/detail/text/escape.hpp"
#include "timon/monitor/property.hpp"

namespace timon {
namespace detail {

inline constexpr std::size_t max_export_bytes = 200'000'000;

/// Whether UPPAAL's language, its built-in functions and types, or the export itself use `name`.
inline bool is_taken_in_uppaal(std::string_view name) {
  constexpr std::string_view taken =
      " Pr abs acos acosh after_update and asin asinh assert assign atan atan2 atanh before_update "
      "bool break broadcast case cbrt ceil chan clock commit const continue copysign cos cosh "
      "deadlock default do double dynamic else enum erf erfc exists exit exp exp2 expm1 fabs false "
      "fdim fint floor fma fmax fmin fmod for forall foreach gantt guard hybrid hypot if ilogb "
      "imply import init int int16_t int32_t int8_t invariant ldexp lgamma ln location log log10 "
      "log1p log2 logb maxE meta minE negative nextafter not or positive pow priority process "
      "progress random rate return round scalar select signbit sin sinh spawn sqrt state string "
      "struct sum switch sync system tan tanh tgamma trans true trunc typedef uint16_t uint8_t "
      "urgent void while xor ";
  return taken.find(concat({" ", name, " "})) != std::string_view::npos;
}

/// `prefix`, made longer until no letter starts with it. Names after it can hide no channel.
inline std::string free_prefix(std::string prefix, const Alphabet& alphabet) {
  const auto clashes = [&](std::string_view name) { return name.starts_with(prefix); };
  while (std::ranges::any_of(alphabet.names(), clashes)) prefix += '_';
  return prefix;
}

/// An error with the code `none` if UPPAAL XML can hold `property`.
inline Error check_exportable(const Property& property) {
  if (!property.alphabet().exclusive()) {
    return fail(Errc::unsupported, {"an edge in UPPAAL reads one event, not a set of propositions; "
                                    "name the events with Options::alphabet"});
  }
  const Options& options = PropertyAccess::compiled(property).options;
  if (options.assumption || options.channel || !property.has_complement()) {
    return fail(Errc::unsupported, {"only a property with its complement, and without an "
                                    "assumption or a channel, can be exported"});
  }
  for (const Text& name : property.alphabet().names()) {
    if (is_taken_in_uppaal(name)) {
      return fail(
          Errc::unsupported,
          {"the event '", name, "' is a reserved word in UPPAAL or in the export; rename it"});
    }
    if (is_identifier(name)) continue;
    return fail(Errc::unsupported, {"the event '", name,
                                    "' is not a name that UPPAAL allows; use "
                                    "letters, digits and '_'"});
  }
  return {};
}

inline std::string uppaal_label(std::string_view kind, const std::string& text) {
  return text.empty() ? Text{}
                      : concat({"<label kind=\"", kind, "\">", xml_text(text), "</label>"});
}

/// Locations take the ids from `next_id` on. An unreachable one keeps letters that no edge reads
/// in the alphabet.
inline std::string uppaal_template(const Automaton& automaton, std::string_view name,
                                   std::size_t& next_id) {
  const std::size_t first = std::exchange(next_id, next_id + automaton.locations.size() + 1);
  const auto id = [&](std::size_t location) { return "\"id" + digits(first + location) + "\""; };
  const std::string prefix = free_prefix("q", automaton.alphabet);
  std::string xml = concat({"<template>\n<name>", name, "</name>\n"});
  for (std::size_t k = 0; k <= automaton.locations.size(); ++k) {
    const bool accepting = k < automaton.locations.size() && automaton.locations[k].accepting;
    // No comment names the location: MoniTAal would take that label for an invariant.
    xml += concat({"<location id=", id(k), " x=\"", digits(k % 8 * 300), "\" y=\"",
                   digits(k / 8 * 200), "\"><name>", prefix, digits(k), accepting ? "_a" : "",
                   "</name></location>\n"});
  }
  xml += concat({"<init ref=", id(0), "/>\n"});
  const auto letters = automaton.alphabet.names();
  std::vector<bool> used(letters.size());
  const auto add = [&](const Edge& edge, Id letter) {
    used[letter] = true;
    xml +=
        concat({"<transition><source ref=", id(edge.source), "/><target ref=", id(edge.target),
                "/>", uppaal_label("guard", guard_text(automaton, edge.guard)),
                uppaal_label("synchronisation", letters[letter] + "!"),
                uppaal_label("assignment", assignment_text(automaton, edge)), "</transition>\n"});
  };
  for (const Edge& edge : automaton.edges) {
    for (Id letter = 0; letter < letters.size() && xml.size() <= max_export_bytes; ++letter) {
      if (automaton.conditions.holds_for_letter(edge.label, letter)) add(edge, letter);
    }
  }
  for (Id letter = 0; letter < letters.size(); ++letter) {
    if (!used[letter]) add({count(automaton.locations), count(automaton.locations)}, letter);
  }
  return xml + "</template>\n";
}

}  // namespace detail

/// The property's automata as the UPPAAL templates `positive` and `negative`, with constants in
/// ticks. It needs an alphabet of letters. A formula's automata are exact for readers without time
/// divergence only if it was compiled without.
inline Result<std::string> to_uppaal(const Property& property) {
  if (Error error = detail::check_exportable(property); error.code != Errc::none) return error;
  const detail::Compiled& compiled = detail::PropertyAccess::compiled(property);
  const auto automata = compiled.automata();
  if (!automata) return automata.error();
  const std::string prefix = detail::free_prefix("x", property.alphabet());
  const std::string channels = detail::joined(property.alphabet().names(), ", ");
  std::string clocks;
  std::string templates;
  std::size_t next_id = 0;
  std::size_t declared = 0;
  detail::Budget budget{compiled.options.limits};
  for (const detail::Automaton& side : (*automata)->pair.sides) {
    detail::Automaton automaton = detail::TextbookForm{side, budget}.build();
    if (automaton.error.code != Errc::none) return automaton.error;
    if (const Time largest = largest_constant(automaton); largest >= Time{1} << 31) {
      return detail::fail(
          Errc::unsupported,
          {"a bound is ", detail::signed_digits(largest),
           " ticks, but UPPAAL's integers have 32 bits; choose longer ticks with "
           "Options::ticks_per_unit or "
           "Options::ticks_per_second, or write the bounds as plain numbers in a coarser unit"});
    }
    for (Text& clock : automaton.clocks) {
      clock = prefix + detail::digits(++declared);
      detail::join(clocks, ", ", clock);
    }
    templates +=
        detail::uppaal_template(automaton, next_id == 0 ? "positive" : "negative", next_id);
  }
  if (templates.size() > detail::max_export_bytes) {
    return detail::fail(Errc::limit,
                        {"the export exceeds the limit of 200 MB; split the property"});
  }
  return std::string{detail::concat(
      {"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n<nta>\n<declaration>broadcast chan ", channels,
       ";", clocks.empty() ? "" : "\nclock " + clocks + ";", "</declaration>\n", templates,
       "<system>system positive, negative;</system>\n</nta>\n"})};
}

}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
