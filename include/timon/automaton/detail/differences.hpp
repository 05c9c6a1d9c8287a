#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

#include "timon/automaton/detail/automaton.hpp"
#include "timon/automaton/detail/conjoin.hpp"
#include "timon/core/budget.hpp"
#include "timon/core/detail/invariant.hpp"
#include "timon/core/interner.hpp"
#include "timon/core/vector.hpp"

namespace timon::detail {

/// Rewrites an automaton so that no guard or invariant compares two clocks (Bérard, Diekert, Gastin
/// and Petit). The abstractions of zones are unsound for such comparisons.
///
/// Waiting does not change whether `x - y <= 3` holds; only a reset does. So a new location is an
/// old one together with the truth of each difference. An edge that resets `y` alone splits into
/// one with `x <= 3`, after which the difference holds, and one with `x > 3`. The two exclude each
/// other, so a deterministic automaton stays deterministic. A location keeps only the differences
/// that may be read before one of their clocks is reset.
class DifferenceUnfolding {
 public:
  [[gnu::cold]] constexpr DifferenceUnfolding(const Automaton& automaton, Budget& budget)
      : automaton_{automaton}, budget_{budget}, outgoing_{outgoing_edges(automaton)} {
    TIMON_ASSERT(is_well_formed(automaton));
    for_each_bound(automaton, [&](const ClockBound& bound) {
      if (bound.minus != 0 && !budget.exhausted() && number_of(bound) == differences_.size())
        differences_.push_back(as_upper(bound));
    });
    find_read_differences();
  }

  /// Accepts the same words.
  [[gnu::cold]] constexpr Automaton from_initial_locations() {
    for (const Id location : initial_locations(automaton_)) {
      if (budget_.exhausted()) break;
      Words key = blank_key(location);
      for (Id k = 0; k < differences_.size(); ++k) {
        if (is_read(location, k)) key[k + 1] = differences_[k].holds_at_zero();
      }
      if (meets_invariant(key)) keys_.intern(key);
    }
    return build(keys_.size());
  }

  /// Has a state for each state of the original, reachable or not, and no initial location.
  constexpr Automaton from_all_locations() {
    for (Id location = 0; location < automaton_.locations.size(); ++location) {
      Words key = blank_key(location);
      add_all_truths(key, 0);
    }
    return build(0);
  }

  /// The original of a new location.
  [[nodiscard]] constexpr Id original_of(Id location) const {
    return static_cast<Id>(keys_[location][0]);
  }

  /// What holds of the clocks' differences in a new location.
  [[nodiscard]] constexpr ClockBounds differences_at(Id location) const {
    ClockBounds bounds;
    for (Id k = 0; k < differences_.size(); ++k) {
      const Time truth = keys_[location][k + 1];
      if (truth != unread)
        bounds.push_back(truth != 0 ? differences_[k] : differences_[k].negated());
    }
    return bounds;
  }

 private:
  // A key is the original location, and then 0, 1 or this for each difference.
  static constexpr Time unread = -1;

  static constexpr ClockBound as_upper(const ClockBound& bound) {
    return bound.upper ? bound : bound.negated();
  }

  /// The position of `bound`, or of its negation, among the differences; their count if it is new.
  [[nodiscard]] constexpr Id number_of(const ClockBound& bound) const {
    Id k = 0;
    while (k < differences_.size() && differences_[k] != as_upper(bound)) ++k;
    budget_.spend(1 + k);
    return k;
  }

  [[nodiscard]] constexpr bool is_read(Id location, Id k) const { return is_read_[k][location]; }

  [[gnu::cold]] constexpr void find_read_differences() {
    budget_.hold(differences_.size() * automaton_.locations.size());
    if (budget_.exhausted()) return;
    is_read_.assign(differences_.size(), Vector<bool>(automaton_.locations.size()));
    const auto note = [&](const ClockBounds& bounds, Id location) {
      for (const ClockBound& bound : bounds) {
        if (bound.minus != 0) is_read_[number_of(bound)][location] = true;
      }
    };
    for (const Edge& edge : automaton_.edges) note(edge.guard, edge.source);
    for (Id id = 0; id < automaton_.locations.size(); ++id)
      note(automaton_.locations[id].invariant, id);
    for (Id k = 0; k < differences_.size(); ++k) spread_backwards(differences_[k], is_read_[k]);
  }

  constexpr void spread_backwards(const ClockBound& difference, Vector<bool>& read) {
    for (bool changed = true; changed && !budget_.exhausted();) {
      changed = false;
      budget_.spend(10 * automaton_.edges.size());
      for (std::size_t id = automaton_.edges.size(); id-- > 0;) {
        const Edge& edge = automaton_.edges[id];
        if (!read[edge.target] || read[edge.source] || !keeps(edge, difference)) continue;
        changed = read[edge.source] = true;
      }
    }
  }

  static constexpr bool keeps(const Edge& edge, const ClockBound& difference) {
    return edge.origin_of(difference.clock) != 0 && edge.origin_of(difference.minus) != 0;
  }

