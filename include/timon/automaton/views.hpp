#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "timon/automaton/detail/automaton.hpp"
#include "timon/automaton/label.hpp"
#include "timon/automaton/timed_automaton.hpp"
#include "timon/core/vector.hpp"

// The parts of a `Tba`, as `locations()` and `edges()` give them. They refer to the `Tba`, and are
// valid until it changes or moves.
namespace timon {

/// The events on which an edge fires.
class LabelView {
 public:
  constexpr LabelView(const detail::Automaton& automaton, detail::Condition condition)
      : automaton_{&automaton}, condition_{condition} {}

  /// Whether it fires on the event in which just the names for which `is_true` holds are true.
  template <std::predicate<std::string_view> IsTrue>
  [[nodiscard]] constexpr bool holds(IsTrue is_true) const {
    const auto value = [&](detail::Id name) {
      return is_true(std::string_view{automaton_->alphabet.names()[name]});
    };
    return automaton_->conditions.restrict(condition_, detail::no_id, value) == detail::always;
  }

  /// Whether it fires on the letter `name`, or on the event with just that proposition.
  [[nodiscard]] constexpr bool holds(std::string_view name) const {
    return holds([&](std::string_view each) { return each == name; });
  }

  constexpr operator Label() const { return detail::LabelAccess::of(*automaton_, condition_); }

 private:
  const detail::Automaton* automaton_;
  detail::Condition condition_;
};

struct LocationView {
  std::string_view name;
  bool initial = false;
  bool accepting = false;
  detail::Vector<ClockConstraint> invariant{};
};

/// `clock` takes the value that `source` had before the edge.
struct ClockMove {
  std::size_t clock = 0;
  std::size_t source = 0;
};

/// The last two members are used only in automata that timon has made: products, complements and
/// translations. `textbook_form` rewrites those so that the members can be ignored.
struct EdgeView {
  std::size_t source = 0;
  std::size_t target = 0;
  LabelView label;
  detail::Vector<ClockConstraint> guard{};
  detail::Vector<std::size_t> resets{};
  detail::Vector<ClockMove> moves{};
  /// A run accepts only if no bit is set on all its edges from some point on.
  std::uint64_t postponed = 0;
};

namespace detail {

constexpr Vector<ClockConstraint> constraints_of(const ClockBounds& bounds) {
  Vector<ClockConstraint> constraints;
  for (const ClockBound& bound : bounds)
    constraints.push_back({bound.clock, bound.relation(), bound.constant, bound.minus});
  return constraints;
}

constexpr LocationView view_of(const Location& location) {
  return {location.name, location.initial, location.accepting, constraints_of(location.invariant)};
}

constexpr EdgeView view_of(const Automaton& automaton, const Edge& edge) {
  EdgeView view{edge.source, edge.target, {automaton, edge.label}, constraints_of(edge.guard)};
  view.postponed = edge.postponed;
  for (const auto& [clock, source] : edge.assignments) {
    if (source == 0) view.resets.push_back(clock);
    if (source != 0) view.moves.push_back({clock, source});
  }
  return view;
}

}  // namespace detail
}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
