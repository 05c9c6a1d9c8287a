#pragma once

#include <utility>

#include "timon/automaton/complement.hpp"
#include "timon/automaton/product.hpp"
#include "timon/core/vector.hpp"
#include "timon/monitor/options.hpp"

namespace timon::detail {

/// The two automata that a monitor steps: in normal form, over one alphabet, in ticks, and with
/// any assumption and channel multiplied in.
struct AutomatonPair {
  /// The property, then its complement. GCC 12 cannot move an array of them at compile time.
  Vector<Automaton> sides = Vector<Automaton>(2);
  bool has_complement = true;   ///< Otherwise the second accepts every word.
  bool has_assumption = false;  ///< Or a channel: some inputs may then fit neither side.
  /// The last letter of the sides is no input, but stands for the events that a channel loses.
  bool has_lost_letter = false;

  /// What an input can be.
  [[nodiscard]] constexpr Alphabet inputs() const {
    if (!has_lost_letter) return sides[0].alphabet;
    Alphabet letters = Alphabet::letters();
    const auto names = sides[0].alphabet.names();
    for (const Text& name : names.first(names.size() - 1)) letters.add(name);
    return letters;
  }
};

/// An error with the code `none` if the ticks of `options` make sense.
constexpr Error check_ticks(const Options& options) {
  constexpr Time most = nanoseconds_per_second * nanoseconds_per_second;
  if (options.ticks_per_unit >= 1 && options.ticks_per_unit <= most &&
      options.ticks_per_second >= 0 && options.ticks_per_second <= most) {
    return {};
  }
  return fail(Errc::bad_input, {"ticks_per_unit must lie in [1, 10^18], and ticks_per_second in "
                                "[0, 10^18]"});
}

[[gnu::cold]] constexpr Automaton in_ticks(Automaton automaton, const Options& options) {
  automaton.refuse(check_ticks(options));
  if (automaton.in_ticks || automaton.error.code != Errc::none) return automaton;
  if (automaton.ticks_per_second == 0) {
    rescale_constants(automaton, options.ticks_per_unit, std::exchange(automaton.denominator, 1));
  } else if (options.ticks_per_second != 0) {
    rescale_constants(automaton, options.ticks_per_second, automaton.ticks_per_second);
  }
  if (options.ticks_per_second != 0) automaton.ticks_per_second = options.ticks_per_second;
  automaton.in_ticks = true;
  return automaton;
}

[[gnu::cold]] constexpr void assume(AutomatonPair& pair, const Options& options, Budget& budget) {
  const Automaton assumption = in_ticks(TbaAccess::data(*options.assumption), options);
  const Alphabet alphabet = pair.sides[0].alphabet;
  for (const Text& name : assumption.alphabet.names()) {
    if (!alphabet.exclusive() || alphabet.find(name)) continue;
    pair.sides[0].refuse(fail(Errc::bad_input, {"the assumption uses '", name,
                                                "', which is not in the property's alphabet: ",
                                                list_names(alphabet.names())}));
  }
  for (Automaton& side : pair.sides) side = product(std::move(side), assumption, budget);
  pair.has_assumption = true;
}

/// Without `negative`, the complement is derived if `positive` is deterministic.
[[gnu::cold]] constexpr Result<AutomatonPair> pair_up(Automaton positive, Automaton* negative,
                                                      const Options& options, Budget& budget) {
  AutomatonPair pair;
  Automaton& first = pair.sides[0];
  Automaton& second = pair.sides[1];
  first = in_ticks(std::move(positive), options);
  second = universal_automaton();
  if (negative != nullptr) second = std::move(*negative);
  second = in_ticks(std::move(second), options);
  align(first, second, budget);
  if (first.alphabet.exclusive() && first.alphabet.names().empty()) first.refuse(no_letters());
  if (first.error.code != Errc::none) return first.error;
  if (negative == nullptr) {
    pair.has_complement = is_deterministic(first, budget);
    if (pair.has_complement) second = complement(first, budget);
  }
  if (options.assumption) assume(pair, options, budget);
  if (options.channel) ChannelAccess::apply(*options.channel, pair, options, budget);
  first.refuse(second.error);
  if (first.error.code != Errc::none) return first.error;
  return pair;
}

}  // namespace timon::detail
