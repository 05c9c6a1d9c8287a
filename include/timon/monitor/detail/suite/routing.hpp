#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/monitor/detail/tables/lookup.hpp"
#include "timon/monitor/finding.hpp"
#include "timon/monitor/property.hpp"
#include "timon/signals/detail/signal_table.hpp"

namespace timon::detail {

/// Turns a set of suite-wide names into the event of each requirement.
///
/// An input *concerns* a requirement unless it is a time advance for it or its *idle event*: the
/// one with no proposition, or a letter that its formula does not mention.
class Router {
 public:
  /// `requirements` must outlive the router. With `late_starts`, comparisons with `prev` can differ
  /// from one requirement to the next, so they get numbers of their own.
  [[gnu::cold]] Router(std::span<const SuiteEntry> requirements, bool late_starts) {
    Table table;
    for (const SuiteEntry& named : requirements) add(named.property, late_starts, table);
    table_ = std::make_shared<const Table>(std::move(table));
  }

  [[nodiscard]] std::span<const std::string> names() const { return table_->names; }

  [[nodiscard]] std::optional<Id> find(std::string_view name) const {
    const auto found = table_->numbers.find(name);
    return found == table_->numbers.end() ? std::nullopt : std::optional{found->second};
  }

  /// The suite-wide number of each name in the alphabet of a requirement.
  [[nodiscard]] std::span<const Id> numbers_of(Id requirement) const {
    return table_->numbers_of[requirement];
  }
  /// For each name, the requirement that has it to itself, or `no_id`.
  [[nodiscard]] std::span<const Id> owners() const { return table_->owners; }

  /// Takes the names of the next event. False if they are no event for some requirement.
  [[gnu::always_inline]] bool route(std::span<const std::uint64_t> holds) {
    repeats_ = is_routed_ && holds.size() == 2 && holds[0] == last_[0] && holds[1] == last_[1];
    return repeats_ || route_anew(holds);
  }

  /// Whether the routed event is the one that was routed before, with no time advance between. It
  /// may say no for a suite with over 128 names.
  [[nodiscard]] bool repeats() const { return repeats_; }

  /// Leaves an input that concerns no requirement.
  void clear() {
    for (const Id requirement : concerned_) {
      routes_[requirement].heard.reset();
      for (std::uint64_t& word : routes_[requirement].further) word = 0;
    }
    concerned_.clear();
    held_.clear();
    is_routed_ = repeats_ = false;
  }

  /// From now on every event is a time advance for these requirements, and for no others.
  void exclude(std::span<const Id> requirements) {
    clear();
    for (const Id requirement : excluded_) routes_[requirement].is_excluded = false;
    excluded_.assign(requirements.begin(), requirements.end());
    for (const Id requirement : excluded_) routes_[requirement].is_excluded = true;
  }
  [[nodiscard]] bool is_excluded(Id requirement) const { return routes_[requirement].is_excluded; }
  [[nodiscard]] bool excludes_any() const { return !excluded_.empty(); }

  [[nodiscard]] std::span<const Id> concerned() const { return concerned_; }
  [[nodiscard]] bool concerns(Id requirement) const {
    return routes_[requirement].heard.has_value();
  }

  [[nodiscard]] bool has_letters(Id requirement) const {
    return routes_[requirement].letters != no_id;
  }

  /// Whether a name of the requirement's alphabet stands in its formula. It errs towards yes.
  [[nodiscard]] bool is_mentioned(Id requirement, std::string_view name) const {
    const Compiled& compiled = *routes_[requirement].property;
    return !compiled.alphabet.exclusive() || may_mention(compiled.formula, name);
  }

  /// Null if every input that does not concern the requirement is a time advance for it.
  [[nodiscard]] const Event* idle_event(Id requirement) const {
    const Route& route = routes_[requirement];
    return route.idle && !route.is_excluded ? &*route.idle : nullptr;
  }

  /// What the routed event is for the requirement; null for a time advance.
  [[nodiscard]] const Event* event_for(Id requirement) {
    const Route& route = routes_[requirement];
    if (route.heard) return &*route.heard;
    if (route.letters == no_id || route.is_excluded) return idle_event(requirement);
    for (const Id name : held_) {
      const auto letter = table_->letter_sets[route.letters].find(name);
      if (letter == table_->letter_sets[route.letters].end()) continue;
      idle_letter_ = tables_v1::event(route.property->tag, letter->second);
      return &idle_letter_;
    }
    return nullptr;
  }

  /// The propositions of the routed event that an `Event` has no room for; null if there can be
  /// none.
  [[nodiscard]] const std::uint64_t* further(Id requirement) const {
    return routes_[requirement].further.data();
  }

 private:
  using LetterSet = std::map<Id, Id>;  // From suite-wide numbers to those of an alphabet.

  struct Listener {
    Id requirement;
    Id further_bit;
    Event event;
  };
  struct Route {
    const Compiled* property;
    Id letters = no_id;
    std::optional<Event> idle{};
    std::optional<Event> heard{};
    Vector<std::uint64_t> further{};
    bool is_excluded = false;
  };

  /// What never changes, and copies share.
  struct Table {
    std::vector<std::string> names;
    std::vector<Id> owners;
    std::vector<std::vector<Id>> numbers_of;
    std::map<std::string, Id, std::less<>> numbers;
    std::vector<std::vector<Listener>> listeners;  // For each name, those that it concerns.
    std::vector<LetterSet> letter_sets;
    std::vector<Id> never_idle;  // Their thresholds leave no value for which none holds.
    bool allows_all = true;      // Every set of names is an event for every requirement.

