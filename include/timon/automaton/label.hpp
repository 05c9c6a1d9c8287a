#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <string_view>
#include <utility>

#include "timon/automaton/alphabet.hpp"
#include "timon/automaton/detail/automaton.hpp"
#include "timon/automaton/detail/conditions.hpp"
#include "timon/core/vector.hpp"

namespace timon {
namespace detail {

/// The conditions of `source`, over `from`, as conditions of `target` over `to`. A name that `to`
/// lacks is never true.
[[gnu::noinline]] constexpr Vector<Condition> import_by_name(const Conditions& source,
                                                             const Alphabet& from,
                                                             Conditions& target,
                                                             const Alphabet& to) {
  Vector<Condition> meanings;
  for (const Text& name : from.names()) {
    const auto index = to.find(name);
    meanings.push_back(index ? target.variable(static_cast<Id>(*index)) : never);
  }
  return target.import(source, meanings);
}

struct LabelAccess;

}  // namespace detail

/// The events on which an edge can fire: `Label{"a"} && !Label{"b"}`.
class Label {
 public:
  constexpr explicit Label(std::string_view name) : root_{conditions_.variable(0)} {
    names_.add(name);
  }

  friend constexpr Label operator!(Label a) {
    a.root_ = a.conditions_.negate(a.root_);
    return a;
  }
  friend constexpr Label operator&&(Label a, const Label& b) {
    const detail::Condition other = b.copy_to(a.conditions_, a.names_);
    a.root_ = a.conditions_.both(a.root_, other);
    return a;
  }
  friend constexpr Label operator||(Label a, const Label& b) {
    const detail::Condition other = b.copy_to(a.conditions_, a.names_);
    a.root_ = a.conditions_.either(a.root_, other);
    return a;
  }

 private:
  friend detail::LabelAccess;

  constexpr Label(Alphabet names, detail::Conditions conditions, detail::Condition root)
      : names_{std::move(names)}, conditions_{std::move(conditions)}, root_{root} {}

  constexpr detail::Condition copy_to(detail::Conditions& conditions, Alphabet& alphabet) const {
    for (const Text& name : names_.names()) alphabet.add(name);
    return detail::import_by_name(conditions_, names_, conditions, alphabet)[root_];
  }

  Alphabet names_ = Alphabet::propositions();
  detail::Conditions conditions_;
  detail::Condition root_;
};

namespace detail {

struct LabelAccess {
  static constexpr Label of(const Automaton& automaton, Condition condition) {
    Label label{Alphabet::propositions(), {}, never};
    Vector<Condition> copies(automaton.conditions.size(), no_id);
    label.root_ = copy(automaton, condition, label, copies);
    return label;
  }

  /// `label` as a condition of `automaton`. If `closed`, its names must be in the alphabet;
  /// otherwise they are added. A mistake becomes the automaton's error.
  static constexpr Condition add_to(Automaton& automaton, const Label& label, bool closed) {
    for (const Text& name : label.names_.names()) {
      if (!closed || automaton.alphabet.find(name)) continue;
      automaton.refuse(
          fail(Errc::bad_input, {"the label '", name, "' is not in the alphabet, which has: ",
                                 list_names(automaton.alphabet.names())}));
    }
    if (label.conditions_.exhausted()) automaton.refuse(labels_too_large());
    automaton.refuse(check_size(automaton.alphabet));
    if (automaton.error.code != Errc::none) return never;
    return label.copy_to(automaton.conditions, automaton.alphabet);
  }

 private:
  /// Copies only what `condition` reaches, so the label names no more than it tests.
  static constexpr Condition copy(const Automaton& automaton, Condition condition, Label& label,
                                  Vector<Condition>& copies) {
    if (condition == never || condition == always) return condition;
    if (copies[condition] != no_id) return copies[condition];
    const Conditions::Test test = automaton.conditions.test(condition);
    const auto variable =
        static_cast<Id>(label.names_.add(automaton.alphabet.names()[test.variable]));
    const Condition yes = copy(automaton, test.if_true, label, copies);
    const Condition no = copy(automaton, test.if_false, label, copies);
    return copies[condition] =
               label.conditions_.choose(label.conditions_.variable(variable), yes, no);
  }
};

}  // namespace detail

}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
