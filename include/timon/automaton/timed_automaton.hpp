#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <array>
#include <concepts>
#include <cstddef>
#include <string_view>
#include <type_traits>
#include <utility>

#include "timon/automaton/alphabet.hpp"
#include "timon/automaton/label.hpp"
#include "timon/core/relation.hpp"
#include "timon/core/time.hpp"

// What timon asks of a type that is to serve as a timed Büchi automaton.
namespace timon {

/// `clock - minus relation constant`. Clocks are numbered from 1, as in zones, and clock 0 is the
/// constant zero. So `{x, Relation::at_most, 30}` is `x <= 30`, and `{}` always holds.
struct ClockConstraint {
  std::size_t clock = 0;
  Relation relation = Relation::at_most;
  Time constant = 0;
  std::size_t minus = 0;

  friend constexpr bool operator==(const ClockConstraint&, const ClockConstraint&) = default;
};

/// What the constants of an automaton mean. At most one member differs from its default.
struct TimeScale {
  /// They are durations, of which so many make a second. With 0 they are plain numbers.
  Time ticks_per_second = 0;
  /// They are to be divided by this power of ten: `x <= 3.5` is 35 over 10.
  Time denominator = 1;
};

namespace detail {

/// Anything that a range-based `for` takes, so that <ranges> stays out of firmware builds.
template <class R>
concept Iterable = requires(const R& range) { std::begin(range) != std::end(range); };

template <Iterable R>
using ElementOf = std::remove_cvref_t<decltype(*std::begin(std::declval<const R&>()))>;

template <class R, class T>
concept IterableOf =
    Iterable<std::remove_cvref_t<R>> && std::convertible_to<ElementOf<std::remove_cvref_t<R>>, T>;

/// The number of a location or a clock.
template <class T>
concept Index = std::integral<std::remove_cvref_t<T>> || std::is_enum_v<std::remove_cvref_t<T>>;

template <class R>
concept Indices = Iterable<std::remove_cvref_t<R>> && Index<ElementOf<std::remove_cvref_t<R>>>;

template <class T>
concept EdgeLabel = std::convertible_to<T, std::string_view> || std::convertible_to<T, Label>;

template <class A>
concept HasAlphabet = requires(const A& a) {
  { a.alphabet() } -> std::convertible_to<Alphabet>;
};

template <class A>
concept HasClocks = requires(const A& a) {
  { a.clocks() } -> IterableOf<std::string_view>;
};

template <class A>
using LocationOf = ElementOf<std::remove_cvref_t<decltype(std::declval<const A&>().locations())>>;

template <class A>
using EdgeOf = ElementOf<std::remove_cvref_t<decltype(std::declval<const A&>().edges())>>;

}  // namespace detail

/// A location. It may also have an `invariant`, which is a range of `ClockConstraint`.
template <class L>
concept AutomatonLocation = requires(const L& location) {
  { location.name } -> std::convertible_to<std::string_view>;
  { location.initial } -> std::convertible_to<bool>;
  { location.accepting } -> std::convertible_to<bool>;
} && (!requires(const L& location) { location.invariant; } ||
      requires(const L& location) { { location.invariant } -> detail::IterableOf<ClockConstraint>; });

/// An edge. Its ends are positions in `locations()`, as integers or enumerators. Its `label` is one
/// name of the alphabet, or a `Label`. All constraints of its `guard` must hold, and `resets` is a
/// range of clocks, in which 0 does nothing.
template <class E>
concept AutomatonEdge = requires(const E& edge) {
  { edge.source } -> detail::Index;
  { edge.target } -> detail::Index;
  { edge.label } -> detail::EdgeLabel;
  { edge.guard } -> detail::IterableOf<ClockConstraint>;
  { edge.resets } -> detail::Indices;
};

/// A timed Büchi automaton: `alphabet()`, and ranges of the clocks' names, of `AutomatonLocation`
/// and of `AutomatonEdge`. The functions may be static. It may also have a `TimeScale scale()`.
///
/// Every model converts to a `Tba`, so whatever takes a `Tba` takes the model. It is read once, in
/// that conversion.
template <class A>
concept TimedAutomaton =
    detail::HasAlphabet<A> && detail::HasClocks<A> && AutomatonLocation<detail::LocationOf<A>> &&
    AutomatonEdge<detail::EdgeOf<A>>;

}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
