#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "timon/automaton/detail/normal_form.hpp"
#include "timon/core/relation.hpp"
#include "timon/logic/detail/syntax/printer.hpp"

// The parts of an edge as text.
namespace timon::detail {

inline std::string guard_text(const Automaton& automaton, const ClockBounds& guard) {
  std::string text;
  for (const ClockBound& bound : guard) {
    const std::string part =
        concat({bound.clock == 0 ? "0" : automaton.clocks[bound.clock - 1U],
                bound.minus == 0 ? "" : " - " + automaton.clocks[bound.minus - 1U], " ",
                describe(bound.relation()), bound.constant < 0 ? " -" : " ",
                to_string(magnitude_of(automaton, bound.constant))});
    if (!text.ends_with(concat({" ", part})) && text != part) join(text, " && ", part);
  }
  return text;
}

inline std::string assignment_text(const Automaton& automaton, const Edge& edge) {
  std::string text;
  for (const Assignment& move : edge.assignments) {
    join(text, ", ",
         concat({automaton.clocks[move.clock - 1U],
                 " := ", move.source == 0 ? "0" : automaton.clocks[move.source - 1U]}));
  }
  return text;
}

/// Adds to `text` the conjunctions, each after `path`, under which `condition` holds.
inline void append_cubes(const Automaton& automaton, Condition condition, const std::string& path,
                         std::string& text, std::size_t length) {
  if (condition == never || text.size() > length) return;
  if (condition == always) return join(text, " || ", path.empty() ? "true" : path);
  const Conditions::Test test = automaton.conditions.test(condition);
  const std::string name = atom_text(automaton.alphabet.names()[test.variable]);
  // A branch that ends in true already covers its half, so the other need not exclude it.
  const auto follow = [&](Condition branch, Condition other, std::string_view sign) {
    std::string longer = path;
    if (other != always) join(longer, " && ", concat({sign, name}));
    append_cubes(automaton, branch, longer, text, length);
  };
  follow(test.if_true, test.if_false, "");
  follow(test.if_false, test.if_true, "!");
}

/// The letters, or a Boolean formula. A very long one is cut short.
inline std::string label_text(const Automaton& automaton, Condition label) {
  constexpr std::size_t length = 2000;
  std::string text;
  if (label == always) return "true";
  if (!automaton.alphabet.exclusive()) append_cubes(automaton, label, "", text, length);
  for (Id letter = 0; automaton.alphabet.exclusive() && letter < count(automaton.alphabet.names());
       ++letter) {
    if (automaton.conditions.holds_for_letter(label, letter)) {
      join(text, ", ", automaton.alphabet.names()[letter]);
    }
  }
  return text.empty() ? "false" : excerpt(text, length);
}

}  // namespace timon::detail
