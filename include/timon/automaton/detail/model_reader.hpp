#pragma once

#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <string_view>
#include <utility>

#include "timon/automaton/detail/normal_form.hpp"
#include "timon/automaton/label.hpp"
#include "timon/automaton/timed_automaton.hpp"

// Reads a model of `TimedAutomaton`.
namespace timon::detail {

/// Has some part of an automaton. Such a type is told what it lacks, where overload resolution
/// would list every candidate.
template <class A>
concept MeantAsAutomaton = requires(const A& a) { a.edges(); } || requires(const A& a) {
  a.locations();
} || (HasClocks<A> && HasAlphabet<A>);

/// Stops the compiler, with one message, unless `A` is a `TimedAutomaton`.
template <class A>
constexpr void require_timed_automaton() {
  if constexpr (!HasAlphabet<A>) {
    static_assert(HasAlphabet<A>, "timon: an automaton needs `Alphabet alphabet() const`");
  } else if constexpr (!HasClocks<A>) {
    static_assert(HasClocks<A>, "timon: an automaton needs `clocks() const`, a range of names");
  } else if constexpr (!requires { typename LocationOf<A>; }) {
    static_assert(TimedAutomaton<A>, "timon: an automaton needs `locations() const`, a range");
  } else if constexpr (!AutomatonLocation<LocationOf<A>>) {
    static_assert(TimedAutomaton<A>,
                  "timon: a location needs the members `name`, `initial` and `accepting`; an "
                  "`invariant` is a range of ClockConstraint");
  } else if constexpr (!requires { typename EdgeOf<A>; }) {
    static_assert(TimedAutomaton<A>, "timon: an automaton needs `edges() const`, a range");
  } else {
    static_assert(TimedAutomaton<A>,
                  "timon: an edge needs the members `source` and `target` (numbers), `label` (a "
                  "name or a Label), `guard` (a range of ClockConstraint) and `resets` (a range "
                  "of clock numbers)");
  }
}

/// Builds an automaton from the parts of a model, and keeps the first mistake in them.
class ModelReader {
 public:
  template <TimedAutomaton A>
  static constexpr Automaton read(const A& model) {
    ModelReader reader{model.alphabet()};
    for (const auto& name : model.clocks()) reader.automaton_.add_clock(name);
    for (const auto& location : model.locations()) reader.add_location(location);
    for (const auto& edge : model.edges()) reader.add_edge(edge);
    if constexpr (requires { model.scale(); }) reader.apply(model.scale());
    // A model that wraps a `Tba` passes its mistakes on.
    if constexpr (requires {
                    { model.error() } -> std::convertible_to<Error>;
                  })
      reader.automaton_.refuse(model.error());
    return std::move(reader.automaton_);
  }

 private:
  constexpr explicit ModelReader(Alphabet alphabet)
      : automaton_{std::move(alphabet)}, closed_{!automaton_.alphabet.names().empty()} {}

  constexpr void add_location(const AutomatonLocation auto& location) {
    Location added{concat({location.name}), static_cast<bool>(location.initial),
                   static_cast<bool>(location.accepting)};
    if constexpr (requires { location.invariant; }) {
      for (const ClockConstraint& constraint : location.invariant)
        append(constraint, added.invariant);
    }
    automaton_.add_location(added);
  }

  constexpr void add_edge(const AutomatonEdge auto& edge) {
    Edge added{location_number(static_cast<std::size_t>(edge.source)),
               location_number(static_cast<std::size_t>(edge.target))};
    if constexpr (std::convertible_to<decltype((edge.label)), std::string_view>) {
      added.label = LabelAccess::add_to(automaton_, Label{edge.label}, closed_);
    } else {
      added.label = LabelAccess::add_to(automaton_, edge.label, closed_);
    }
    for (const ClockConstraint& constraint : edge.guard) append(constraint, added.guard);
    for (const auto reset : edge.resets) {
      const std::uint8_t clock = clock_number(static_cast<std::size_t>(reset));
      if (clock != 0) added.assignments.push_back({clock, 0});
    }
    // A model may pass on the edges of a `Tba`.
    if constexpr (requires { edge.postponed; }) added.postponed = edge.postponed;
    if constexpr (requires { edge.moves.empty(); }) {
      if (!edge.moves.empty())
        refuse({"an edge moves values between clocks; take the automaton's textbook_form"});
    }
    automaton_.acceptance_sets =
        greater(automaton_.acceptance_sets, static_cast<Id>(std::bit_width(added.postponed)));
    if (automaton_.error.code == Errc::none) automaton_.edges.push_back(std::move(added));
  }

  constexpr void append(const ClockConstraint& constraint, ClockBounds& bounds) {
    if (constraint == ClockConstraint{}) return;
    if (constraint.clock == 0)
      refuse({"a constraint is on clock 0, but clocks are numbered from 1"});
    if (constraint.relation > Relation::greater) refuse({"a constraint has no valid relation"});
    if (constraint.constant < -max_bound || constraint.constant > max_bound) {
      automaton_.refuse(
          fail(Errc::limit, {"a guard's constant is beyond the limit of 2^53; use another unit"}));
    }
    const std::uint8_t clock = clock_number(constraint.clock);
    const std::uint8_t minus = clock_number(constraint.minus);
    if (automaton_.error.code == Errc::none)
      append_comparison(bounds, clock, minus, constraint.relation, constraint.constant);
  }

  constexpr void apply(const TimeScale& scale) {
    Time power = 1;
    while (power < scale.denominator && power < max_denominator) power *= 10;
    if (power != scale.denominator || scale.ticks_per_second < 0 ||
        (scale.ticks_per_second != 0 && power != 1)) {
      return refuse(
          {"a TimeScale has either a positive ticks_per_second, or a denominator that is "
           "a power of ten up to 10^15"});
    }
    automaton_.denominator = power;
    if (scale.ticks_per_second == 0) return;
    rescale_constants(automaton_, nanoseconds_per_second, scale.ticks_per_second);
    automaton_.ticks_per_second = nanoseconds_per_second;
  }

  constexpr Id location_number(std::size_t number) {
    if (number < automaton_.locations.size()) return static_cast<Id>(number);
    refuse({"an edge names location ", digits(number), ", but there are ",
            digits(automaton_.locations.size()), ", numbered from 0"});
    return 0;
  }

  constexpr std::uint8_t clock_number(std::size_t number) {
    if (number <= automaton_.clocks.size()) return static_cast<std::uint8_t>(number);
    refuse({"the automaton uses clock ", digits(number), ", but there are ",
            digits(automaton_.clocks.size()), ", numbered from 1"});
    return 0;
  }

  constexpr void refuse(std::initializer_list<std::string_view> parts) {
    automaton_.refuse(fail(Errc::bad_input, parts));
  }

  static constexpr Time max_denominator = 1'000'000'000'000'000;

  Automaton automaton_;
  bool closed_;
};

template <MeantAsAutomaton A>
constexpr Automaton read_model(const A& model) {
  require_timed_automaton<A>();
  if constexpr (TimedAutomaton<A>) {
    return ModelReader::read(model);
  } else {
    return {};
  }
}

}  // namespace timon::detail
