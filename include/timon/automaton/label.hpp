#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <string_view>
#include <utility>

#include "timon/automaton/alphabet.hpp"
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
  friend class Tba;

  constexpr detail::Condition copy_to(detail::Conditions& conditions, Alphabet& alphabet) const {
    for (const Text& name : names_.names()) alphabet.add(name);
    return detail::import_by_name(conditions_, names_, conditions, alphabet)[root_];
  }

  Alphabet names_ = Alphabet::propositions();
  detail::Conditions conditions_;
  detail::Condition root_;
};

}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
