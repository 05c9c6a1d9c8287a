#pragma once

#include <cstdint>
#include <string_view>
#include <utility>

#include "timon/automaton/detail/normal_form.hpp"
#include "timon/automaton/product.hpp"
#include "timon/core/budget.hpp"

// An automaton for runs, as an automaton for what a channel logs of them.
namespace timon::detail {

/// The letter that stands for any event that a channel loses. It is the last of its alphabet.
inline constexpr std::string_view lost_letter = "(lost)";

/// What an edge of a channel does with a letter `a`: it is labelled `a`, `a?` or `a!`.
struct ChannelAction {
  enum class Kind : std::uint8_t { pass, lose, invent };
  Kind kind = Kind::pass;
  Id letter = no_id;  ///< In the alphabet of the runs; `no_id` if that lacks it.
};

inline std::string_view letter_of_action(std::string_view name) {
  return name.substr(0, name.size() - (name.ends_with('?') || name.ends_with('!') ? 1 : 0));
}

inline ChannelAction action_of(std::string_view name, const Alphabet& letters) {
  using Kind = ChannelAction::Kind;
  const Kind kind = name.ends_with('?')   ? Kind::lose
                    : name.ends_with('!') ? Kind::invent
                                          : Kind::pass;
  const auto letter = letters.find(letter_of_action(name));
  return {kind, letter ? static_cast<Id>(*letter) : no_id};
}

/// An error with the code `none` if `channel` can carry runs over `letters`.
inline Error check_channel(const Automaton& channel, const Alphabet& letters) {
  if (channel.error.code != Errc::none) return channel.error;
  if (!letters.exclusive() || !channel.alphabet.exclusive()) {
    return fail(Errc::unsupported, {"a channel carries letters, not sets of propositions; name the "
                                    "events with Options::alphabet"});
  }
  if (channel.alphabet.names().empty())
    return fail(Errc::bad_input, {"the channel names no event; label its edges a, a? or a!"});
  for (const Text& name : letters.names()) {
    if (!name.ends_with('?') && !name.ends_with('!') && name != lost_letter) continue;
    return fail(Errc::bad_input,
                {"a channel cannot carry an event called '", name, "'; rename it"});
  }
  for (const Text& name : channel.alphabet.names()) {
    if (action_of(name, letters).letter != no_id) continue;
    return fail(Errc::bad_input,
                {"the channel uses '", name,
                 "', which is not in the property's alphabet: ", list_names(letters.names())});
  }
  return {};
}

/// Those of `letters` that no edge of `channel` passes or loses, and that therefore cannot happen.
inline Vector<Text> impossible_letters(const Automaton& channel, const Alphabet& letters) {
  Vector<Text> impossible;
  for (const Text& name : letters.names()) {
    if (!channel.alphabet.find(name) && !channel.alphabet.find(concat({name, "?"})))
      impossible.push_back(name);
  }
  return impossible;
}

/// Multiplies automata for runs with a channel.
class ChannelProduct {
 public:
  /// `channel` has passed `check_channel` with `letters`.
  ChannelProduct(Automaton channel, const Alphabet& letters)
      : channel_{std::move(channel)}, logged_{letters} {
    for (Location& location : channel_.locations) location.accepting = true;
    for (Edge& edge : channel_.edges) edge.postponed = 0;
    channel_.acceptance_sets = 0;
    for (const Text& name : channel_.alphabet.names()) {
      const ChannelAction action = actions_.push_back(action_of(name, letters));
      TIMON_ASSERT(action.letter != no_id);
      if (action.kind == ChannelAction::Kind::lose) logged_.add(lost_letter);
    }
  }

  /// Accepts what the channel can make of a word that `runs` accepts, with `lost_letter` in the
  /// place of each lost event. Both are in normal form.
  Automaton logs_of(Automaton runs, Budget& budget) const {
    if (runs.error.code != Errc::none) return runs;
    TIMON_ASSERT(is_in_normal_form(runs));
    read_actions(runs);
    Automaton both = product(std::move(runs), channel_, budget);
    if (both.error.code != Errc::none) return both;
    read_log(both, budget);
    if (budget.exhausted()) both.refuse(budget.error("the product with the channel"));
    return normal_form(std::move(both), logged_, budget);
  }

 private:
  /// Has `runs` read the channel's labels: it steps on an event that is passed or lost, and stands
  /// still on an invented one. Standing still never counts towards acceptance, since a run has
  /// infinitely many events of its own.
  void read_actions(Automaton& runs) const {
    Conditions conditions;
    Vector<Condition> happens(runs.alphabet.names().size(), never);
    Condition invented = never;
    for (Id id = 0; id < actions_.size(); ++id) {
      const auto [kind, letter] = actions_[id];
      Condition& set = kind == ChannelAction::Kind::invent ? invented : happens[letter];
      set = conditions.either(set, conditions.variable(id));
    }
    // A label in normal form demands exactly one letter, so it is false for an invented event.
    const Vector<Condition> labels = conditions.import(runs.conditions, happens);
    for (Edge& edge : runs.edges) edge.label = labels[edge.label];
    runs.conditions = std::move(conditions);
    runs.alphabet = channel_.alphabet;
    if (invented == never) return;
    if (runs.acceptance_sets == 0) runs.add_acceptance_sets(1);
    const std::uint64_t all_sets =
        ~std::uint64_t{0} >> (max_acceptance_sets - runs.acceptance_sets);
    for (Id id = 0; id < runs.locations.size(); ++id)
      runs.edges.push_back({id, id, invented, {}, {}, all_sets});
  }

  /// Replaces the channel's labels with what they leave in the log.
  void read_log(Automaton& both, Budget& budget) const {
    Conditions conditions;
    Vector<Condition> labels(both.conditions.size(), no_id);
    for (Edge& edge : both.edges) {
      Condition& label = labels[edge.label];
      if (label == no_id) {
        label = never;
        budget.spend(actions_.size() * actions_.size());
        for (Id id = 0; id < actions_.size() && !budget.exhausted(); ++id) {
          if (both.conditions.holds_for_letter(edge.label, id))
            label = conditions.either(label, conditions.variable(logged_letter(actions_[id])));
        }
      }
      edge.label = label;
    }
    both.conditions = std::move(conditions);
    both.alphabet = logged_;
  }

  [[nodiscard]] Id logged_letter(ChannelAction action) const {
    return action.kind == ChannelAction::Kind::lose ? count(logged_.names()) - 1 : action.letter;
  }

  Automaton channel_;
  Alphabet logged_;
  Vector<ChannelAction> actions_;  // For each name in the channel's alphabet.
};

}  // namespace timon::detail