  [[nodiscard]] constexpr Words blank_key(Id location) const {
    Words key(differences_.size() + 1, unread);
    key[0] = location;
    return key;
  }

  constexpr void add_all_truths(Words& key, Id k) {
    budget_.spend(20);
    if (budget_.exhausted()) return;
    while (k < differences_.size() && !is_read(static_cast<Id>(key[0]), k)) ++k;
    if (k == differences_.size()) {
      budget_.hold(8 * key.size());
      if (meets_invariant(key)) keys_.intern(key);
      return;
    }
    for (const Time truth : {0, 1}) {
      key[k + 1] = truth;
      add_all_truths(key, k + 1);
    }
  }

  /// Whether the differences among `bounds` hold in the location of `key`.
  [[nodiscard]] constexpr bool meets(const Words& key, const ClockBounds& bounds) const {
    bool all = true;
    for (const ClockBound& bound : bounds) {
      if (bound.minus == 0) continue;
      const Time truth = key[number_of(bound) + 1];
      TIMON_ASSERT(truth != unread || budget_.exhausted());
      all &= (truth != 0) == bound.upper;
    }
    return all;
  }

  [[nodiscard]] constexpr bool meets_invariant(const Words& key) const {
    return meets(key, automaton_.locations[static_cast<Id>(key[0])].invariant);
  }

  /// Adds the bounds on single clocks to `kept`. False if they contradict each other.
  static constexpr bool conjoin_plain(ClockBounds& kept, const ClockBounds& bounds) {
    bool possible = true;
    for (const ClockBound& bound : bounds) possible &= bound.minus != 0 || conjoin(kept, bound);
    return possible;
  }

  /// The first `initial` keys are the initial locations.
  [[gnu::cold]] constexpr Automaton build(Id initial) {
    Automaton result = automaton_;
    result.locations.clear();
    result.edges.clear();
    for (Id source = 0; source < keys_.size() && !budget_.exhausted(); ++source) {
      const Words key(keys_[source].data(), keys_[source].data() + keys_[source].size());
      const Location& old = automaton_.locations[original_of(source)];
      Location& location = result.locations.push_back({old.name, source < initial, old.accepting});
      for (const ClockBound& bound : old.invariant) {
        if (bound.minus == 0) location.invariant.push_back(bound);
      }
      budget_.hold(2 * (sizeof(Location) + 8 * key.size()) + old.name.size());
      for (const Id id : outgoing_[original_of(source)]) {
        Edge edge = automaton_.edges[id];
        const ClockBounds guard = std::exchange(edge.guard, {});
        if (!meets(key, guard) || !conjoin_plain(edge.guard, guard)) continue;
        edge.source = source;
        Words target = blank_key(edge.target);
        split(std::move(edge), key, target, 0, result);
      }
    }
    if (budget_.exhausted()) result.refuse(budget_.error("unfolding the clock differences"));
    TIMON_ASSERT(budget_.exhausted() || (is_well_formed(result) && !has_differences(result)));
    return result;
  }

  /// Adds a copy of `edge` for each truth that the differences from `k` on can have after it.
  [[gnu::cold]] constexpr void split(Edge edge, const Words& source, Words& target, Id k,
                                     Automaton& result) {
    budget_.spend(200 + 10 * target.size());
    for (; k < differences_.size() && !budget_.exhausted(); ++k) {
      if (!is_read(edge.target, k)) continue;
      const ClockBound& difference = differences_[k];
      const std::uint8_t clock = edge.origin_of(difference.clock);
      const std::uint8_t minus = edge.origin_of(difference.minus);
      // Only translations move values between clocks, and they make no differences.
      TIMON_ASSERT((clock == 0 || clock == difference.clock) &&
                   (minus == 0 || minus == difference.minus));
      if ((clock == 0) == (minus == 0)) {
        target[k + 1] = clock == 0 ? Time{difference.holds_at_zero()} : source[k + 1];
        continue;
      }
      // With one clock reset, the difference is `x - 0 <= c`, or `0 - y <= c`, which is `y >= -c`.
      const ClockBound holds{clock != 0 ? difference.constant : -difference.constant,
                             greater(clock, minus), clock != 0, difference.strict};
      for (const Time truth : {0, 1}) {
        Edge part = edge;
        target[k + 1] = truth;
        if (conjoin(part.guard, truth != 0 ? holds : holds.negated()))
          split(std::move(part), source, target, k + 1, result);
      }
      return;
    }
    if (budget_.exhausted() || !meets_invariant(target)) return;
    edge.target = keys_.intern(target);
    budget_.hold(edge.bytes() + 8 * target.size());
    result.edges.push_back(std::move(edge));
  }

  const Automaton& automaton_;
  Budget& budget_;
  Vector<Vector<Id>> outgoing_;
  ClockBounds differences_;       // Each as an upper bound.
  Vector<Vector<bool>> is_read_;  // By difference, then by original location.
  Interner keys_;
};

}  // namespace timon::detail
