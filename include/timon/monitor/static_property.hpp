#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <type_traits>
#include <utility>

#include "timon/monitor/cost.hpp"
#include "timon/monitor/detail/static/static_image.hpp"
#include "timon/monitor/monitor.hpp"

namespace timon {
namespace detail {

/// Has a function `automata(description, options, budget)` if a `T` describes a property.
template <class T>
struct Description;

template <MeantAsAutomaton A>
struct Description<A> {
  static constexpr Result<AutomatonPair> automata(const Tba& automaton, const Options& options,
                                                  Budget& budget) {
    return pair_up(TbaAccess::data(automaton), nullptr, options, budget);
  }
};

template <MeantAsAutomaton A, MeantAsAutomaton B>
struct Description<std::pair<A, B>> {
  static constexpr Result<AutomatonPair> automata(const std::pair<A, B>& both,
                                                  const Options& options, Budget& budget) {
    Automaton negative = TbaAccess::data(both.second);
    return pair_up(TbaAccess::data(both.first), &negative, options, budget);
  }
};

template <class T>
concept Describing = requires { &Description<T>::automata; };

template <Describing T>
struct Description<Result<T>> {
  static constexpr Result<AutomatonPair> automata(const Result<T>& result, const Options& options,
                                                  Budget& budget) {
    if (!result) return result.error();
    return Description<T>::automata(*result, options, budget);
  }
};

/// A lambda without captures.
template <class F>
concept Recipe = std::is_empty_v<F> && std::default_initializable<F> && std::invocable<F>;

template <class F>
concept PropertyRecipe = Recipe<F> && Describing<std::remove_cvref_t<std::invoke_result_t<F>>>;

template <class F>
concept OptionsRecipe = Recipe<F> && std::same_as<std::invoke_result_t<F>, Options>;

struct DefaultOptions {
  constexpr Options operator()() const { return {}; }
};

template <PropertyRecipe Describe>
struct Described {
  static constexpr Result<AutomatonPair> automata(const Options& options, Budget& budget) {
    using Returned = std::remove_cvref_t<std::invoke_result_t<Describe>>;
    return Description<Returned>::automata(Describe{}(), options, budget);
  }
};

template <PropertyRecipe Describe, OptionsRecipe Configure, Capacity Wish>
struct Built {
  static constexpr StaticImage image = static_image<Described<Describe>>(Configure{}(), Wish);
};

/// The longest string that the compiler prints in full as a template argument.
#if defined(__clang__)
inline constexpr std::size_t printed_length = 32;
#else
inline constexpr std::size_t printed_length = sizeof(RefusalText::items);
#endif

template <std::size_t Length>
struct Because {
  char text[Length + 1];  // NOLINT(*-avoid-c-arrays): compilers print this kind as a string.
};

template <class Source, std::size_t Piece>
constexpr auto piece_of_refusal() {
  constexpr std::size_t begin = Piece * printed_length;
  constexpr std::size_t length = lesser(printed_length, Source::image.refusal.size - begin);
  Because<length> piece{};
  for (std::size_t k = 0; k < length; ++k) piece.text[k] = Source::image.refusal.items[begin + k];
  piece.text[length] = '\0';
  return piece;
}

template <auto... Why>
constexpr void refuse_property() {
  static_assert(sizeof...(Why) == 0, "timon refuses this property; the reason is quoted nearby");
}

template <class Source, std::size_t... Piece>
constexpr void check_refusal(std::index_sequence<Piece...> /*pieces*/) {
  refuse_property<piece_of_refusal<Source, Piece>()...>();
}

/// Not constexpr, so that the compiler stops at the call and shows this name.
inline void the_name_is_not_in_the_alphabet_of_the_property() {}

/// The names of the alphabet without the rest of the image. They reach the program only if it calls
/// `observe` with a name.
template <class Source>
struct NarrowNames {
  static constexpr auto text = [] {
    std::array<char, Source::image.names.size + 1> copy{};
    for (std::size_t k = 0; k + 1 < copy.size(); ++k) copy[k] = Source::image.names.items[k];
    return copy;
  }();
  static constexpr auto event_names = [] {
    std::array<std::string_view, Source::image.name_ends.size> names{};
    for (std::size_t k = 0, begin = 0; k < names.size(); begin += names[k++].size())
      names[k] = {text.data() + begin, Source::image.name(k).size()};
    return names;
  }();
};

template <class Source>
struct BuiltProperty : NarrowTables<Source>, NarrowNames<Source> {
  static constexpr std::size_t capacity = Source::image.layout.capacity;
  static constexpr std::size_t zone_capacity = Source::image.layout.zone_capacity;
  static constexpr Cost cost = Source::image.layout.cost;

  static consteval Event event(std::string_view name) {
    for (std::uint32_t index = 0; index < Source::image.name_ends.size; ++index) {
      if (Source::image.name(index) != name) continue;
      return tables_v1::event(Source::image.scalars.alphabet, index);
    }
    the_name_is_not_in_the_alphabet_of_the_property();
    return {};
  }

  static consteval Event empty_event() {
    return tables_v1::empty_event(Source::image.scalars.alphabet);
  }
};

}  // namespace detail

/// Builds a property in the compiler, so that only its tables reach the program:
///
///     constexpr auto property = static_property([] { Tba tba; ...; return tba; });
///     Monitor monitor{property};
///     monitor.observe(property.event("a"), 10);
///
/// The first lambda returns a `TimedAutomaton`, a `std::pair` of one and its complement, or a
/// `Result` of either; with timon/logic/static_formula.hpp also a `Formula` or its text. The second
/// returns `Options`. The result is a `StaticProperty` that also has `event(name)`, `empty_event()`
/// and `cost`. A property that is refused, or an unknown name, stops the compiler.
template <Capacity Wish = Capacity{}, detail::PropertyRecipe Describe,
          detail::OptionsRecipe Configure = detail::DefaultOptions>
constexpr auto static_property(Describe /*describe*/, Configure /*options*/ = {}) {
  using Source = detail::Built<Describe, Configure, Wish>;
  constexpr std::size_t pieces =
      (Source::image.refusal.size + detail::printed_length - 1) / detail::printed_length;
  detail::check_refusal<Source>(std::make_index_sequence<pieces>{});
  return detail::BuiltProperty<Source>{};
}

}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
