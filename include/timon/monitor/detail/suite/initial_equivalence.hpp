#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "timon/core/interner.hpp"
#include "timon/monitor/detail/property/automata.hpp"

namespace timon::detail {

/// Tells whether a monitor whose clocks have all passed the largest constant behaves like a new
/// one. It groups the locations that are bisimilar with such *expired* clocks.
class InitialEquivalence {
 public:
  /// `fresh` has taken no input.
  [[gnu::cold]] InitialEquivalence(const Automata& automata, const HeapEngine& fresh)
      : classes_(automata.flat.locations.size(), 0), possible_{!has_clocks(fresh)} {
    if (possible_) partition(automata);
    fresh_ = outline(fresh);
  }

  static bool has_clocks(const HeapEngine& engine) {
    bool found = false;
    engine.for_each_state(both_sides, [&](const auto& /*domain*/, const Time* state) {
      found |= location_of(engine.tables(), state).clocks != 0;
    });
    return found;
  }

  /// False if clocks run before the first event, so that no later start is the same.
  [[nodiscard]] bool possible() const { return possible_; }

  /// The clocks of `engine` must have expired.
  [[nodiscard]] bool is_fresh(const HeapEngine& engine) {
    return possible_ && outline(engine) == fresh_;
  }

 private:
  static constexpr std::size_t most_work = std::size_t{1} << 22U;

  /// Beyond `most_work`, every location is a class of its own.
  void partition(const Automata& automata) {
    separate_open_obligations(automata);
    std::size_t work = 0;
    for (Id known = 0; (work += automata.flat.rows.size()) <= most_work;) {
      Interner signatures;
      Interner moves;
      std::vector<Id> refined;
      for (Id location = 0; location < classes_.size(); ++location) {
        refined.push_back(signatures.intern(signature(automata.tables, location, moves)));
      }
      classes_ = std::move(refined);
      if (signatures.size() == known) return;
      known = signatures.size();
    }
    for (Id location = 0; location < classes_.size(); ++location) classes_[location] = location;
  }

  /// An obligation without a deadline changes no verdict, but is to be listed at the end. So the
  /// locations that cannot accept an event without names start in a class of their own.
  void separate_open_obligations(const Automata& automata) {
    const Automaton& automaton = automata.pair.sides[0];
    std::vector<Id> owes(automaton.locations.size(), 1);
    for (const Edge& edge : automaton.edges) {
      if (edge.postponed == 0 && automaton.conditions.holds_for_letter(edge.label, no_id)) {
        owes[edge.source] = 0;
      }
    }
    for (Id location = 0; location < classes_.size(); ++location) {
      const Id source = automata.flat.provenance[location].location;
      if (automata.flat.locations[location].side != positive_side || source == no_id) continue;
      classes_[location] = owes[source];
    }
  }

  [[nodiscard]] Words signature(const WideTables& tables, Id location, Interner& moves) const {
    const HeapEngine::Exact points{tables};
    Words state(points.stride(), tables.largest_constant + 1);
    state[0] = location;
    Words words;
    for (Id column = 0; column < tables.columns; ++column) {
      const auto row = tables.rows[std::size_t{location} * tables.columns + column];
      for (Id k = row.begin; k != row.end; ++k) {
        Words next(points.stride(), state.back());
        if (!points.fire(state.data(), tables.edges[k], next.data(), nullptr)) continue;
        if (!points.alive(next.data(), nullptr)) continue;
        next.resize(1U + location_of(tables, next.data()).clocks);
        if (std::find(next.begin() + 1, next.end(), 0) == next.end()) {
          next = {-1, classes_[static_cast<std::size_t>(next[0])]};
        }
        append(next, {column, tables.edges[k].condition});
        words.push_back(moves.intern(next));
      }
    }
    make_set(words);
    const auto& facts = tables.locations[location];
    append(words, {classes_[location], facts.side, facts.immortal ? 1 : 0});
    return words;
  }

  const Words& outline(const HeapEngine& engine) {
    outline_.clear();
    engine.for_each_state(both_sides, [&](const auto& /*domain*/, const Time* state) {
      outline_.push_back(classes_[static_cast<std::size_t>(state[0])]);
    });
    make_set(outline_);
    outline_.push_back(engine.progress.settled);
    return outline_;
  }

  std::vector<Id> classes_;
  Words fresh_;
  Words outline_;
  bool possible_;
};

}  // namespace timon::detail
