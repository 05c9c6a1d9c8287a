#pragma once

#include "timon/core/detail/hide_macros.inc"

#include <cstddef>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/automaton/detail/channel_product.hpp"
#include "timon/monitor/channel.hpp"
#include "timon/monitor/detail/engine/partial_observation.hpp"
#include "timon/monitor/detail/tables/automaton_pair.hpp"

// Channels, for `Options::channel`.
namespace timon {
namespace detail {

[[gnu::cold]] inline void apply_channel(AutomatonPair& pair, const Options& options,
                                        Budget& budget) {
  Automaton channel = in_ticks(TbaAccess::data(options.channel->automaton()), options);
  const Alphabet letters = pair.sides[0].alphabet;
  pair.sides[0].refuse(check_channel(channel, letters));
  if (pair.sides[0].error.code != Errc::none) return;
  const ChannelProduct product{std::move(channel), letters};
  for (Automaton& side : pair.sides) side = product.logs_of(std::move(side), budget);
  pair.has_assumption = true;
  pair.has_lost_letter = pair.sides[0].alphabet.names().size() > letters.names().size();
}

inline Tba refused_channel(std::string_view reason) {
  return TbaAccess::wrap({.error = fail(Errc::bad_input, {reason})});
}

inline void pass_all(Tba& tba, Tba::Location from, Tba::Location to, const Alphabet& letters) {
  for (const Text& name : letters.names()) tba.edge(from, to).on(name);
}

}  // namespace detail

/// The channel that `automaton` describes. An edge `a` passes an event on, `a?` loses one, and `a!`
/// logs one that did not happen. Every location accepts. What no edge allows cannot happen.
inline Channel channel_of(Tba automaton) {
  return detail::ChannelAccess::make(std::move(automaton), &detail::apply_channel,
                                     &detail::partial_steps);
}

/// Passes `letters` on, but may lose those that are `losable`: at most `losses` of them in any time
/// shorter than `span`. It has a clock for each loss.
template <Quantity T>
Channel lossy_channel(const Alphabet& letters, const Alphabet& losable, std::size_t losses,
                      T span) {
  if (losses > detail::max_clocks)
    return channel_of(
        detail::refused_channel("a channel has a clock for each loss, and at most 250"));
  // The clocks hold the ages of the last losses, and take turns. In the first round they have none.
  Tba tba;
  std::vector<Clock> ages;
  std::vector<Tba::Location> turns;
  for (std::size_t k = 0; k < losses; ++k)
    ages.push_back(tba.clock(detail::concat({"loss", detail::digits(k + 1)})));
  for (std::size_t k = 0; k < detail::greater<std::size_t>(2 * losses, 1); ++k) {
    turns.push_back(tba.location(detail::concat({"lost", detail::digits(k)})));
    detail::pass_all(tba, turns[k], turns[k], letters);
  }
  turns[0].initial();
  for (std::size_t k = 0; k < 2 * losses; ++k) {
    const Clock oldest = ages[k % losses];
    for (const Text& name : losable.names()) {
      const auto edge = tba.edge(turns[k], turns[k + 1 < 2 * losses ? k + 1 : losses]);
      edge.on(detail::concat({name, "?"})).reset(oldest);
      if (k >= losses) edge.when(oldest >= span);
    }
  }
  return channel_of(std::move(tba));
}

/// Passes `letters` on, but may log each event again: any number of times, at most `delay` after
/// it happened, and before the next one.
template <Quantity T>
Channel duplicating_channel(const Alphabet& letters, T delay) {
  Tba tba;
  const Clock age = tba.clock("age");
  const auto quiet = tba.location("quiet").initial();
  std::vector<Tba::Location> after;
  for (const Text& name : letters.names())
    after.push_back(tba.location(detail::concat({"after_", name})));
  for (std::size_t k = 0; k < after.size(); ++k) {
    const Text& name = letters.names()[k];
    tba.edge(quiet, after[k]).on(name).reset(age);
    for (const Tba::Location& from : after) tba.edge(from, after[k]).on(name).reset(age);
    tba.edge(after[k], after[k]).on(detail::concat({name, "!"})).when(age <= delay);
  }
  return channel_of(std::move(tba));
}

/// Passes `letters` on, but two neighbours that are at most `gap` apart may change places: each is
/// then logged with the stamp of the other. No event takes part in two swaps.
template <Quantity T>
Channel swapping_channel(const Alphabet& letters, T gap) {
  // `a b` is logged as `b a` in four steps: a? b! at one instant, and b? a! at another.
  Tba tba;
  const Clock age = tba.clock("age");
  const auto ready = tba.location("ready").initial();
  detail::pass_all(tba, ready, ready, letters);
  for (const Text& first : letters.names()) {
    const auto held = tba.location(detail::concat({"held_", first}));
    const auto due = tba.location(detail::concat({"due_", first}));
    tba.edge(ready, held).on(detail::concat({first, "?"})).reset(age);
    tba.edge(due, ready).on(detail::concat({first, "!"})).when(age <= T{});
    for (const Text& second : letters.names()) {
      if (second == first) continue;
      const auto swapped = tba.location(detail::concat({second, "_for_", first}));
      tba.edge(held, swapped).on(detail::concat({second, "!"})).when(age <= T{});
      tba.edge(swapped, due).on(detail::concat({second, "?"})).when(age <= gap).reset(age);
    }
  }
  return channel_of(std::move(tba));
}

}  // namespace timon

#include "timon/core/detail/restore_macros.inc"