    Id number(const std::string& name, Id owner = no_id) {
      const auto [place, is_new] = numbers.try_emplace(name, count(names));
      if (!is_new && owner == no_id) return place->second;
      names.push_back(name);
      owners.push_back(owner);
      listeners.emplace_back();
      return count(names) - 1;
    }

    Id letter_set(const Alphabet& alphabet) {
      LetterSet set;
      for (const Text& name : alphabet.names()) set.emplace(number(name), count(set));
      const auto place = static_cast<Id>(std::ranges::find(letter_sets, set) - letter_sets.begin());
      if (place == letter_sets.size()) letter_sets.push_back(std::move(set));
      return place;
    }
  };

  [[gnu::cold]] void add(const Property& property, bool starts_late, Table& table) {
    const Compiled& compiled = PropertyAccess::compiled(property);
    const Alphabet& alphabet = property.alphabet();
    const Id requirement = count(routes_);
    Route route{&compiled};
    table.allows_all &= compiled.allows_all_events() && !alphabet.exclusive();
    if (!alphabet.exclusive()) route.idle = property.empty_event();
    std::vector<Id>& numbers = table.numbers_of.emplace_back();
    for (Id index = 0; index < alphabet.names().size(); ++index) {
      const Text& text = alphabet.names()[index];
      const Id name = table.number(text, starts_late && uses_prev(text) ? requirement : no_id);
      numbers.push_back(name);
      const bool further = !alphabet.exclusive() && index >= Alphabet::max_propositions;
      const Event event = further ? property.empty_event() : tables_v1::event(compiled.tag, index);
      if (alphabet.exclusive() && !may_mention(compiled.formula, table.names[name])) {
        if (!route.idle) route.idle = event;
        if (!compiled.options.assumption || act_alike(*compiled.ready, *route.idle, event))
          continue;
      }
      table.listeners[name].push_back({requirement, further ? index - 128 : no_id, event});
    }
    route.further.resize(compiled.further_words());
    if (alphabet.exclusive()) route.letters = table.letter_set(alphabet);
    if (route.idle && !compiled.is_event(*route.idle)) table.never_idle.push_back(requirement);
    routes_.push_back(route);
  }

  [[gnu::noinline]] bool route_anew(std::span<const std::uint64_t> holds) {
    clear();
    for (std::size_t word = 0; word < holds.size(); ++word) {
      // In a large suite nearly all words are empty.
      while (word + 4 < holds.size() &&
             (holds[word] | holds[word + 1] | holds[word + 2] | holds[word + 3]) == 0)
        word += 4;
      for (std::uint64_t bits = holds[word]; bits != 0; bits &= bits - 1) {
        const std::size_t name = 64 * word + static_cast<std::size_t>(std::countr_zero(bits));
        if (name >= table_->names.size()) return false;
        hear(static_cast<Id>(name));
      }
    }
    const auto is_possible = [&](Id requirement) {
      const Route& route = routes_[requirement];
      return route.is_excluded ||
             (route.heard && route.property->is_event(*route.heard, further(requirement)));
    };
    if (!table_->allows_all &&
        (!std::ranges::all_of(concerned_, is_possible) ||
         !std::ranges::all_of(table_->never_idle, is_possible) || has_two_letters()))
      return false;
    is_routed_ = holds.size() == 2;
    if (is_routed_) last_ = {holds[0], holds[1]};
    return true;
  }

  /// Errs towards yes. Automata mention all their letters.
  static bool may_mention(std::string_view formula, std::string_view name) {
    return formula.empty() || formula.find(name) != std::string_view::npos ||
           name.find_first_of("\"\\") != std::string_view::npos;
  }

  /// An assumption can tell apart letters that the formula does not.
  static bool act_alike(const Automata& automata, const Event& a, const Event& b) {
    const auto edges = [&](std::size_t location, const Event& event) {
      const auto row = edges_for(automata.tables, location, event);
      return std::span{automata.tables.edges + row.begin, automata.tables.edges + row.end};
    };
    const auto same = [](const auto& x, const auto& y) {
      return x.target == y.target && x.condition == y.condition && x.origins == y.origins &&
             x.guard.begin == y.guard.begin && x.guard.end == y.guard.end;
    };
    for (std::size_t location = 0; location < automata.flat.locations.size(); ++location) {
      if (!std::ranges::equal(edges(location, a), edges(location, b), same)) return false;
    }
    return true;
  }

  void hear(Id name) {
    held_.push_back(name);
    for (const Listener& listener : table_->listeners[name]) {
      if (routes_[listener.requirement].is_excluded) continue;
      std::optional<Event>& heard = routes_[listener.requirement].heard;
      if (heard) {
        *heard |= listener.event;
      } else {
        concerned_.push_back(listener.requirement);
        heard.emplace(listener.event);
      }
      if (listener.further_bit == no_id) continue;
      routes_[listener.requirement].further[listener.further_bit / 64] |=
          std::uint64_t{1} << listener.further_bit % 64;
    }
  }

  [[nodiscard]] bool has_two_letters() const {
    return held_.size() > 1 && std::ranges::any_of(table_->letter_sets, [&](const LetterSet& set) {
             return std::ranges::count_if(held_, [&](Id name) { return set.contains(name); }) > 1;
           });
  }

  std::shared_ptr<const Table> table_;
  std::vector<Route> routes_;
  std::vector<Id> excluded_;
  std::vector<Id> held_;
  std::vector<Id> concerned_;
  Event idle_letter_;
  std::array<std::uint64_t, 2> last_{};
  bool is_routed_ = false;  // All of the above is for `last_`.
  bool repeats_ = false;
};

}  // namespace timon::detail
